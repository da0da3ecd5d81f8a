// Finds the next passage on an agent's route, and keeps track of how far off it is.
import { HELP_UNSTICKING, MANUAL_LINK } from '../constants';
import { copyRecord } from '../core/arrays';
import { cross, dot, HUGE, least, length, most, TINY } from '../core/math';
import { passableCost } from '../navmesh/mesh';
import { castRay, rayPolygon } from '../navmesh/ray';
import { Agent } from '../state/agent';
import { DOOR, LINK, Mouth, NO_PASSAGE, SINGLE_LANE, WIDE } from '../state/passage';
import { hasNavMesh, helps } from '../state/simulation';
import { CROSSING_HELD, LEAVING, JAMMED_DOOR, NARROW_DOOR, NARROW_RANGE, PASSAGE_RANGE, SINGLE_FILE } from '../tuning';
import { cornerOf } from './corners';
import { findGates, Gate, Gates, mindsPosts } from './gates';
import { freePart } from './sight';

/** In strides: how far it looks for the end of a narrow passage, and how far it walks between surveys. */
const LONGEST_PASSAGE: f32 = 200;
const BETWEEN_SURVEYS: f32 = 16;
/** In radii: gates this close belong to one passage, and a passage this short is a door. */
const ADJOINING: f32 = 3;
const DOOR_DEPTH: f32 = 10;
/** A wide passage ends where its width changes by this factor. */
const FLARE: f32 = 1.4;

/** The width between the navmesh's edges that leaves the agent's centre this many radii of play. */
function widthFor(agent: Agent, radii: f32): f32 {
  return radii * agent.radius + 2 * agent.gait.wallRadius;
}

/** Whether the walls are less than `width` apart, along the unit vector `across`, at the point where the last ray ended. */
function isNarrowAt(agent: Agent, x: f32, z: f32, acrossX: f32, acrossZ: f32, width: f32): bool {
  const polygon = rayPolygon;
  const filter = agent.settings.filter;
  const maxCost = passableCost(filter, polygon);
  const room = castRay(polygon, x, z, acrossX * width, acrossZ * width, filter, maxCost);
  return room < 1 && room + castRay(polygon, x, z, -acrossX * width, -acrossZ * width, filter, maxCost) < 1;
}

/** Casts a ray to a point from where the route crosses a gate. */
function reachesBeyond(agent: Agent, gate: Gate, x: f32, z: f32): bool {
  const filter = agent.settings.filter;
  const maxCost = passableCost(filter, gate.polygon);
  const stepX = gate.crossingX - gate.polygonX;
  castRay(gate.polygon, gate.polygonX, gate.polygonZ, stepX, gate.crossingZ - gate.polygonZ, filter, maxCost);
  return (
    castRay(rayPolygon, gate.crossingX, gate.crossingZ, x - gate.crossingX, z - gate.crossingZ, filter, maxCost) === 1
  );
}

/** Whether a point lies in a straight line from a gate, between walls that are less than `width` apart. */
function isNarrowBeyond(agent: Agent, gate: Gate, x: f32, z: f32, width: f32): bool {
  if (!reachesBeyond(agent, gate, x, z)) return false;
  return isNarrowAt(agent, x, z, gate.rightX / gate.halfWidth, gate.rightZ / gate.halfWidth, width);
}

/** Whether the way stays narrower than `width` from one gate to the next. */
function areJoined(agent: Agent, from: Gate, to: Gate, width: f32): bool {
  if (to.distance - from.distance < ADJOINING * agent.radius + from.width / 3) return true;
  return isNarrowBeyond(agent, from, (from.x + to.x) / 2, (from.z + to.z) / 2, 1.2 * width);
}

/** Whether the agent is already between the walls that lead to the gate. */
function isJoinedToAgent(agent: Agent, gate: Gate, width: f32): bool {
  const toX = gate.x - agent.motion.x;
  const toZ = gate.z - agent.motion.z;
  const distance = length(toX, toZ);
  if (distance < agent.radius) return false;
  for (let part: f32 = 0; part < 1; part += 0.5) {
    if (freePart(agent, toX * part, toZ * part) < 1) return false;
    const x = agent.motion.x + toX * part;
    if (!isNarrowAt(agent, x, agent.motion.z + toZ * part, toZ / distance, -toX / distance, width)) return false;
  }
  return true;
}

/** The index of the first gate that is narrower than `width`, or -1. */
function firstNarrowerThan(gates: Gates, width: f32): i32 {
  for (let index = 0; index < gates.count; index++) {
    if (gates.at(index).width < width) return index;
  }
  return -1;
}

/** The last gate of the stretch that begins with `first` and has widths between the two given. */
function lastOfStretch(agent: Agent, gates: Gates, first: i32, narrowest: f32, widest: f32): i32 {
  let last = first;
  for (let index = first + 1; index < gates.count; index++) {
    const width = gates.at(index).width;
    if (width >= widest) continue;
    if (width < narrowest || !areJoined(agent, gates.at(last), gates.at(index), widest)) break;
    last = index;
  }
  return last;
}

/** Looks from the exit to the point of the route that lies its width farther on. */
function measureOnward(agent: Agent, last: Gate): void {
  let x = agent.motion.x;
  let z = agent.motion.z;
  let left = last.distance + last.width;
  for (let index = agent.route.cornerIndex; index < agent.route.cornerCount && left > 0; index++) {
    const corner = cornerOf(agent, index);
    const leg = length(corner.x - x, corner.z - z) + TINY;
    x += (corner.x - x) * least(left / leg, 1);
    z += (corner.z - z) * least(left / leg, 1);
    left -= leg;
  }
  const size = length(x - last.crossingX, z - last.crossingZ) + TINY;
  agent.passage.onwardX = (x - last.crossingX) / size;
  agent.passage.onwardZ = (z - last.crossingZ) / size;
}

function takeStretch(agent: Agent, kind: i32, first: Gate, last: Gate): void {
  const passage = agent.passage;
  passage.kind = kind;
  copyRecord<Mouth>(passage.entry, first);
  copyRecord<Mouth>(passage.exit, last);
  passage.toEntry = first.distance;
  passage.toExit = last.distance;
  measureOnward(agent, last);
}

/** Whether the walls part soon after a gate, and before the end of what a survey sees. */
function opensOutAfter(agent: Agent, gate: Gate, width: f32): bool {
  const distance = ADJOINING * agent.radius;
  if (gate.distance + 2 * distance > PASSAGE_RANGE * agent.gait.stride) return false;
  const part = distance / gate.halfWidth;
  const x = gate.crossingX - gate.rightZ * part;
  const z = gate.crossingZ + gate.rightX * part;
  return (
    reachesBeyond(agent, gate, x, z) &&
    !isNarrowAt(agent, x, z, gate.rightX / gate.halfWidth, gate.rightZ / gate.halfWidth, 1.2 * width)
  );
}

function takeSingleLane(agent: Agent, gates: Gates): void {
  const passage = agent.passage;
  const width = widthFor(agent, SINGLE_FILE);
  const first = max(firstNarrowerThan(gates, width), 0);
  takeStretch(agent, SINGLE_LANE, gates.at(first), gates.at(lastOfStretch(agent, gates, first, 0, width)));
  if (!isJoinedToAgent(agent, gates.at(first), width)) return;
  passage.entryX = agent.motion.x;
  passage.entryZ = agent.motion.z;
  passage.toEntry = -agent.radius;
}

/** Most lanes are only a gap between two things. One that does not open out after its last gate in range is followed farther. */
function takeLaneAhead(agent: Agent, gates: Gates): void {
  const width = widthFor(agent, SINGLE_FILE);
  const last = gates.at(lastOfStretch(agent, gates, firstNarrowerThan(gates, width), 0, width));
  takeSingleLane(
    agent,
    opensOutAfter(agent, last, width) ? gates : findGates(agent, LONGEST_PASSAGE * agent.gait.stride),
  );
}

function lastOfWideStretch(agent: Agent, gates: Gates): Gate {
  const width = gates.at(0).width;
  return gates.at(lastOfStretch(agent, gates, 0, width / FLARE, width * FLARE));
}

/** A street that goes on past the last gate in range is followed farther, so that all who are in it name one end. */
function takeWideStretch(agent: Agent, gates: Gates): void {
  const passage = agent.passage;
  const last = lastOfWideStretch(agent, gates);
  takeStretch(agent, WIDE, gates.at(0), last);
  const x = last.crossingX + passage.onwardX * last.halfWidth;
  const z = last.crossingZ + passage.onwardZ * last.halfWidth;
  if (last !== gates.at(gates.count - 1) || !isNarrowBeyond(agent, last, x, z, FLARE * last.width)) return;
  gates = findGates(agent, 2 * PASSAGE_RANGE * agent.gait.stride);
  if (gates.count > 0) takeStretch(agent, WIDE, gates.at(0), lastOfWideStretch(agent, gates));
}

function takeLink(agent: Agent, gates: Gates): void {
  const passage = agent.passage;
  const start = cornerOf(agent, gates.linkCorner);
  const end = cornerOf(agent, gates.linkCorner + 1);
  const isForward = start.x !== end.x ? start.x < end.x : start.z !== end.z ? start.z < end.z : start.y < end.y;
  const thin = agent.radius / 100 / (length(end.x - start.x, end.z - start.z) + TINY);
  passage.kind = LINK;
  passage.signedLink = isForward ? start.link : -start.link;
  passage.isManual = i32((start.info & MANUAL_LINK) !== 0);
  passage.entry.set(start.x, start.y, start.z, (end.z - start.z) * thin, (start.x - end.x) * thin);
  passage.exit.set(end.x, end.y, end.z, passage.entryRightX, passage.entryRightZ);
  passage.toEntry = gates.distance;
  passage.toExit = gates.distance + length(end.x - start.x, end.z - start.z) + agent.radius;
}

/** In the middle of a long, straight lane, the next gate is farther off than a survey looks. */
function isStillInLane(agent: Agent): bool {
  const passage = agent.passage;
  if (!passage.isInSingleLane || passage.toExit <= 0) return false;
  const width = widthFor(agent, SINGLE_FILE);
  const gates = findGates(agent, LONGEST_PASSAGE * agent.gait.stride);
  const first = firstNarrowerThan(gates, width);
  passage.toNextSurvey = BETWEEN_SURVEYS * agent.gait.stride;
  return first >= 0 && isJoinedToAgent(agent, gates.at(first), width);
}

function noteDoor(agent: Agent, gates: Gates): void {
  const door = agent.passage.door;
  door.set(0, 0, 0, 0, 0);
  for (let index = 0, until = HUGE; index < gates.count && gates.at(index).distance < until; index++) {
    const gate = gates.at(index);
    if (index > 0 && gate.width > door.width - agent.radius / 4) continue;
    door.set(gate.x, gate.y, gate.z, gate.rightX, gate.rightZ);
    until = gate.distance + gate.width + BETWEEN_SURVEYS * agent.gait.stride;
  }
}

function survey(agent: Agent): void {
  const passage = agent.passage;
  const stride = agent.gait.stride;
  passage.hasOverlooked = 0;
  if (isStillInLane(agent)) return takeSingleLane(agent, findGates(agent, LONGEST_PASSAGE * stride));
  const gates = findGates(agent, PASSAGE_RANGE * stride);
  passage.kind = NO_PASSAGE;
  passage.signedLink = passage.isManual = 0;
  passage.hasOverlooked = i32(!gates.mindsPosts);
  passage.toNextSurvey = BETWEEN_SURVEYS * stride;
  if (!helps(HELP_UNSTICKING)) gates.count = 0;
  noteDoor(agent, gates);
  const narrowAhead = firstNarrowerThan(gates, widthFor(agent, SINGLE_FILE));
  if (narrowAhead >= 0) {
    const untilNear = gates.at(narrowAhead).distance - NARROW_RANGE * stride;
    if (untilNear <= 0) return takeLaneAhead(agent, gates);
    passage.toNextSurvey = least(passage.toNextSurvey, untilNear + stride);
  }
  if (gates.linkCorner >= 0) return takeLink(agent, gates);
  if (gates.count > 0) takeWideStretch(agent, gates);
}

/** Near a mouth, the agent's place beside its route matters, so the distance is taken from where it stands. */
function distanceTo(agent: Agent, mouth: Mouth, alongRoute: f32): f32 {
  const half = mouth.halfWidth + TINY;
  if (abs(alongRoute) > 2 * half + 4 * agent.radius) return alongRoute;
  const x = agent.motion.x - mouth.x;
  const z = agent.motion.z - mouth.z;
  const before = cross(x, z, mouth.rightX, mouth.rightZ) / half;
  const beside = most(abs(dot(x, z, mouth.rightX, mouth.rightZ)) / half - half, 0);
  return copysign<f32>(length(before, beside), beside > agent.radius ? alongRoute : before);
}

/** Two can squeeze past each other in such a door, and taking turns costs more than that until they wedge. */
function isAtJammedDoor(agent: Agent): bool {
  const passage = agent.passage;
  const isJammed = agent.conduct.frustration > JAMMED_DOOR || agent.advice.takesTurnsAt === passage.key;
  if (passage.kind !== WIDE || !isJammed) return false;
  const isShort = passage.toExit - passage.toEntry < DOOR_DEPTH * agent.radius;
  return isShort && passage.entry.width < widthFor(agent, NARROW_DOOR);
}

/** `gained` is how much shorter the route has become since the last call. */
export function trackPassage(agent: Agent, gained: f32): void {
  const passage = agent.passage;
  if (!hasNavMesh()) return;
  passage.toNextSurvey -= abs(gained);
  passage.leavingFor = most(passage.leavingFor - abs(gained), 0);
  if (passage.kind === LINK) {
    passage.toEntry = most(
      passage.toEntry - gained,
      length(passage.entryX - agent.motion.x, passage.entryZ - agent.motion.z),
    );
  } else if (passage.kind !== NO_PASSAGE) {
    passage.toEntry = distanceTo(agent, passage.entry, passage.toEntry - gained);
    passage.toExit = distanceTo(agent, passage.exit, passage.toExit - gained);
    if (isAtJammedDoor(agent)) passage.kind = DOOR;
    // One who has been let onto a crossing holds it until it is over.
    const crosses = passage.kind === WIDE && agent.advice.admittedTo === passage.key;
    if (crosses && passage.toExit < 0 && passage.toExit > -CROSSING_HELD * passage.exit.width) return;
    if (passage.toExit < 0) {
      passage.leavingFor = LEAVING * agent.gait.stride;
      passage.hasLeftNarrow = i32(passage.takesTurns);
      passage.toNextSurvey = 0;
    }
  }
  if (passage.toNextSurvey <= 0 || (passage.hasOverlooked && mindsPosts(agent))) survey(agent);
}
