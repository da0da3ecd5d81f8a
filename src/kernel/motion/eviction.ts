// Walking back to the navmesh: out of an obstacle, leg by leg, or in from an edge that has moved.
import { EVICTED, GROUNDLESS, SEEKS_WAY_OUT, SHUT_IN, SIGNAL_GROUNDLESS, SIGNAL_SHUT_IN } from '../constants';
import { length } from '../core/math';
import { foundX, foundY, foundZ, locate, UNCUT } from '../navmesh/locate';
import { Agent, agentAt, signal } from '../state/agent';
import { simulation } from '../state/simulation';
import { onCovered } from '../steering/modes';
import { glide } from './gliding';
import { carryTo, enterPolygon, halt, place, setPlight, toleranceOf } from './placement';

/** Even one who is paused, or has no speed, cannot stay inside an obstacle. */
function speedOf(agent: Agent): f32 {
  return agent.gait.pace > 0 ? agent.gait.pace : 2 * agent.radius;
}

/** One who is less than a step from the navmesh is moved there, and goes on with what it was doing. */
function nudge(agent: Agent, x: f32, y: f32, z: f32): bool {
  const step = speedOf(agent) * simulation().timeStep;
  if (agent.is(EVICTED) || length(x - agent.motion.x, z - agent.motion.z) > step) return false;
  const polygon = locate(x, y, z, 0, toleranceOf(agent));
  if (polygon < 0) return false;
  enterPolygon(agent, polygon);
  carryTo(agent, foundX, foundY, foundZ, true);
  return true;
}

export function sendToRefuge(index: i32, x: f32, y: f32, z: f32): void {
  const agent = agentAt(index);
  setPlight(agent, 0);
  if (nudge(agent, x, y, z)) return;
  agent.motion.refugeX = x;
  agent.motion.refugeY = y;
  agent.motion.refugeZ = z;
  onCovered(agent);
}

/** It stays where it is until the navmesh changes or the game moves it. */
export function strand(index: i32, plight: i32): void {
  setPlight(agentAt(index), plight);
  onCovered(agentAt(index));
}

/** Takes the floor's height, and notes the baked polygon from which the next leg would be looked for. */
function keepToFloor(agent: Agent): void {
  const motion = agent.motion;
  const base = locate(motion.x, motion.y, motion.z, UNCUT, toleranceOf(agent));
  if (base < 0) return;
  enterPolygon(agent, base);
  motion.y = foundY;
}

function wait(agent: Agent): void {
  const motion = agent.motion;
  halt(agent);
  if (motion.plight === SEEKS_WAY_OUT || motion.plight === motion.toldPlight) return;
  motion.toldPlight = motion.plight;
  signal(agent, motion.plight === SHUT_IN ? SIGNAL_SHUT_IN : SIGNAL_GROUNDLESS);
}

export function leaveObstacle(agent: Agent): void {
  const motion = agent.motion;
  if (motion.plight !== 0) return wait(agent);
  if (glide(agent, motion.refugeX, motion.refugeY, motion.refugeZ, speedOf(agent))) {
    if (place(agent, motion.refugeX, motion.refugeY, motion.refugeZ, toleranceOf(agent))) return;
    carryTo(agent, motion.refugeX, motion.refugeY, motion.refugeZ, true);
    setPlight(agent, SEEKS_WAY_OUT);
  }
  keepToFloor(agent);
}

/** The first agent from `first` on that is under an obstacle, or -1. */
export function nextCovered(first: i32): i32 {
  for (let index = first; index < simulation().agentCount; index++) {
    const plight = agentAt(index).motion.plight;
    if (plight === SEEKS_WAY_OUT || (plight !== GROUNDLESS && agentAt(index).is(EVICTED))) return index;
  }
  return -1;
}
