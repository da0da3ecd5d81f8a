// A crowd that comes to a point from one side would pile up on that side. So while many are still on their way, the
// place that all of them close in on lies beyond the goal, and it draws back to the goal as the last ones come.
import { recordAt } from '../core/arrays';
import { length, scramble, TINY } from '../core/math';
import { T } from '../core/tune';
import { foundX, foundZ, locate } from '../navmesh/locate';
import { castRay } from '../navmesh/ray';
import { Agent, agentAt, FINISHED, HAS_GOAL, IN_GATHERING, OUTSIDE_GATHERING, UNREACHABLE } from '../state/agent';
import { hasNavMesh, simulation, ticksIn } from '../state/simulation';

const EVERY_SECONDS: f32 = 0.3;
/** A power of two. The table borrows the jam map's memory, which is rebuilt before each use. */
const TABLE_SIZE = 1024;
const MAX_PROBES = 8;
/** In radii: those farther from the goal are not yet counted. */
const RANGE: f32 = 160;

@unmanaged
class Gathering {
  targetX: f32;
  targetY: f32;
  targetZ: f32;
  inUse: bool;
  /** The sum of the squared radii of those on their way, and of their headings weighted by the same. */
  area: f32;
  /** The same for all who are bound there, those who stand included. */
  wholeArea: f32;
  headingX: f32;
  headingZ: f32;
  shiftX: f32;
  shiftZ: f32;
}

function gatheringAt(index: i32): Gathering {
  return recordAt<Gathering>(changetype<usize>(simulation().jams), index & (TABLE_SIZE - 1));
}

/** The entry for the agent's goal, else a free one, else -1. */
function entryFor(agent: Agent): i32 {
  const first = scramble(reinterpret<u32>(agent.targetX) + scramble(reinterpret<u32>(agent.targetZ))) & (TABLE_SIZE - 1);
  for (let index = first as i32; index < (first as i32) + MAX_PROBES; index++) {
    const entry = gatheringAt(index);
    if (!entry.inUse) return index;
    if (entry.targetX === agent.targetX && entry.targetY === agent.targetY && entry.targetZ === agent.targetZ) return index;
  }
  return -1;
}

/** Returns whether any agent has met a gathering, or still heads for a shifted place. */
function listGatherings(): bool {
  let any = false;
  for (let index = 0; index < simulation().agentCount; index++) {
    const agent = agentAt(index);
    if (!agent.has(IN_GATHERING)) continue;
    if (!any) memory.fill(changetype<usize>(simulation().jams), 0, TABLE_SIZE * offsetof<Gathering>());
    any = true;
    // A gathering lasts as long as someone stands in it.
    const place = agent.has(FINISHED) ? entryFor(agent) : -1;
    if (place < 0) continue;
    const entry = gatheringAt(place);
    entry.inUse = true;
    entry.targetX = agent.targetX;
    entry.targetY = agent.targetY;
    entry.targetZ = agent.targetZ;
  }
  return any;
}

function countComer(agent: Agent): void {
  const place = entryFor(agent);
  if (place < 0 || !gatheringAt(place).inUse || agent.remaining > RANGE * agent.radius) return;
  const entry = gatheringAt(place);
  const area = agent.radius * agent.radius;
  entry.wholeArea += area;
  if (!agent.isWalker || agent.cornerIndex + 1 < agent.cornerCount) return;
  const distance = length(agent.targetX - agent.x, agent.targetZ - agent.z) + TINY;
  entry.area += area;
  entry.headingX += (area * (agent.targetX - agent.x)) / distance;
  entry.headingZ += (area * (agent.targetZ - agent.z)) / distance;
}

/** The shift is about the radius of the disc that the comers will fill, and stops short of walls. */
function placeShift(entry: Gathering): void {
  const reach: f32 = T(89, 1.8) / sqrt<f32>(entry.area);
  let part: f32 = 1;
  if (hasNavMesh()) {
    const polygon = locate(entry.targetX, entry.targetY, entry.targetZ, 0, simulation().meshRadius);
    part = polygon < 0 ? 0 : 0.9 * castRay(polygon, foundX, foundZ, entry.headingX * reach, entry.headingZ * reach, 0, 1);
  }
  entry.shiftX = entry.headingX * reach * part;
  entry.shiftZ = entry.headingZ * reach * part;
}

function tell(agent: Agent): void {
  const place = agent.has(HAS_GOAL) && !agent.has(UNREACHABLE) ? entryFor(agent) : -1;
  const entry = gatheringAt(place);
  const shifted = place >= 0 && length(entry.shiftX, entry.shiftZ) > 3 * agent.radius;
  agent.shiftX = shifted ? entry.shiftX : 0;
  agent.shiftZ = shifted ? entry.shiftZ : 0;
  agent.lower(IN_GATHERING | OUTSIDE_GATHERING);
  if (place < 0 || entry.area === 0) return;
  const outside = length(agent.targetX - agent.x, agent.targetZ - agent.z) > T(92, 1.6) * sqrt<f32>(entry.wholeArea) + 2 * agent.radius;
  agent.raise(IN_GATHERING | (outside ? OUTSIDE_GATHERING : 0));
}

export function placeGatherings(): void {
  const count = simulation().agentCount;
  if (simulation().tick % ticksIn(EVERY_SECONDS) !== 0 || !listGatherings()) return;
  for (let index = 0; index < count; index++) if (agentAt(index).has(HAS_GOAL)) countComer(agentAt(index));
  for (let place = 0; place < TABLE_SIZE; place++) if (gatheringAt(place).area > 0) placeShift(gatheringAt(place));
  for (let index = 0; index < count; index++) tell(agentAt(index));
}
