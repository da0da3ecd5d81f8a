// The collision term of the velocity-space model's cost, for four candidates at a time.
import { choose, cross4, dot4, HUGE, lengthSquared4, minus, most, over, plus, splat, times } from '../core/math';
import { entryTime, Threats } from './threats';
import {
  neighbourRadius,
  neighbourShare,
  neighbourVelocityX,
  neighbourVelocityZ,
  neighbourX,
  neighbourZ,
  View,
  view,
  wallEndX,
  wallEndZ,
  wallStartX,
  wallStartZ,
} from './view';

/** @shared */
@unmanaged
export class VelocitySpaceParameters {
  maxThreats: f32;
  viewCosine: f32;
  imminentTime: f32;
  distantTime: f32;
  timeHorizon: f32;
  maxTurn: f32;
  usualTurn: f32;
  speedDeviation: f32;
  angleStep: f32;
  stepCosine: f32;
  stepSine: f32;
  speedStep: f32;
  turnWeight: f32;
  speedWeight: f32;
  deviationWeight: f32;
  collisionWeight: f32;
  contactWeight: f32;
  bystanders: f32;
  responseTime: f32;
  keepRight: f32;
  impatience: f32;
  leastPersonalSpace: f32;
}

/** Seconds within which touching a body or a wall costs extra. */
const CONTACT_TIME: f32 = 1;

/** Marks the neighbours whose personal space a candidate must respect: the threats that were kept, and bystanders. */
export function selectNeighbours(parameters: VelocitySpaceParameters, self: View, threats: Threats): void {
  for (let other = 0; other < self.neighbourCount; other++) {
    threats.order[other] = other;
    threats.selected[other] = parameters.bystanders > 0 && threats.timeOfNeighbour[other] > threats.horizon ? 1 : 0;
  }
  for (let threat = 0; threat < threats.count; threat++) threats.selected[threats.neighbour[threat]] = 1;
}

/** How far four unit directions run before a wall. One that is met beyond the target does not count. */
export function distanceToWalls(self: View, directionX: v128, directionZ: v128): v128 {
  let nearest = splat(HUGE);
  for (let wall = 0; wall < self.wallCount; wall++) {
    const startX = wallStartX().splat(wall);
    const startZ = wallStartZ().splat(wall);
    const endX = wallEndX().splat(wall);
    const endZ = wallEndZ().splat(wall);
    const startSide = cross4(startX, startZ, directionX, directionZ);
    const endSide = cross4(directionX, directionZ, endX, endZ);
    const approach = plus(startSide, endSide);
    const hits = v128.and(f32x4.ge(f32x4.pmin(startSide, endSide), splat(0)), f32x4.gt(approach, splat(0)));
    nearest = choose(hits, f32x4.pmin(nearest, over(cross4(startX, startZ, endX, endZ), approach)), nearest);
  }
  const free = f32x4.pmax(minus(nearest, splat(self.wallRadius)), splat(0));
  return choose(f32x4.lt(nearest, splat(self.targetDistance)), free, splat(HUGE));
}

/** When a point leaving the origin is out of the disc at (x, z), in which it starts. */
function exitTime(x: v128, z: v128, reach: v128, closingX: v128, closingZ: v128): v128 {
  const miss = cross4(x, z, closingX, closingZ);
  const speedSquared = lengthSquared4(closingX, closingZ);
  const root = f32x4.sqrt(minus(times(times(reach, reach), speedSquared), times(miss, miss)));
  return over(minus(times(reach, reach), lengthSquared4(x, z)), minus(root, dot4(x, z, closingX, closingZ)));
}

function imminence(time: v128): v128 {
  return f32x4.pmax(minus(splat(1), over(time, splat(CONTACT_TIME))), splat(0));
}

/**
 * The last term of equation 15 or, while escaping, of equation 18, plus the cost of each impact.
 * It is HUGE as soon as all four are known to exceed their allowance.
 */
export function risk(
  parameters: VelocitySpaceParameters,
  threats: Threats,
  candidateX: v128,
  candidateZ: v128,
  wallTime: v128,
  allowance: v128,
): v128 {
  const self = view();
  const changeX = minus(candidateX, splat(self.velocityX));
  const changeZ = minus(candidateZ, splat(self.velocityZ));
  let collision = wallTime;
  let impact = times(imminence(wallTime), f32x4.sqrt(lengthSquared4(candidateX, candidateZ)));
  let lastExit = splat(0);
  const longest = splat(parameters.timeHorizon);
  const affordable = times(longest, minus(splat(1), over(allowance, splat(parameters.collisionWeight))));
  const tooSoon = threats.overlapping ? splat(0) : f32x4.pmin(affordable, splat(threats.horizon));
  const hopeless = f32x4.le(allowance, splat(0));
  for (let place = 0; place < self.neighbourCount; place++) {
    const other = threats.order[place];
    let closingX = minus(candidateX, neighbourVelocityX().splat(other));
    let closingZ = minus(candidateZ, neighbourVelocityZ().splat(other));
    const share = neighbourShare()[other];
    if (share < 0.5) {
      // With the right of way, the agent counts on the other to add to each change that it makes.
      const added = splat(0.5 / most(share, 0.005) - 1);
      closingX = plus(closingX, times(changeX, added));
      closingZ = plus(closingZ, times(changeZ, added));
    }
    const x = neighbourX().splat(other);
    const z = neighbourZ().splat(other);
    const reach = threats.reach.splat(other);
    if (threats.timeOfNeighbour[other] < 0) {
      const space = splat(self.radius + neighbourRadius()[other] + self.personalSpace);
      lastExit = f32x4.pmax(lastExit, exitTime(x, z, space, closingX, closingZ));
      continue;
    }
    const time = entryTime(x, z, reach, closingX, closingZ);
    if (threats.selected[other]) collision = f32x4.pmin(collision, time);
    if (i32x4.all_true(v128.or(hopeless, f32x4.lt(collision, tooSoon)))) {
      // Whoever blocks these candidates is likely to block the next.
      threats.order[place] = threats.order[0];
      threats.order[0] = other;
      return splat(HUGE);
    }
    if (v128.any_true(f32x4.lt(time, splat(CONTACT_TIME)))) {
      const bodies = splat(self.radius + neighbourRadius()[other]);
      const approach = over(dot4(x, z, closingX, closingZ), f32x4.sqrt(lengthSquared4(x, z)));
      impact = plus(impact, times(imminence(entryTime(x, z, bodies, closingX, closingZ)), approach));
    }
  }
  const nearness = v128.and(minus(splat(1), over(collision, longest)), f32x4.le(collision, splat(threats.horizon)));
  const urgency = threats.overlapping ? f32x4.pmin(over(lastExit, longest), splat(1)) : nearness;

  return dot4(urgency, impact, splat(parameters.collisionWeight), splat(parameters.contactWeight / self.maxSpeed));
}
