// A crowd that comes to a point from one side would pile up in a tail on that side. So once someone has had to stop short
// of the goal, each comer heads for the far rim of the disc that they will fill, keeping its place across the stream.
import { FOLLOWING, SURROUNDS } from '../constants';
import { recordAt } from '../core/arrays';
import { clamp, cross, length, most, scramble, TINY } from '../core/math';
import { Agent, agentAt } from '../state/agent';
import { REACHED, STOPPED_SHORT } from '../state/conduct';
import { simulation } from '../state/simulation';
import { LOOSENESS } from '../tuning';

/** A power of two. The table borrows the jam map's memory, which is rebuilt before each use. */
const TABLE_SIZE = 1024;
const MAX_PROBES: u32 = 8;
/** In strides: those farther from the goal are not yet counted. */
const RANGE: f32 = 160;

@unmanaged
class Gathering {
  key: u32;
  /** The sum of the squared radii of all who are bound there, those who stand included. */
  area: f32;
  /** Someone stands at the goal itself, or as near as it was told to. */
  isHeld: bool;
  // Over those on their way: their number, the sum of their headings, and the second moments of their offsets.
  comers: f32;
  headingX: f32;
  headingZ: f32;
  momentXX: f32;
  momentXZ: f32;
  momentZZ: f32;
}

/** Followers of one entity have goals that differ by a little. Never 0. */
function keyOf(agent: Agent): u32 {
  const orders = agent.orders;
  if (agent.has(FOLLOWING)) return scramble(agent.settings.followTarget) | 1;
  const place = scramble(reinterpret<u32>(orders.goalZ) + scramble(reinterpret<u32>(orders.goalY)));
  return scramble(reinterpret<u32>(orders.goalX) + place) | 1;
}

/** The entry for the agent's goal, else a free one, else null. */
function entryFor(agent: Agent): Gathering | null {
  const key = keyOf(agent);
  for (let probe: u32 = 0; probe < MAX_PROBES; probe++) {
    const entry = recordAt<Gathering>(changetype<usize>(simulation().jams), ((key >> 1) + probe) & (TABLE_SIZE - 1));
    if (entry.key === 0 || entry.key === key) return entry;
  }
  return null;
}

/** A gathering lasts as long as someone stands short of its goal. Returns whether there is any. */
function listGatherings(): bool {
  let any = false;
  for (let index = 0; index < simulation().agentCount; index++) {
    const agent = agentAt(index);
    if (agent.conduct.outcome !== STOPPED_SHORT || agent.has(SURROUNDS)) continue;
    if (!any) memory.fill(changetype<usize>(simulation().jams), 0, TABLE_SIZE * offsetof<Gathering>());
    any = true;
    const entry = entryFor(agent);
    if (entry) entry.key = keyOf(agent);
  }
  return any;
}

function isComing(agent: Agent): bool {
  return agent.isTravelling && agent.route.cornerIndex + 1 >= agent.route.cornerCount;
}

function count(agent: Agent, entry: Gathering): void {
  if (entry.key === 0 || agent.route.remaining > RANGE * agent.gait.stride) return;
  entry.area += agent.radius * agent.radius;
  entry.isHeld = entry.isHeld || agent.conduct.outcome === REACHED;
  if (!isComing(agent)) return;
  const x = agent.orders.goalX - agent.motion.x;
  const z = agent.orders.goalZ - agent.motion.z;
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
  const halfWidth: f32 = agent.isTravelling ? sqrt<f32>(3 * most(variance, 0)) + 2 * agent.radius : rim;
  const aside = cross(x, z, agent.motion.x - agent.orders.goalX, agent.motion.z - agent.orders.goalZ);
  const across = clamp(aside / halfWidth, -1, 1);
  const along = sqrt<f32>(1 - across * across);
  const reach = (rim * size) / entry.comers;
  agent.advice.placeX = (x * along - z * across) * reach;
  agent.advice.placeZ = (z * along + x * across) * reach;
}

function advise(agent: Agent, entry: Gathering): void {
  const rim: f32 = LOOSENESS * sqrt<f32>(entry.area) - 2 * agent.radius;
  const hasPlace = isComing(agent) || agent.conduct.outcome === STOPPED_SHORT;
  if (hasPlace && entry.isHeld && entry.comers > 0 && rim > 2 * agent.radius + agent.arrivalDistance)
    aimAtFarRim(agent, entry, rim);
}

export function placeGatherings(): void {
  const agentCount = simulation().agentCount;
  const any = listGatherings();
  for (let index = 0; any && index < agentCount; index++) {
    const entry = agentAt(index).orders.hasGoal ? entryFor(agentAt(index)) : null;
    if (entry) count(agentAt(index), entry);
  }
  for (let index = 0; index < agentCount; index++) {
    const agent = agentAt(index);
    if (agent.has(SURROUNDS)) continue;
    const entry = any && agent.orders.hasGoal ? entryFor(agent) : null;
    agent.advice.placeX = agent.advice.placeZ = 0;
    agent.advice.placedFor = agent.orders.goalMovedAt;
    if (entry) advise(agent, entry);
  }
}
