// The gaps of the navmesh that the next part of a route crosses.
import { Ints, recordAt } from '../core/arrays';
import { cross, least, length, TINY } from '../core/math';
import { routeScratch } from '../core/scratch';
import { gapAt, gapX, gapZ, IS_MINOR, NO_GAP, possibleGaps } from '../navmesh/gaps';
import { skin } from '../navmesh/locate';
import { edgeAt, insideness, polygonAt } from '../navmesh/mesh';
import { exitEdge } from '../navmesh/ray';
import { Edge } from '../navmesh/records';
import { Agent } from '../state/agent';
import { Mouth } from '../state/passage';
import { HELD } from '../tuning';
import { cornerOf } from './corners';

const MAX_GATES = 48;
const MAX_POLYGONS = 96;
/** A power of two. */
const NOTED_SLOTS = 32;

/** A gap, and where the route crosses it. */
@unmanaged
export class Gate extends Mouth {
  distance: f32;
  crossingX: f32;
  crossingZ: f32;
  /** A polygon on the route, from which the crossing is in a straight line, and a point of the route in it. */
  polygon: i32;
  polygonX: f32;
  polygonZ: f32;
}

/** A walk along the route, and the gates that it has met, nearest first. */
@unmanaged
export class Gates {
  count: i32;
  /** The index of the link's corner at which the walk ended, or -1. */
  linkCorner: i32;
  distance: f32;
  polygon: i32;
  x: f32;
  z: f32;
  polygonsLeft: i32;
  mindsPosts: bool;

  at(index: i32): Gate {
    return recordAt<Gate>(changetype<usize>(this) + offsetof<Gates>(), index);
  }

  /** Makes room for a gate in its place. Neighbouring polygons offer the same gaps, and one is enough. */
  insert(distance: f32): Gate | null {
    let place = this.count;
    while (place > 0 && this.at(place - 1).distance > distance) place--;
    if (this.count === MAX_GATES || (place > 0 && this.at(place - 1).distance === distance)) return null;
    const start = changetype<usize>(this.at(place));
    if (place < this.count) memory.copy(start + offsetof<Gate>(), start, (this.count - place) * offsetof<Gate>());
    this.count++;
    this.at(place).distance = distance;
    return this.at(place);
  }
}

/** Notes a gap that the walk's step crosses. It came into its own polygon at `entered` of the step. */
function noteGap(gates: Gates, edge: Edge, gap: i32, stepX: f32, stepZ: f32, entered: f32): void {
  const slope = cross(stepX, stepZ, gapX(gap), gapZ(gap));
  const alongStep = cross(edge.startX - gates.x, edge.startZ - gates.z, gapX(gap), gapZ(gap)) / slope;
  const alongGap = cross(edge.startX - gates.x, edge.startZ - gates.z, stepX, stepZ) / slope;
  if (!(i32(alongStep >= 0) & i32(alongStep <= 1) & i32(alongGap >= 0) & i32(alongGap <= 1))) return;
  const gate = gates.insert(gates.distance + alongStep * length(stepX, stepZ));
  if (!gate) return;
  const toRight: f32 = slope > 0 ? -0.5 : 0.5;
  gate.x = edge.startX + gapX(gap) / 2;
  gate.y = edge.startY;
  gate.z = edge.startZ + gapZ(gap) / 2;
  gate.rightX = toRight * gapX(gap);
  gate.rightZ = toRight * gapZ(gap);
  gate.crossingX = gates.x + alongStep * stepX;
  gate.crossingZ = gates.z + alongStep * stepZ;
  gate.polygon = gates.polygon;
  gate.polygonX = gates.x + entered * stepX;
  gate.polygonZ = gates.z + entered * stepZ;
}

/** Some of the polygons whose gaps the present step has been held against. Those along a way share many neighbours. */
function noted(): Ints {
  return changetype<Ints>(routeScratch() + offsetof<Gates>() + MAX_GATES * offsetof<Gate>());
}

function noteGaps(gates: Gates, polygonIndex: i32, stepX: f32, stepZ: f32, entered: f32): void {
  const polygon = polygonAt(polygonIndex);
  const ignored = gates.mindsPosts ? 0 : IS_MINOR;
  if (noted()[polygonIndex & (NOTED_SLOTS - 1)] === polygonIndex) return;
  noted()[polygonIndex & (NOTED_SLOTS - 1)] = polygonIndex;
  for (let first = polygon.firstEdge, end = first + polygon.edgeCount; first < end; first += 8) {
    for (let places = possibleGaps(first, end, ignored); places !== 0; places &= places - 1) {
      const edge = first + (ctz(places) >> 1);
      const gap = gapAt(polygonIndex, edge, ctz(places) & 1);
      if (gap !== NO_GAP && !(gap & ignored)) noteGap(gates, edgeAt(edge), gap, stepX, stepZ, entered);
    }
  }
}

/** A polygon's edge may run down the middle of a street, and then the gaps start from its neighbours' corners. */
function noteGapsAround(gates: Gates, stepX: f32, stepZ: f32, entered: f32, cameFrom: i32): void {
  const polygon = polygonAt(gates.polygon);
  if (cameFrom < 0) noteGaps(gates, gates.polygon, stepX, stepZ, entered);
  for (let index = polygon.firstEdge, end = index + polygon.edgeCount; index < end; index++) {
    const beyond = edgeAt(index).beyond;
    if (beyond >= 0 && beyond !== cameFrom) noteGaps(gates, beyond, stepX, stepZ, entered);
  }
}

/** False if a wall ends the walk. */
function walkStep(gates: Gates, stepX: f32, stepZ: f32): bool {
  let cameFrom = -1;
  for (let slot = 0; slot < NOTED_SLOTS; slot += 4) noted().setLanes(slot, i32x4.splat(-1));
  for (let entered: f32 = 0; gates.polygonsLeft-- > 0; ) {
    noteGapsAround(gates, stepX, stepZ, entered, cameFrom);
    cameFrom = gates.polygon;
    const exit = exitEdge(gates.polygon, gates.x, gates.z, stepX, stepZ);
    if (exit < 0) return false;
    const atStart = insideness(edgeAt(exit), gates.x, gates.z);
    const atEnd = insideness(edgeAt(exit), gates.x + stepX, gates.z + stepZ);
    if (atEnd >= 0) {
      gates.x += stepX;
      gates.z += stepZ;
      gates.distance += length(stepX, stepZ);
      return true;
    }
    if (edgeAt(exit).beyond < 0) return false;
    entered = atStart / (atStart - atEnd);
    gates.polygon = edgeAt(exit).beyond;
  }
  return false;
}

/** Walks toward a point just outside a corner, since a line through the corner itself may count as hitting it. */
function walkToCorner(agent: Agent, gates: Gates, index: i32, range: f32): bool {
  const corner = cornerOf(agent, index);
  const next = cornerOf(agent, min(index + 1, agent.route.cornerCount - 1));
  const wayIn = length(corner.x - gates.x, corner.z - gates.z) + TINY;
  const wayOut = length(next.x - corner.x, next.z - corner.z) + TINY;
  const alongX = (corner.x - gates.x) / wayIn + (next.x - corner.x) / wayOut;
  const alongZ = (corner.z - gates.z) / wayIn + (next.z - corner.z) / wayOut;
  const outward = (corner.side * 8 * skin(corner.x, corner.z)) / (length(alongX, alongZ) + TINY);
  const part = least((range - gates.distance) / wayIn, 1);
  const stepX = (corner.x + outward * alongZ - gates.x) * part;
  const stepZ = (corner.z - outward * alongX - gates.z) * part;
  return walkStep(gates, stepX, stepZ) && part === 1;
}

/** Nobody plans ahead for the gap between two trees. It counts as a passage once the agent is held up. */
export function mindsPosts(agent: Agent): bool {
  return agent.conduct.frustration > HELD || agent.isHeld;
}

/** Lists the gates within `range` along the route, up to its first link. */
export function findGates(agent: Agent, range: f32): Gates {
  const gates = changetype<Gates>(routeScratch());
  gates.count = 0;
  gates.linkCorner = -1;
  gates.distance = 0;
  gates.polygon = agent.motion.polygon;
  gates.x = agent.motion.x;
  gates.z = agent.motion.z;
  gates.polygonsLeft = MAX_POLYGONS;
  gates.mindsPosts = mindsPosts(agent);
  for (let index = agent.route.cornerIndex; index < agent.route.cornerCount; index++) {
    const goesOn = walkToCorner(agent, gates, index, range);
    const corner = cornerOf(agent, index);
    if (corner.link !== 0) {
      // A link's end may lie on the very edge of the navmesh, where the walk stops short.
      gates.distance += length(corner.x - gates.x, corner.z - gates.z);
      if (gates.distance <= range) gates.linkCorner = index;
    }
    if (!goesOn || corner.link !== 0) break;
  }
  return gates;
}
