// Where two crowds come out of their streets across each other's way, they take turns, as at a door. Left to push through
// each other, four such streams lock into a pinwheel.
import { cross, dot, length, TINY } from '../core/math';
import { simulation } from '../state/simulation';
import { CROSSING_LENGTH, CROWDED, CROSSING_TURN } from '../tuning';
import { bucketNear, firstIn, meanRadius, Tally, tallyAt } from './tallies';

/** Streams count as crossing below this cosine, either way. */
const SQUARE_ON: f32 = 0.75;
/** How many cells of the index to each side the other street's mouth may lie. */
const CELLS_AROUND = 2;

function isCrowded(tally: Tally, part: f32): bool {
  return (tally.along.outbound as f32) >= part * (4 + (CROWDED * tally.mouth.width) / meanRadius());
}

/** Once a stream takes turns, it goes on doing so while anyone has been let in or waits. */
function isStream(tally: Tally): bool {
  const along = tally.along;
  return tally.own.outbound > 0 && (isCrowded(tally, 1) || along.admittedRank !== 0 || along.wait > 0);
}

/** Compares the lines that run on from the middle of each mouth's right half. */
function noteOther(tally: Tally, other: Tally, isSecondRound: bool): void {
  const a = tally.along;
  const b = other.along;
  const sizes = length(a.onwardX, a.onwardZ) * length(b.onwardX, b.onwardZ) + TINY;
  const cosine = dot(a.onwardX, a.onwardZ, b.onwardX, b.onwardZ) / sizes;
  const x = other.x + other.rightX / 2 - tally.x - tally.rightX / 2;
  const z = other.z + other.rightZ / 2 - tally.z - tally.rightZ / 2;
  const reach = CROSSING_LENGTH * max(tally.mouth.width, other.mouth.width);
  if (abs(other.y - tally.y) > 6 * meanRadius() || length(x, z) > 1.5 * reach) return;
  if (abs(cosine) > SQUARE_ON) return;
  const sine = cross(a.onwardX, a.onwardZ, b.onwardX, b.onwardZ) / sizes;
  const alongOwn = cross(x, z, b.onwardX, b.onwardZ) / (sine * length(b.onwardX, b.onwardZ) + TINY);
  const alongOther = cross(x, z, a.onwardX, a.onwardZ) / (sine * length(a.onwardX, a.onwardZ) + TINY);
  if (!(alongOwn > 0 && alongOwn < reach && alongOther > 0 && alongOther < reach)) return;
  if (!isSecondRound) {
    tally.isCrossed = true;
    tally.isStopped = tally.isStopped || b.admittedRank !== 0;
  } else if (!other.isStopped || b.admittedRank !== 0 || b.wait > CROSSING_TURN) {
    // One that a third stream has stopped has no claim yet, so that streams which do not cross go together.
    tally.across.merge(b);
  }
}

function noteStreamsAround(tally: Tally, isSecondRound: bool): void {
  for (let cellZ = -CELLS_AROUND; cellZ <= CELLS_AROUND; cellZ++) {
    for (let cellX = -CELLS_AROUND; cellX <= CELLS_AROUND; cellX++) {
      for (let other = firstIn(bucketNear(tally, cellX, cellZ)); other.exists; other = other.next) {
        if (isStream(other)) noteOther(tally, other, isSecondRound);
      }
    }
  }
}

/** Fills in `isCrossed` and `across` for the mouths that crowds come out of. */
export function findCrossings(): void {
  const count = simulation().tallyCount;
  for (let index = 0; index < count; index++) if (isStream(tallyAt(index))) noteStreamsAround(tallyAt(index), false);
  for (let index = 0; index < count; index++) if (tallyAt(index).isCrossed) noteStreamsAround(tallyAt(index), true);
}

/** The last few of a stream find their own way, or a trickle would keep the other side waiting. */
export function isThinning(tally: Tally): bool {
  return !isCrowded(tally, 0.3) && tally.along.wait === 0;
}
