// Who takes which slot. Two who walk straight to their slots in step cannot meet unless swapping would lower the sum of
// the squared distances, so slots are swapped until no swap does.
import type { PlaneVector } from '../../src/math/point.js';

/** The pairs that are looked at, at most. Only groups of thousands get there, and they keep a few crossings. */
const MOST_PAIRS = 2e7;

/** Indices in a rough order: by bands along the slots' longer side, and across within each. */
function inBands(points: readonly PlaneVector[], along: 'x' | 'z', bandSize: number): number[] {
  const across = along === 'x' ? 'z' : 'x';
  const sorted = [...points.keys()].sort((a, b) => points[a][along] - points[b][along]);
  const bands = Array.from({ length: Math.ceil(sorted.length / bandSize) }, (_, k) =>
    sorted.slice(k * bandSize, (k + 1) * bandSize),
  );
  return bands.flatMap((band) => band.sort((a, b) => points[a][across] - points[b][across]));
}

function firstGuess(starts: readonly PlaneVector[], slots: readonly PlaneVector[]): number[] {
  const [x, z] = (['x', 'z'] as const).map((axis) =>
    slots.reduce((most, slot) => Math.max(most, Math.abs(slot[axis])), 1e-9),
  );
  const bandSize = Math.ceil(Math.sqrt((slots.length * Math.min(x, z)) / Math.max(x, z)));
  const [members, places] = [starts, slots].map((points) => inBands(points, x > z ? 'x' : 'z', bandSize));
  const slotOf = starts.map(() => 0);
  for (const [k, member] of members.entries()) slotOf[member] = places[k];
  return slotOf;
}

/** Returns each start's slot. Both are centred on zero. */
export function assignSlots(starts: readonly PlaneVector[], slots: readonly PlaneVector[]): number[] {
  const slotOf = firstGuess(starts, slots);
  for (let pairs = 0, swapped = true; swapped && pairs < MOST_PAIRS; ) {
    swapped = false;
    for (let a = 1; a < starts.length && pairs < MOST_PAIRS; pairs += a++) {
      for (let b = 0; b < a; b++) {
        const first = slots[slotOf[a]];
        const second = slots[slotOf[b]];
        const agreement =
          (starts[a].x - starts[b].x) * (first.x - second.x) + (starts[a].z - starts[b].z) * (first.z - second.z);
        if (agreement >= -1e-9) continue;
        [slotOf[a], slotOf[b]] = [slotOf[b], slotOf[a]];
        swapped = true;
      }
    }
  }
  return slotOf;
}
