// A moving obstacle pushes those whom it reaches, over the navmesh like any step.
import { PHYSICS_DRIVEN } from '../constants';
import { dot, least, length, most } from '../core/math';
import { heightAt } from '../navmesh/mesh';
import { Mover } from '../navmesh/mover';
import { moverNear } from '../neighbours/movers';
import { forgetWalls } from '../neighbours/perceive';
import { Agent, wake } from '../state/agent';
import { simulation } from '../state/simulation';
import { enterPolygon } from './placement';
import { slide, slidPolygon, slidX, slidZ } from './slide';

/** One who has got inside comes out at its own pace, or this many times as fast as the obstacle. */
const CATCHING_UP: f32 = 1.1;

/** Returns how far the walls let it go along the unit vector. The game's physics is only told the velocity. */
function shove(agent: Agent, x: f32, z: f32, distance: f32): f32 {
  const motion = agent.motion;
  slide(agent, x * distance, z * distance);
  const gained = dot(slidX - motion.x, slidZ - motion.z, x, z);
  motion.velocityX += (slidX - motion.x) / simulation().timeStep;
  motion.velocityZ += (slidZ - motion.z) / simulation().timeStep;
  if (agent.has(PHYSICS_DRIVEN)) return gained;
  motion.x = slidX;
  motion.y = heightAt(slidPolygon, slidX, slidZ);
  motion.z = slidZ;
  enterPolygon(agent, slidPolygon);
  return gained;
}

/**
 * The push is away from the side that the agent was on a tick ago, so that a thin, fast obstacle does not come out behind
 * it. One who is pressed against a wall is squeezed toward the nearer end of that side.
 */
function push(agent: Agent, mover: Mover, fromX: f32, fromZ: f32): void {
  const motion = agent.motion;
  const lastX = (fromX - mover.lastX) * mover.lastCosine - (fromZ - mover.lastZ) * mover.lastSine;
  const lastZ = (fromX - mover.lastX) * mover.lastSine + (fromZ - mover.lastZ) * mover.lastCosine;
  const x = mover.alongX(motion.x - mover.x, motion.z - mover.z);
  const z = mover.alongZ(motion.x - mover.x, motion.z - mover.z);
  const outwardX = mover.outwardX(lastX, lastZ);
  const outwardZ = mover.outwardZ(lastX, lastZ);
  const wallRadius = agent.gait.wallRadius;
  const depth = mover.extentAlong(outwardX, outwardZ) + wallRadius - dot(x, z, outwardX, outwardZ);
  if (depth <= 0 || mover.stepsUntil(lastX, lastZ, x - lastX, z - lastZ, wallRadius) > 1) return;

  const awayX = mover.worldX(outwardX, outwardZ);
  const awayZ = mover.worldZ(outwardX, outwardZ);
  const speed = length(mover.velocityXAt(motion.z), mover.velocityZAt(motion.x)) * simulation().timeStep;
  const fastest = most(CATCHING_UP * speed, agent.gait.pace * simulation().timeStep);
  const distance = least(depth, fastest - dot(motion.x - fromX, motion.z - fromZ, awayX, awayZ));
  if (distance <= 0) return;
  const lacking = distance - shove(agent, awayX, awayZ, distance);
  const hand = copysign<f32>(1, dot(x, z, -outwardZ, outwardX));
  if (lacking > distance / 2) shove(agent, -awayZ * hand, awayX * hand, least(lacking, speed));
  forgetWalls(agent);
  wake(agent.orders.entity);
}

/** For an agent that has made its own step of this tick, from the given point. */
export function yieldToMovers(agent: Agent, fromX: f32, fromZ: f32): void {
  for (let place = 0, mover = moverNear(agent.index, 0); mover; mover = moverNear(agent.index, ++place))
    push(agent, mover, fromX, fromZ);
}
