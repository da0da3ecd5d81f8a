// A quick look, on every tick, for the few agents who may touch another. It may say yes in vain, but never no wrongly.
import { fourOf, Ints } from '../core/arrays';
import { lengthSquared4, minus, plus, splat, times } from '../core/math';
import { rankScratch } from '../core/scratch';
import { agentAt } from '../state/agent';
import { Motion } from '../state/motion';
import { Settings } from '../state/settings';
import { simulation } from '../state/simulation';
import { cellsOf } from './grid';
import { agentInSlot, cellStarts, slotX, slotZ } from './slots';

/** A longer run of slots counts as a yes. */
const LONGEST_RUN = 12;

/** For the four agents from `first` on: how far off another's centre may be, for the two to touch in this tick. */
export function touchingRanges(first: i32): v128 {
  const shared = simulation();
  const settings = agentAt(first).settings;
  const maxSpeed = fourOf(settings, offsetof<Settings>('maxSpeed'));
  const closing = times(plus(maxSpeed, f32x4.pmax(maxSpeed, splat(shared.topSpeed))), splat(shared.timeStep));
  return plus(plus(fourOf(settings, offsetof<Settings>('radius')), splat(shared.largestRadius)), closing);
}

/** Lanes are set if any of the four slots from `slot` on holds another agent within range. */
function othersInRange(slot: i32, index: i32, x: v128, z: v128, rangeSquared: v128): v128 {
  const distancesSquared = lengthSquared4(minus(slotX().lanes(slot), x), minus(slotZ().lanes(slot), z));
  return v128.andnot(f32x4.le(distancesSquared, rangeSquared), i32x4.eq(agentInSlot().lanes(slot), i32x4.splat(index)));
}

/** The runs of slots start at two cells, and are `span` cells long. Most hold four slots or fewer. */
function mayTouch(index: i32, near: i32, far: i32, span: i32, rangeSquared: v128): bool {
  const starts = cellStarts();
  const x = splat(agentAt(index).motion.x);
  const z = splat(agentAt(index).motion.z);
  const longest = max(starts[near + span] - starts[near], starts[far + span] - starts[far]);
  let inRange = i32x4.splat(0);
  let offset = 0;
  do {
    inRange = v128.or(inRange, othersInRange(starts[near] + offset, index, x, z, rangeSquared));
    inRange = v128.or(inRange, othersInRange(starts[far] + offset, index, x, z, rangeSquared));
    offset += 4;
  } while (offset < min(longest, LONGEST_RUN));
  return (i32(v128.any_true(inRange)) | i32(longest > LONGEST_RUN)) !== 0;
}

/** A bit for each of the four agents from `first` on. */
export function mayTouchFour(first: i32): i32 {
  const shared = simulation();
  const motion = agentAt(first).motion;
  const x = fourOf(motion, offsetof<Motion>('x'));
  const z = fourOf(motion, offsetof<Motion>('z'));
  const range = touchingRanges(first);
  const firstRow = cellsOf(minus(z, range), shared.rowsPerUnit);
  const lastRow = cellsOf(plus(z, range), shared.rowsPerUnit);
  const firstColumn = cellsOf(minus(x, range), shared.columnsPerUnit);
  const column = v128.and(firstColumn, i32x4.splat(shared.gridColumns - 1));
  const wanted = i32x4.add(i32x4.sub(cellsOf(plus(x, range), shared.columnsPerUnit), firstColumn), i32x4.splat(1));
  const span = i32x4.min_u(wanted, i32x4.sub(i32x4.splat(shared.gridColumns), column));
  const isTooWide = v128.or(i32x4.ne(span, wanted), i32x4.gt_u(i32x4.sub(lastRow, firstRow), i32x4.splat(1)));
  const rows = i32x4.splat(shared.gridRows - 1);
  const near = v128.or(i32x4.shl(v128.and(firstRow, rows), ctz(shared.gridColumns)), column);
  const far = v128.or(i32x4.shl(v128.and(lastRow, rows), ctz(shared.gridColumns)), column);
  const lanes = changetype<Ints>(rankScratch());
  lanes.setLanes(0, near);
  lanes.setLanes(4, far);
  lanes.setLanes(8, span);
  lanes.setLanes(12, times(range, range));
  let touching = i32x4.bitmask(isTooWide);
  for (let lane = 0; lane < 4; lane++) {
    const rangeSquared = i32x4.splat(lanes[12 + lane]);
    touching |= i32(mayTouch(first + lane, lanes[lane], lanes[4 + lane], lanes[8 + lane], rangeSquared)) << lane;
  }
  return touching;
}
