// A counting sort of the agents by cell, so that a row of cells is one run of memory. The grid wraps around in both
// directions: its size follows the number of agents, not the size of the level.
import { KINEMATIC, REFERENCE_RADIUS } from '../constants';
import { HUGE, least, length, most } from '../core/math';
import { Agent, agentAt, clearAgent, copyAgent, spareAgent } from '../state/agent';
import { simulation } from '../state/simulation';

// In metres. Each row of a search costs a loop, while a narrow column only trims the run.
const CELL_WIDTH: f32 = 1;
const CELL_DEPTH: f32 = 2;

export function columnOf(x: f32): i32 {
  return floor<f32>(x * simulation().columnsPerUnit) as i32;
}

export function rowOf(z: f32): i32 {
  return floor<f32>(z * simulation().rowsPerUnit) as i32;
}

/** Sizes the cells for the agents' radii. Call it when an agent joins, leaves or changes its size. */
export function measureCrowd(): void {
  const shared = simulation();
  let sum: f64 = 0;
  let smallest = HUGE;
  let largest: f32 = 0;
  for (let index = 0; index < shared.agentCount; index++) {
    sum += agentAt(index).settings.radius;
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

export function sortIntoGrid(): void {
  const shared = simulation();
  const starts = shared.cellStarts;
  const cellOf = shared.cellOf;
  const count = shared.agentCount;
  const columns = shared.gridColumns;
  const cellCount = columns * shared.gridRows;
  memory.fill(changetype<usize>(starts), 0, (cellCount + 4) * 4);
  let topSpeed: f32 = 0;
  for (let index = 0; index < count; index++) {
    const agent = agentAt(index);
    const cell = (rowOf(agent.motion.z) * columns + (columnOf(agent.motion.x) & (columns - 1))) & (cellCount - 1);
    cellOf[index] = cell;
    starts[cell] += 1;
    topSpeed = most(
      topSpeed,
      agent.has(KINEMATIC) ? length(agent.motion.velocityX, agent.motion.velocityZ) : agent.settings.maxSpeed,
    );
  }
  shared.topSpeed = topSpeed;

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
  const agentInSlot = shared.agentInSlot;
  const slotOf = shared.slotOf;
  for (let index = count - 1; index >= 0; index--) {
    const slot = starts[cellOf[index]] - 1;
    starts[cellOf[index]] = slot;
    agentInSlot[slot] = index;
    slotOf[index] = slot;
  }
}

function placeRecord(index: i32, from: Agent): void {
  copyAgent(agentAt(index), from);
  simulation().recordOf[agentAt(index).orders.entity] = index + 1;
  simulation().agentInSlot[index] = index;
  simulation().slotOf[index] = index;
}

/** Puts the records themselves in the order of the sorted grid, so that neighbours in space are neighbours in memory. */
export function reorderRecords(): void {
  const source = simulation().agentInSlot;
  for (let first = 0; first < simulation().agentCount; first++) {
    if (source[first] === first) continue;
    copyAgent(spareAgent(), agentAt(first));
    let index = first;
    for (let from = source[index]; from !== first; from = source[index]) {
      placeRecord(index, agentAt(from));
      index = from;
    }
    placeRecord(index, spareAgent());
  }
  clearAgent(spareAgent());
}
