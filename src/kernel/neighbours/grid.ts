// A counting sort of the agents by cell, so that a row of cells is one run of memory. The grid wraps around in both
// directions: its size follows the number of agents, not the size of the level.
import { KINEMATIC, REFERENCE_RADIUS } from '../constants';
import { fourOf } from '../core/arrays';
import { choose, HUGE, lacks, least, leastLane, lengthSquared4, most, splat, times } from '../core/math';
import { Agent, agentAt, clearAgent, copyAgent, spareAgent } from '../state/agent';
import { Motion } from '../state/motion';
import { Settings } from '../state/settings';
import { simulation } from '../state/simulation';
import { agentInSlot, cellOf, cellStarts, slotLayers, slotOf, slotX, slotY, slotZ } from './slots';

// In metres. Each row of a search costs a loop, while a narrow column only trims the run.
const CELL_WIDTH: f32 = 1;
const CELL_DEPTH: f32 = 2;
/** In ticks. The records are put in order on the first so many of each round. */
const REORDER_ROUND = 256;
const REORDER_SLICES = 32;

export function columnOf(x: f32): i32 {
  return floor<f32>(x * simulation().columnsPerUnit) as i32;
}

export function rowOf(z: f32): i32 {
  return floor<f32>(z * simulation().rowsPerUnit) as i32;
}

/** Sizes the cells for the agents' radii. Call it when an agent joins, leaves or changes its size or its beat. */
export function measureCrowd(): void {
  const shared = simulation();
  let sum: f64 = 0;
  let smallest = HUGE;
  let largest: f32 = 0;
  shared.shortestBeat = HUGE;
  for (let index = 0; index < shared.agentCount; index++) {
    sum += agentAt(index).settings.radius;
    shared.shortestBeat = least(shared.shortestBeat, agentAt(index).gait.beat);
    smallest = least(smallest, agentAt(index).radius);
    largest = most(largest, agentAt(index).settings.radius);
  }
  shared.crowdScale = shared.agentCount > 0 ? ((sum / shared.agentCount / REFERENCE_RADIUS) as f32) : 1;
  shared.smallestRadius = smallest;
  shared.largestRadius = largest;
  shared.columnsPerUnit = 1 / (CELL_WIDTH * shared.crowdScale);
  shared.rowsPerUnit = 1 / (CELL_DEPTH * shared.crowdScale);
  // Two to four cells an agent, and no fewer than 64 by 32.
  const bits = max(11, 33 - clz(shared.agentCount));
  shared.gridRows = 1 << (bits >> 1);
  shared.gridColumns = 1 << (bits - (bits >> 1));
}

/** The rows or columns of four coordinates, before they wrap. */
export function cellsOf(coordinates: v128, perUnit: f32): v128 {
  return i32x4.trunc_sat_f32x4_s(f32x4.floor(times(coordinates, splat(perUnit))));
}

/** Notes the cells of four agents, and returns the speeds that they may have. */
function locateFour(first: i32): v128 {
  const shared = simulation();
  const motion = agentAt(first).motion;
  const settings = agentAt(first).settings;
  const rows = v128.and(
    cellsOf(fourOf(motion, offsetof<Motion>('z')), shared.rowsPerUnit),
    i32x4.splat(shared.gridRows - 1),
  );
  const columns = v128.and(
    cellsOf(fourOf(motion, offsetof<Motion>('x')), shared.columnsPerUnit),
    i32x4.splat(shared.gridColumns - 1),
  );
  cellOf().setLanes(first, v128.or(i32x4.shl(rows, ctz(shared.gridColumns)), columns));
  const speeds = f32x4.sqrt(
    lengthSquared4(fourOf(motion, offsetof<Motion>('velocityX')), fourOf(motion, offsetof<Motion>('velocityZ'))),
  );
  const isSteered = lacks(fourOf(settings, offsetof<Settings>('switches')), KINEMATIC);
  return choose(isSteered, fourOf(settings, offsetof<Settings>('maxSpeed')), speeds);
}

export function sortIntoGrid(): void {
  const shared = simulation();
  const starts = cellStarts();
  const count = shared.agentCount;
  const cellCount = shared.gridColumns * shared.gridRows;
  let topSpeeds = splat(0);
  for (let first = 0; first < count; first += 4) topSpeeds = f32x4.pmax(topSpeeds, locateFour(first));
  shared.topSpeed = -leastLane(f32x4.neg(topSpeeds));
  memory.fill(changetype<usize>(starts), 0, (cellCount + 4) * 4);
  for (let index = 0; index < count; index++) starts[cellOf()[index]] += 1;

  // A running sum, four cells at a time, turns the counts into ends. Filling backwards turns the ends into starts.
  const zero = i32x4.splat(0);
  let total = zero;
  for (let cell = 0; cell <= cellCount; cell += 4) {
    let sums = starts.lanes(cell);
    sums = i32x4.add(sums, i32x4.shuffle(zero, sums, 3, 4, 5, 6));
    sums = i32x4.add(i32x4.add(sums, i32x4.shuffle(zero, sums, 2, 3, 4, 5)), total);
    starts.setLanes(cell, sums);
    total = i32x4.shuffle(sums, sums, 3, 3, 3, 3);
  }
  for (let index = count - 1; index >= 0; index--) {
    const slot = starts[cellOf()[index]] - 1;
    starts[cellOf()[index]] = slot;
    agentInSlot()[slot] = index;
    slotOf()[index] = slot;
  }
}

/** Copies what searches look at into the order of the grid. */
export function fillSlots(from: i32, to: i32): void {
  for (let slot = from; slot < to; slot++) {
    const motion = agentAt(agentInSlot()[slot]).motion;
    slotLayers()[slot] = agentAt(agentInSlot()[slot]).settings.layers;
    slotX()[slot] = motion.x;
    slotY()[slot] = motion.y;
    slotZ()[slot] = motion.z;
  }
}

function placeRecord(index: i32, from: Agent, slot: i32): void {
  const shared = simulation();
  copyAgent(agentAt(index), from);
  shared.recordOf[agentAt(index).orders.entity] = index + 1;
  agentInSlot()[slot] = index;
  slotOf()[index] = slot;
}

/**
 * Puts a slice of the records themselves in the order of the sorted grid, so that neighbours in space are neighbours in
 * memory. Agents cross only a few cells in a round.
 */
export function reorderRecords(): void {
  const shared = simulation();
  const size = (shared.agentCount + REORDER_SLICES - 1) / REORDER_SLICES;
  const first = (shared.tick % REORDER_ROUND) * size;
  for (let slot = first; slot < min(first + size, shared.agentCount); slot++) {
    const index = agentInSlot()[slot];
    if (index === slot) continue;
    const displacedSlot = slotOf()[slot];
    copyAgent(spareAgent(), agentAt(slot));
    placeRecord(slot, agentAt(index), slot);
    placeRecord(index, spareAgent(), displacedSlot);
  }
  clearAgent(spareAgent());
}
