// A crowd that comes to a point from one side would pile up in a tail on that side. So once someone stands at the goal,
// each comer heads for the far rim of the disc that they will fill, keeping its place across the stream.
import { recordAt } from '../core/arrays';
import { clamp, cross, length, most, scramble, TINY } from '../core/math';

import { Agent, agentAt, FINISHED, HAS_GOAL, IN_GATHERING, STOPPED_SHORT, UNREACHABLE } from '../state/agent';
import { simulation, ticksIn } from '../state/simulation';

const EVERY_SECONDS: f32 = 0.3;
/** A power of two. The table borrows the jam map's memory, which is rebuilt before each use. */
const TABLE_SIZE = 1024;
const MAX_PROBES = 8;
/** In radii: those farther from the goal are not yet counted. */
const RANGE: f32 = 160;
/** A gathering's radius over that of a disc with its bodies' area. */
const LOOSENESS: f32 = 1.55;

@unmanaged
class Gathering {
  targetX: f32;
  targetY: f32;
  targetZ: f32;
  inUse: bool;
  /** The sum of the squared radii of all who are bound there, those who stand included. */
  area: f32;
  // Over those on their way: their number, the sum of their headings, and the second moments of their offsets.
  comers: f32;
  headingX: f32;
  headingZ: f32;
  momentXX: f32;
  momentXZ: f32;
  momentZZ: f32;
}

function gatheringAt(index: i32): Gathering {
  return recordAt<Gathering>(changetype<usize>(simulation().jams), index & (TABLE_SIZE - 1));
}

/** The entry for the agent's goal, else a free one, else -1. */
function entryFor(agent: Agent): i32 {
  const first =
    scramble(reinterpret<u32>(agent.orders.targetX) + scramble(reinterpret<u32>(agent.orders.targetZ))) &
    (TABLE_SIZE - 1);
  for (let index = first as i32; index < (first as i32) + MAX_PROBES; index++) {
    const entry = gatheringAt(index);
    if (!entry.inUse) return index;
    if (
      entry.targetX === agent.orders.targetX &&
      entry.targetY === agent.orders.targetY &&
      entry.targetZ === agent.orders.targetZ
    )
      return index;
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
    entry.targetX = agent.orders.targetX;
    entry.targetY = agent.orders.targetY;
    entry.targetZ = agent.orders.targetZ;
  }
  return any;
}

function isComing(agent: Agent): bool {
  return agent.isWalker && agent.route.cornerIndex + 1 >= agent.route.cornerCount;
}

function count(agent: Agent): void {
  const place = entryFor(agent);
  if (place < 0 || !gatheringAt(place).inUse || agent.route.remaining > RANGE * agent.settings.radius) return;
  const entry = gatheringAt(place);
  entry.area += agent.settings.radius * agent.settings.radius;
  if (!isComing(agent)) return;
  const x = agent.orders.targetX - agent.motion.x;
  const z = agent.orders.targetZ - agent.motion.z;
  entry.comers += 1;
  entry.headingX += x / (length(x, z) + TINY);
  entry.headingZ += z / (length(x, z) + TINY);
  entry.momentXX += x * x;
  entry.momentXZ += x * z;
  entry.momentZZ += z * z;
}

/** Those who come from all sides need no shift, and their headings cancel. */
function aimAtFarRim(agent: Agent, entry: Gathering, rim: f32): void {
  const size = length(entry.headingX, entry.headingZ) + TINY;
  const x = entry.headingX / size;
  const z = entry.headingZ / size;
  const variance = (z * z * entry.momentXX - 2 * x * z * entry.momentXZ + x * x * entry.momentZZ) / entry.comers;
  const halfWidth: f32 = agent.has(FINISHED) ? rim : sqrt<f32>(3 * most(variance, 0)) + 2 * agent.settings.radius;
  const across = clamp(
    cross(x, z, agent.motion.x - agent.orders.targetX, agent.motion.z - agent.orders.targetZ) / halfWidth,
    -1,
    1,
  );
  const along = sqrt<f32>(1 - across * across);
  const reach = (rim * size) / entry.comers;
  agent.conduct.shiftX = (x * along - z * across) * reach;
  agent.conduct.shiftZ = (z * along + x * across) * reach;
}

function tell(agent: Agent): void {
  const place = agent.has(HAS_GOAL) && !agent.has(UNREACHABLE) ? entryFor(agent) : -1;
  agent.conduct.shiftX = agent.conduct.shiftZ = 0;
  agent.lower(IN_GATHERING);
  if (place < 0 || gatheringAt(place).comers === 0) return;
  const rim: f32 = LOOSENESS * sqrt<f32>(gatheringAt(place).area) - 2 * agent.settings.radius;
  agent.raise(IN_GATHERING);
  if (rim < 2 * agent.settings.radius) return;
  if (agent.has(FINISHED) && agent.settings.arrivalDistance < rim) agent.raise(STOPPED_SHORT);
  if (isComing(agent) || agent.has(FINISHED)) aimAtFarRim(agent, gatheringAt(place), rim);
}

export function placeGatherings(): void {
  const agentCount = simulation().agentCount;
  if (simulation().tick % ticksIn(EVERY_SECONDS) !== 0 || !listGatherings()) return;
  for (let index = 0; index < agentCount; index++) if (agentAt(index).has(HAS_GOAL)) count(agentAt(index));
  for (let index = 0; index < agentCount; index++) tell(agentAt(index));
}
