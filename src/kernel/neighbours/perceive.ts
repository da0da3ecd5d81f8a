// Fills this thread's view with what one agent perceives.
import {
  neighbourIntentX,
  neighbourIntentZ,
  neighbourRadius,
  neighbourShare,
  neighbourSlot,
  neighbourVelocityX,
  neighbourVelocityZ,
  neighbourX,
  neighbourZ,
  View,
  view,
} from '../avoidance/view';
import { KIND_CALM, MAX_RANKED_NEIGHBOURS } from '../constants';
import {
  firstHalves,
  secondHalves,
  times,
  choose,
  minus,
  over,
  plus,
  clamp,
  least,
  length,
  lengthSquared4,
  leastLane,
  most,
  scramble,
  splat,
  TINY,
} from '../core/math';

import { collectWalls, nearestWallSquared } from '../navmesh/walls';
import { Agent, INSIDE_LANE, WALLS_AROUND } from '../state/agent';
import { freePart } from '../routes/sight';
import { ModelHeader } from '../state/model';
import { hasNavMesh, simulation } from '../state/simulation';
import { bodyAt, RECIPROCATES } from './bodies';
import { coveredRadius, findAll, findNearest } from './search';

const FAR_AWAY: f32 = 1e9;
/** Personal space is at most this part of the mean gap between the bodies around. */
const SPARE_ROOM: f32 = 0.23;

/** The progress, as a part of the preferred speed, above which nothing much is in the way. */
const UNHINDERED: f32 = 0.75;
/** In radii: the gap within which a neighbour in trouble ends a walker's ease, and how far past its range it seeks walls. */
const CLOSE: f32 = 5;
const WALL_LOOKOUT: f32 = 4;

/** The traits that all the close neighbours have, and the distance to the nearest. */
export let commonTraits: i32 = 0;
export let nearestDistance: f32 = 0;

/** Four at a time: each body's first ten fields are loaded whole, and transposed into the columns. */
function describeFour(agent: Agent, first: i32): v128 {
  const slots = neighbourSlot();
  const a = changetype<usize>(bodyAt(slots[first]));
  const b = changetype<usize>(bodyAt(slots[first + 1]));
  const c = changetype<usize>(bodyAt(slots[first + 2]));
  const d = changetype<usize>(bodyAt(slots[first + 3]));
  let lowAB = f32x4.shuffle(v128.load(a), v128.load(b), 0, 4, 1, 5);
  let lowCD = f32x4.shuffle(v128.load(c), v128.load(d), 0, 4, 1, 5);
  let highAB = f32x4.shuffle(v128.load(a), v128.load(b), 2, 6, 3, 7);
  let highCD = f32x4.shuffle(v128.load(c), v128.load(d), 2, 6, 3, 7);
  neighbourX().setLanes(first, minus(firstHalves(lowAB, lowCD), splat(agent.motion.x)));
  neighbourZ().setLanes(first, minus(secondHalves(lowAB, lowCD), splat(agent.motion.z)));
  neighbourVelocityX().setLanes(first, firstHalves(highAB, highCD));
  neighbourVelocityZ().setLanes(first, secondHalves(highAB, highCD));

  lowAB = f32x4.shuffle(v128.load(a, 16), v128.load(b, 16), 0, 4, 1, 5);
  lowCD = f32x4.shuffle(v128.load(c, 16), v128.load(d, 16), 0, 4, 1, 5);
  highAB = f32x4.shuffle(v128.load(a, 16), v128.load(b, 16), 2, 6, 3, 7);
  highCD = f32x4.shuffle(v128.load(c, 16), v128.load(d, 16), 2, 6, 3, 7);
  neighbourIntentX().setLanes(first, firstHalves(lowAB, lowCD));
  neighbourIntentZ().setLanes(first, secondHalves(lowAB, lowCD));
  neighbourRadius().setLanes(first, firstHalves(highAB, highCD));
  const priorities = secondHalves(highAB, highCD);

  lowAB = f32x4.shuffle(v128.load(a, 32), v128.load(b, 32), 0, 4, 1, 5);
  lowCD = f32x4.shuffle(v128.load(c, 32), v128.load(d, 32), 0, 4, 1, 5);
  const traits = firstHalves(lowAB, lowCD);
  const zero = i32x4.splat(0);
  const ignoresAgent = i32x4.eq(v128.and(secondHalves(lowAB, lowCD), i32x4.splat(agent.settings.layers)), zero);
  const isPassive = v128.or(ignoresAgent, i32x4.eq(v128.and(traits, i32x4.splat(RECIPROCATES)), zero));
  neighbourShare().setLanes(
    first,
    choose(isPassive, splat(1), over(priorities, plus(priorities, splat(agent.settings.priority)))),
  );
  const x = neighbourX().lanes(first);
  const z = neighbourZ().lanes(first);
  const close = plus(neighbourRadius().lanes(first), splat((1 + CLOSE) * agent.settings.radius));
  return v128.or(traits, f32x4.gt(lengthSquared4(x, z), times(close, close)));
}

function describeNeighbours(agent: Agent, ownSlot: i32, count: i32): void {
  neighbourSlot().setLanes(count, i32x4.splat(ownSlot));
  let traits = i32x4.splat(-1);
  for (let first = 0; first < count; first += 4) traits = v128.and(traits, describeFour(agent, first));
  traits = v128.and(traits, i32x4.shuffle(traits, traits, 2, 3, 0, 1));
  commonTraits = i32x4.extract_lane(traits, 0) & i32x4.extract_lane(traits, 1);
  if ((count & 3) === 0) return;
  neighbourX().setLanes(count, splat(FAR_AWAY));
  neighbourZ().setLanes(count, splat(FAR_AWAY));
  neighbourVelocityX().setLanes(count, splat(0));
  neighbourVelocityZ().setLanes(count, splat(0));
  neighbourRadius().setLanes(count, splat(0));
  neighbourShare().setLanes(count, splat(1));
  neighbourIntentX().setLanes(count, splat(0));
  neighbourIntentZ().setLanes(count, splat(0));
}

function nearestNeighbourDistance(count: i32): f32 {
  let nearest = splat(FAR_AWAY);
  for (let first = 0; first < count; first += 4) {
    nearest = f32x4.pmin(nearest, lengthSquared4(neighbourX().lanes(first), neighbourZ().lanes(first)));
  }
  return sqrt<f32>(leastLane(nearest));
}

/** The tick before which a gap cannot close at the given speed. */
function tickOfClosing(gap: f32, speed: f32): i32 {
  return simulation().tick + (clamp(gap / (speed * simulation().timeStep + TINY), 0, 30) as i32);
}

/** A winding lane has people just beyond its walls, who are no concern. Those just round a bend are kept. */
function dropHidden(agent: Agent, count: i32): i32 {
  let kept = 0;
  for (let index = 0; index < count; index++) {
    const body = bodyAt(neighbourSlot()[index]);
    const isClose =
      length(body.x - agent.motion.x, body.z - agent.motion.z) < 2 * (agent.settings.radius + body.radius);
    if (isClose || freePart(agent, body.x - agent.motion.x, body.z - agent.motion.z) === 1)
      neighbourSlot()[kept++] = neighbourSlot()[index];
  }
  return kept;
}

/** The default model looks at fewer while it walks unhindered, which is most of the time. */
function neighboursWanted(agent: Agent, model: ModelHeader): i32 {
  const isUnhindered = model.kind === KIND_CALM && agent.conduct.progress > UNHINDERED;
  return isUnhindered ? (2 * model.maxNeighbours + 2) / 3 : model.maxNeighbours;
}

function perceiveNeighbours(agent: Agent, slot: i32, model: ModelHeader, self: View): void {
  const shared = simulation();
  // The range is between centres, so it grows by what the largest body has over this one.
  const range = model.neighbourRange * agent.scale + shared.largestRadius - agent.settings.radius;
  const heading: f32 = model.lookAhead > 0 ? length(agent.route.routeX, agent.route.routeZ) : 0;
  const lead: f32 = heading > 0 ? model.lookAhead * least(agent.senses.searchRadius, range) : 0;
  const perSpeed: f32 = heading > 0 ? lead / heading : 0;
  const x = agent.motion.x + perSpeed * agent.route.routeX;
  const z = agent.motion.z + perSpeed * agent.route.routeZ;
  const wanted = neighboursWanted(agent, model);
  let count =
    wanted > MAX_RANKED_NEIGHBOURS
      ? findAll(agent, slot, x, z, wanted, range, neighbourSlot())
      : findNearest(agent, slot, x, z, wanted, range, neighbourSlot());
  agent.senses.searchRadius = coveredRadius;
  if (agent.has(INSIDE_LANE)) count = dropHidden(agent, count);
  self.neighbourCount = count;
  describeNeighbours(agent, slot, count);
  nearestDistance = nearestNeighbourDistance(count);

  const gap = least(nearestDistance, coveredRadius - lead) - agent.settings.radius - shared.largestRadius;
  agent.senses.aloneUntil = agent.has(INSIDE_LANE) ? 0 : tickOfClosing(gap, 2 * shared.topSpeed);
  // Each body's share of the room around, as a gap: what is left of the personal space in a crush.
  const spacing: f32 = (1.8 * coveredRadius) / sqrt<f32>((count + 1) as f32) - 2 * agent.settings.radius;
  self.personalSpace =
    count < wanted ? agent.settings.personalSpace : clamp(SPARE_ROOM * spacing, 0, agent.settings.personalSpace);
}

function perceiveWalls(agent: Agent, model: ModelHeader, self: View): void {
  self.wallRadius = agent.wallRadius;
  self.wallCount = 0;
  if (!hasNavMesh() || simulation().tick < agent.senses.openUntil) return;
  const range = self.wallRadius + most(model.wallRange * agent.scale, agent.settings.maxSpeed * self.interval);
  // Looking a little farther than the model does lets an agent in the open skip the next few searches.
  const searchRange =
    range + (agent.conduct.lastThought === simulation().tick ? WALL_LOOKOUT * agent.settings.radius : 0);
  self.wallCount = collectWalls(
    agent.motion.polygon,
    agent.motion.x,
    agent.motion.z,
    agent.settings.filter,
    range,
    searchRange,
  );
  if (searchRange === range) return;
  agent.conduct.flags =
    (agent.conduct.flags & ~WALLS_AROUND) | (nearestWallSquared < searchRange * searchRange ? WALLS_AROUND : 0);
  agent.senses.openUntil = tickOfClosing(sqrt<f32>(nearestWallSquared) - range, agent.settings.maxSpeed);
}

export function perceive(agent: Agent, slot: i32, model: ModelHeader): View {
  const self = view();
  self.radius = agent.settings.radius;
  self.height = agent.settings.height;
  self.scale = agent.scale;
  self.speed = agent.settings.speed;
  self.maxSpeed = agent.settings.maxSpeed;
  self.velocityX = agent.motion.velocityX;
  self.velocityZ = agent.motion.velocityZ;
  self.preferredX = agent.route.routeX;
  self.preferredZ = agent.route.routeZ;
  self.targetDistance = agent.route.aimDistance;
  self.interval = (max(agent.conduct.nextDecision - simulation().tick, 1) as f32) * simulation().timeStep;
  self.memory0 = agent.conduct.memory0;
  self.memory1 = agent.conduct.memory1;
  self.memory2 = agent.conduct.memory2;
  self.memory3 = agent.conduct.memory3;
  self.randomState = scramble(agent.orders.serial ^ simulation().seed) + (simulation().tick as u32) * 0x632be5ab;
  perceiveNeighbours(agent, slot, model, self);
  perceiveWalls(agent, model, self);
  return self;
}
