// Finding the agents within a circle, and the nearest few of them.
import { SIMULATION_ADDRESS } from '../constants';
import { Floats, Ints } from '../core/arrays';
import { least, lengthSquared4, minus, most, splat } from '../core/math';
import { candidateDistancesScratch, candidateSlotsScratch, rankScratch } from '../core/scratch';
import { Agent } from '../state/agent';
import { simulation } from '../state/simulation';
import { bodyAt } from './bodies';
import { columnOf, rowOf } from './grid';

/** A search stops at this many, which only a heap of agents on one spot reaches. */
const MAX_CANDIDATES = 1000;
/** Ranking takes time by the square, so longer lists are thinned first. A power of two. */
const MAX_RANKED = 64;
const PACK_TABLE = SIMULATION_ADDRESS + 1024;

/** For each mask of four lanes, the swizzle that moves the chosen lanes to the front. */
export function buildPackTable(): void {
  for (let mask = 0; mask < 16; mask++) {
    let address = PACK_TABLE + mask * 16;
    for (let lane = 0; lane < 4; lane++) {
      if ((mask & (1 << lane)) === 0) continue;
      store<u32>(address, 0x03020100 + lane * 0x04040404);
      address += 4;
    }
  }
}

export function candidateSlots(): Ints {
  return changetype<Ints>(candidateSlotsScratch());
}

export function candidateDistancesSquared(): Floats {
  return changetype<Floats>(candidateDistancesScratch());
}

/** Appends the lanes that `keep` marks to the candidates, and returns their new number. */
function pack(count: i32, keep: v128, slots: v128, distancesSquared: v128): i32 {
  const mask = i32x4.bitmask(keep);
  const swizzle = v128.load(mask << 4, PACK_TABLE);
  candidateSlots().setLanes(count, i8x16.swizzle(slots, swizzle));
  candidateDistancesSquared().setLanes(count, i8x16.swizzle(distancesSquared, swizzle));
  return count + popcnt(mask);
}

/** Lists the others within `radius` of (x, z) that are on the agent's floor and that it avoids. */
export function collectInRange(agent: Agent, ownSlot: i32, x: f32, z: f32, radius: f32): i32 {
  const shared = simulation();
  const columns = shared.gridColumns;
  const starts = shared.cellStarts;
  const slotX = shared.slotX;
  const slotY = shared.slotY;
  const slotZ = shared.slotZ;
  const slotLayers = shared.slotLayers;
  const firstRow = rowOf(z - radius);
  const rowCount = min((rowOf(z + radius) - firstRow) as u32, (shared.gridRows - 1) as u32) + 1;
  const firstColumn = columnOf(x - radius);
  const width = min((columnOf(x + radius) - firstColumn) as u32, (columns - 1) as u32) + 1;
  const centreX = splat(x);
  const centreY = splat(agent.motion.y);
  const centreZ = splat(z);
  const limit = splat(radius * radius);
  const height = splat(agent.settings.height);
  const mask = i32x4.splat(agent.settings.mask);
  const own = i32x4.splat(ownSlot);

  let count = 0;
  // A span that crosses the grid's edge is searched in two parts.
  for (let from = firstColumn & (columns - 1), left = width as i32; left > 0; from = 0) {
    const span = min(left, columns - from);
    left -= span;
    for (let row = 0; row < (rowCount as i32); row++) {
      const cell = ((firstRow + row) & (shared.gridRows - 1)) * columns + from;
      const end = starts[cell + span];
      for (let slot = starts[cell]; slot < end && count < MAX_CANDIDATES; slot += 4) {
        const slots = i32x4.add(i32x4.splat(slot), i32x4(0, 1, 2, 3));
        const distancesSquared = lengthSquared4(minus(slotX.lanes(slot), centreX), minus(slotZ.lanes(slot), centreZ));
        const sameFloor = f32x4.lt(f32x4.abs(minus(slotY.lanes(slot), centreY)), height);
        const near = v128.and(
          v128.and(f32x4.le(distancesSquared, limit), sameFloor),
          i32x4.lt_s(slots, i32x4.splat(end)),
        );
        const ignored = v128.or(i32x4.eq(v128.and(slotLayers.lanes(slot), mask), i32x4.splat(0)), i32x4.eq(slots, own));
        count = pack(count, v128.andnot(near, ignored), slots, distancesSquared);
      }
    }
  }
  return count;
}

/**
 * The same, but by the gap between the bodies: each counts as being where one of the agent's own size would leave that
 * gap. So a small agent sees a large one coming, however many small ones stand nearer than its centre.
 */
function collectByGap(agent: Agent, ownSlot: i32, x: f32, z: f32, radius: f32): i32 {
  const shared = simulation();
  const count = collectInRange(agent, ownSlot, x, z, radius + shared.largestRadius - agent.radius);
  if (shared.smallestRadius === shared.largestRadius || count >= MAX_CANDIDATES) return count;
  let kept = 0;
  for (let index = 0; index < count; index++) {
    const slot = candidateSlots()[index];
    const distance = most(sqrt<f32>(candidateDistancesSquared()[index]) + agent.radius - bodyAt(slot).radius, 0);
    candidateSlots()[kept] = slot;
    candidateDistancesSquared()[kept] = distance * distance;
    kept += i32(distance <= radius);
  }
  return kept;
}

/** A search starts from last time's radius, a little wider so that it seldom needs a second round. */
function firstRadius(agent: Agent, range: f32): f32 {
  const last = agent.senses.searchRadius;
  return least(last > 0 ? most(last * 1.12, agent.radius) : 8 * agent.radius, range);
}

function countWithin(count: i32, limit: f32): i32 {
  let within = 0;
  for (let index = 0; index < count; index++) within += i32(candidateDistancesSquared()[index] <= limit);
  return within;
}

/** Drops the farthest candidates until between `wanted` and `atMost` are left. */
function thin(count: i32, radiusSquared: f32, wanted: i32, atMost: i32): i32 {
  let low: f32 = 0;
  let high = radiusSquared;
  for (let round = 0, within = count; round < 24 && within > atMost; round++) {
    const middle = (low + high) / 2;
    const found = countWithin(count, middle);
    if (found < wanted) {
      low = middle;
    } else {
      high = middle;
      within = found;
    }
  }
  let kept = 0;
  for (let index = 0; index < count && kept < atMost; index++) {
    candidateSlots()[kept] = candidateSlots()[index];
    candidateDistancesSquared()[kept] = candidateDistancesSquared()[index];
    kept += i32(candidateDistancesSquared()[index] <= high);
  }
  return kept;
}

/**
 * Writes the candidates to `sorted`, nearest first, and returns the squared distance of the one at `rank`. A candidate's
 * place is the number of smaller keys: no branches. Keys are distances, made distinct by an index in their last bits.
 */
function rankCandidates(count: i32, sorted: Ints, rank: i32): f32 {
  const keys = changetype<Ints>(rankScratch());
  const places = changetype<Ints>(rankScratch() + 1024);
  const sortedDistances = changetype<Floats>(rankScratch() + 2048);
  for (let first = 0; first < count; first += 4) {
    const coarse = v128.andnot(candidateDistancesSquared().lanes(first), i32x4.splat(MAX_RANKED - 1));
    keys.setLanes(first, v128.or(coarse, i32x4.add(i32x4.splat(first), i32x4(0, 1, 2, 3))));
  }
  for (let first = 0; first < count; first += 16) {
    const a = keys.lanes(first);
    const b = keys.lanes(first + 4);
    const c = keys.lanes(first + 8);
    const d = keys.lanes(first + 12);
    let placesA = i32x4.splat(0);
    let placesB = placesA;
    let placesC = placesA;
    let placesD = placesA;
    for (let index = 0; index < count; index++) {
      const key = i32x4.splat(keys[index]);
      placesA = i32x4.sub(placesA, i32x4.gt_s(a, key));
      placesB = i32x4.sub(placesB, i32x4.gt_s(b, key));
      placesC = i32x4.sub(placesC, i32x4.gt_s(c, key));
      placesD = i32x4.sub(placesD, i32x4.gt_s(d, key));
    }
    places.setLanes(first, placesA);
    places.setLanes(first + 4, placesB);
    places.setLanes(first + 8, placesC);
    places.setLanes(first + 12, placesD);
  }
  for (let index = 0; index < count; index++) {
    sorted[places[index]] = candidateSlots()[index];
    sortedDistances[places[index]] = candidateDistancesSquared()[index];
  }
  return sortedDistances[rank];
}

/** Writes the `wanted` nearest within `range` to `sorted`. It leaves in the agent's senses the radius within which it missed nobody. */
export function findNearest(agent: Agent, ownSlot: i32, x: f32, z: f32, wanted: i32, range: f32, sorted: Ints): i32 {
  let radius = firstRadius(agent, range);
  let count = collectByGap(agent, ownSlot, x, z, radius);
  while (count < wanted && radius < range) {
    radius = least(radius * 1.4, range);
    count = collectByGap(agent, ownSlot, x, z, radius);
  }
  while (count >= MAX_CANDIDATES && radius > agent.radius) {
    radius *= 0.7;
    count = collectByGap(agent, ownSlot, x, z, radius);
  }
  if (count > MAX_RANKED) count = thin(count, radius * radius, wanted, MAX_RANKED);
  const lastSquared = rankCandidates(count, sorted, wanted - 1);
  agent.senses.searchRadius = count < wanted ? radius : sqrt<f32>(lastSquared);
  return min(count, wanted);
}

/** Writes everyone within `range` to `found`, in no order. With more than `atMost`, the range shrinks. */
export function findAll(agent: Agent, ownSlot: i32, x: f32, z: f32, atMost: i32, range: f32, found: Ints): i32 {
  let radius = firstRadius(agent, range);
  let count = collectByGap(agent, ownSlot, x, z, radius);
  while (count * 2 < atMost && radius < range) {
    radius = least(radius * 1.4, range);
    count = collectByGap(agent, ownSlot, x, z, radius);
  }
  while (count > atMost && radius > agent.radius) {
    radius *= 0.85;
    count = collectByGap(agent, ownSlot, x, z, radius);
  }
  count = min(count, atMost);
  memory.copy(changetype<usize>(found), candidateSlotsScratch(), count * 4);
  agent.senses.searchRadius = radius;
  return count;
}
