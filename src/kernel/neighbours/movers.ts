// Notes for each agent the few moving obstacles that are nearest to it. Each obstacle looks in the grid, so those who
// are far from all of them cost nothing.
import { MAX_MOVERS_NEAR } from '../constants';
import { recordAt } from '../core/arrays';
import { length } from '../core/math';
import { Mover, moverAt } from '../navmesh/mover';
import { Agent, wake } from '../state/agent';
import { simulation } from '../state/simulation';
import { bodyAt, SLEEPS } from './bodies';
import { columnOf, rowOf } from './grid';
import { agentInSlot, cellStarts, slotX, slotY, slotZ } from './slots';

/** How far ahead a moving obstacle is seen coming. */
export const MOVER_SECONDS: f32 = 1.5;

@unmanaged
class Sighting {
  /** Null where the list ends. */
  mover: Mover | null;
  gap: f32;
}

function sightingAt(index: i32, place: i32): Sighting {
  return recordAt<Sighting>(simulation().moversNear, index * MAX_MOVERS_NEAR + place);
}

/** The nearest comes first. Null after the last. */
export function moverNear(index: i32, place: i32): Mover | null {
  return place < MAX_MOVERS_NEAR ? sightingAt(index, place).mover : null;
}

export function isNearMover(agent: Agent): bool {
  return simulation().moverCount > 0 && sightingAt(agent.index, 0).mover !== null;
}

/** A bit for each of the agents from `first` on that has any. */
export function nearMoversAmongFour(first: i32): i32 {
  if (simulation().moverCount === 0) return 0;
  let lanes = 0;
  for (let index = first; index < min(first + 4, simulation().agentCount); index++)
    lanes |= i32(sightingAt(index, 0).mover !== null) << (index - first);
  return lanes;
}

function insert(index: i32, mover: Mover, gap: f32): void {
  for (let place = MAX_MOVERS_NEAR - 1; place >= 0; place--) {
    const sighting = sightingAt(index, place);
    if (sighting.mover && sighting.gap <= gap) return;
    if (place + 1 < MAX_MOVERS_NEAR) {
      sightingAt(index, place + 1).mover = sighting.mover;
      sightingAt(index, place + 1).gap = sighting.gap;
    }
    sighting.mover = mover;
    sighting.gap = gap;
  }
}

function note(slot: i32, mover: Mover, range: f32): void {
  if (slotY()[slot] < mover.low || slotY()[slot] > mover.high) return;
  const x = slotX()[slot] - mover.x;
  const z = slotZ()[slot] - mover.z;
  const gap = mover.gapTo(mover.alongX(x, z), mover.alongZ(x, z));
  if (gap > range) return;
  insert(agentInSlot()[slot], mover, gap);
  const body = bodyAt(agentInSlot()[slot]);
  if (body.is(SLEEPS) && gap < body.radius + mover.topSpeed * MOVER_SECONDS) wake(body.entity);
}

function showToThoseAround(mover: Mover): void {
  const shared = simulation();
  const range = shared.largestRadius + (mover.topSpeed + shared.topSpeed) * MOVER_SECONDS;
  const reach = range + length(mover.halfX, mover.halfZ) + mover.rounding;
  const columns = shared.gridColumns;
  const firstRow = rowOf(mover.z - reach);
  const rowCount = (min((rowOf(mover.z + reach) - firstRow) as u32, (shared.gridRows - 1) as u32) + 1) as i32;
  const firstColumn = columnOf(mover.x - reach);
  const width = (min((columnOf(mover.x + reach) - firstColumn) as u32, (columns - 1) as u32) + 1) as i32;
  // A span that crosses the grid's edge is searched in two parts.
  for (let from = firstColumn & (columns - 1), left = width; left > 0; from = 0) {
    const span = min(left, columns - from);
    left -= span;
    for (let row = 0; row < rowCount; row++) {
      const cell = ((firstRow + row) & (shared.gridRows - 1)) * columns + from;
      for (let slot = cellStarts()[cell]; slot < cellStarts()[cell + span]; slot++) note(slot, mover, range);
    }
  }
}

/** Call it once the bodies are published. */
export function sightMovers(): void {
  const shared = simulation();
  memory.fill(shared.moversNear, 0, shared.agentCount * MAX_MOVERS_NEAR * offsetof<Sighting>());
  for (let index = 0; index < shared.moverCount; index++) showToThoseAround(moverAt(index));
}
