// Fills this thread's view with what one agent perceives.
import {
  neighbourIntentX,
  neighbourIntentZ,
  neighbourRadius,
  neighbourRank,
  neighbourShare,
  neighbourIndex,
  neighbourVelocityX,
  neighbourVelocityZ,
  neighbourX,
  neighbourZ,
  View,
  view,
} from '../avoidance/view';
import { MAX_RANKED_NEIGHBOURS, STEERED } from '../constants';
import {
  firstHalves,
  secondHalves,
  times,
  choose,
  cross,
  dot,
  minus,
  over,
  plus,
  least,
  length,
  lengthSquared4,
  leastLane,
  most,
  scramble,
  splat,
} from '../core/math';

import { collectWalls, nearestWallSquared } from '../navmesh/walls';
import { freePart } from '../routes/sight';
import { Agent } from '../state/agent';
import { ModelHeader } from '../state/model';
import { NO_PASSAGE } from '../state/passage';
import { hasNavMesh, simulation } from '../state/simulation';
import { ON_COURSE, TROUBLE_GAP, WALL_LOOKOUT } from '../tuning';
import { bodyAt, RECIPROCATES } from './bodies';
import { findAll, findNearest } from './search';

const FAR_AWAY: f32 = 1e9;

/** A person's time to stop, in beats. One that is quicker than this has less inertia. */
const USUAL_STOP: f32 = 0.8;

/** Four at a time: each body's first twelve fields are loaded whole, and transposed into the columns. */
function describeFour(agent: Agent, first: i32): v128 {
  const indices = neighbourIndex();
  const a = changetype<usize>(bodyAt(indices[first]));
  const b = changetype<usize>(bodyAt(indices[first + 1]));
  const c = changetype<usize>(bodyAt(indices[first + 2]));
  const d = changetype<usize>(bodyAt(indices[first + 3]));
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
  highAB = f32x4.shuffle(v128.load(a, 32), v128.load(b, 32), 2, 6, 3, 7);
  highCD = f32x4.shuffle(v128.load(c, 32), v128.load(d, 32), 2, 6, 3, 7);
  neighbourRank().setLanes(first, firstHalves(highAB, highCD));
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
  const close = plus(neighbourRadius().lanes(first), splat(agent.radius + TROUBLE_GAP * agent.gait.stride));
  return v128.or(traits, f32x4.gt(lengthSquared4(x, z), times(close, close)));
}

function describeNeighbours(agent: Agent, ownIndex: i32, count: i32): void {
  neighbourIndex().setLanes(count, i32x4.splat(ownIndex));
  let traits = i32x4.splat(-1);
  for (let first = 0; first < count; first += 4) traits = v128.and(traits, describeFour(agent, first));
  traits = v128.and(traits, i32x4.shuffle(traits, traits, 2, 3, 0, 1));
  view().commonTraits = i32x4.extract_lane(traits, 0) & i32x4.extract_lane(traits, 1);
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

function nearestGap(agent: Agent, count: i32): f32 {
  let nearest = splat(FAR_AWAY);
  for (let first = 0; first < count; first += 4) {
    const distance = f32x4.sqrt(lengthSquared4(neighbourX().lanes(first), neighbourZ().lanes(first)));
    nearest = f32x4.pmin(nearest, minus(distance, neighbourRadius().lanes(first)));
  }
  return leastLane(nearest) - agent.radius;
}

/** A winding lane has people just beyond its walls, who are no concern. Those just round a bend are kept. */
function dropHidden(agent: Agent, count: i32): i32 {
  let kept = 0;
  for (let index = 0; index < count; index++) {
    const body = bodyAt(neighbourIndex()[index]);
    const isClose =
      length(body.x - agent.motion.x, body.z - agent.motion.z) < 2 * (agent.settings.radius + body.radius);
    if (isClose || freePart(agent, body.x - agent.motion.x, body.z - agent.motion.z) === 1)
      neighbourIndex()[kept++] = neighbourIndex()[index];
  }
  return kept;
}

function perceiveNeighbours(agent: Agent, ownIndex: i32, model: ModelHeader, self: View): void {
  const senses = agent.senses;
  // One that is slow to brake looks farther.
  const range = model.neighbourRange * self.scale * (agent.gait.stride / self.radius);
  const heading: f32 = model.lookAhead > 0 ? length(self.preferredX, self.preferredZ) : 0;
  const lead: f32 = heading > 0 ? model.lookAhead * least(senses.searchRadius, range) : 0;
  const perSpeed: f32 = heading > 0 ? lead / heading : 0;
  const x = agent.motion.x + perSpeed * self.preferredX;
  const z = agent.motion.z + perSpeed * self.preferredZ;
  const wanted = model.neighboursAt(agent.conduct.frustration);
  let count =
    wanted > MAX_RANKED_NEIGHBOURS
      ? findAll(agent, ownIndex, x, z, wanted, range, neighbourIndex())
      : findNearest(agent, ownIndex, x, z, wanted, range, neighbourIndex());
  if (agent.passage.isInSingleLane) count = dropHidden(agent, count);
  self.neighbourCount = count;
  describeNeighbours(agent, ownIndex, count);
  self.nearestGap = nearestGap(agent, count);
}

/** Whether it walks freely along its route, which is known to be clear. */
function isOnCourse(agent: Agent): bool {
  const motion = agent.motion;
  const route = agent.route;
  const astray = abs(cross(motion.velocityX, motion.velocityZ, route.routeX, route.routeZ));
  return (
    agent.conduct.isCarefree !== 0 &&
    astray < ON_COURSE * dot(motion.velocityX, motion.velocityZ, route.routeX, route.routeZ)
  );
}

/** Looking farther than the model does lets an agent in the open skip the next few searches. */
function perceiveWalls(agent: Agent, model: ModelHeader, self: View): void {
  const motion = agent.motion;
  const senses = agent.senses;
  const modelRange = model.wallRange * self.scale * (agent.gait.stride / self.radius);
  self.wallRadius = agent.gait.wallRadius;
  self.meshRadius = simulation().meshRadius;
  self.wallCount = 0;
  const range = self.wallRadius + most(modelRange, self.maxSpeed * self.interval);
  if (!hasNavMesh() || length(motion.x - senses.openX, motion.z - senses.openZ) + range < senses.openRadius) return;
  if (model.trustsRoute && isOnCourse(agent)) return;
  const searchRange = range + WALL_LOOKOUT * self.radius;
  self.wallCount = collectWalls(motion.polygon, motion.x, motion.z, agent.settings.filter, range, searchRange);
  senses.openX = motion.x;
  senses.openZ = motion.z;
  senses.openRadius = sqrt<f32>(nearestWallSquared);
}

function perceiveDoor(agent: Agent, self: View): void {
  const passage = agent.passage;
  const isAhead = f32(passage.kind !== NO_PASSAGE);
  self.doorX = passage.doorX - agent.motion.x;
  self.doorZ = passage.doorZ - agent.motion.z;
  self.doorRightX = isAhead * passage.doorRightX;
  self.doorRightZ = isAhead * passage.doorRightZ;
}

function describeSelf(agent: Agent, self: View): void {
  const settings = agent.settings;
  const conduct = agent.conduct;
  const route = agent.route;
  const tick = simulation().tick;
  self.radius = settings.radius;
  self.height = settings.height;
  self.scale = agent.scale;
  self.speed = settings.speed;
  self.maxSpeed = settings.maxSpeed;
  self.beat = agent.gait.beat;
  self.inertia = agent.has(STEERED) ? 0 : least(agent.gait.pace / (settings.acceleration * USUAL_STOP * self.beat), 1);
  self.velocityX = agent.motion.velocityX;
  self.velocityZ = agent.motion.velocityZ;
  self.preferredX = route.routeX;
  self.preferredZ = route.routeZ;
  self.targetDistance = route.aimDistance;
  self.interval = (max(agent.schedule.nextDecision - tick, 1) as f32) * simulation().timeStep;
  self.memory0 = conduct.memory0;
  self.memory1 = conduct.memory1;
  self.memory2 = conduct.memory2;
  self.memory3 = conduct.memory3;
  self.randomState = scramble(agent.orders.serial ^ simulation().seed) + (tick as u32) * 0x632be5ab;
}

export function perceive(agent: Agent, ownIndex: i32, model: ModelHeader): View {
  const self = view();
  describeSelf(agent, self);
  perceiveNeighbours(agent, ownIndex, model, self);
  perceiveWalls(agent, model, self);
  if (model.hasManners) perceiveDoor(agent, self);
  return self;
}

/** For an agent that may have a wall nearer than it last saw. */
export function forgetWalls(agent: Agent): void {
  agent.senses.openRadius = 0;
}
