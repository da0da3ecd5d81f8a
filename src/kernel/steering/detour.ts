// Walking along a row of bodies that will not move, until the way is clear.
import { View } from '../avoidance/view';
import { SIGNAL_REPLAN } from '../constants';
import { length } from '../core/math';
import { IMMOVABLE } from '../neighbours/bodies';
import { freePart } from '../routes/sight';
import { Agent, AVOIDS_JAMS, RECONSIDERING } from '../state/agent';
import { simulation, ticksIn } from '../state/simulation';
import { freeDistance } from './nearby';

// A sixteenth of a turn.
const STEP_COSINE: f32 = 0.9238795;
const STEP_SINE: f32 = 0.3826834;
const START_AFTER_SECONDS: f32 = 0.3;
/** In radii. */
const LOOK_AHEAD: f32 = 4;
const MARGIN: f32 = 0.15;

export let turnedX: f32 = 0;
export let turnedZ: f32 = 0;

/**
 * Turns a unit vector to one side until no neighbour with `traits` is within `look` along it. Returns the number of
 * sixteenths of a turn, and leaves the vector in `turned`.
 */
export function turnClear(self: View, x: f32, z: f32, side: f32, look: f32, traits: i32): i32 {
  let steps = 0;
  for (; steps < 12 && freeDistance(self, x, z, MARGIN * self.radius, traits) < look; steps++) {
    const nextX = x * STEP_COSINE - z * STEP_SINE * side;
    z = x * STEP_SINE * side + z * STEP_COSINE;
    x = nextX;
  }
  turnedX = x;
  turnedZ = z;
  return steps;
}

/** A wall closes this side. The agent tries the other, and asks whether another route is better by now. */
function turnBack(agent: Agent): void {
  agent.conduct.detourSide = -agent.conduct.detourSide;
  if (simulation().tick < agent.conduct.patientUntil) return;
  agent.conduct.patientUntil = simulation().tick + ticksIn(1);
  agent.conduct.failedDetours++;
  agent.raise(AVOIDS_JAMS | RECONSIDERING);
  agent.conduct.signals |= SIGNAL_REPLAN;
}

/** Replaces the preferred velocity while the agent is on a detour, and says whether it is. */
export function detour(agent: Agent, self: View): bool {
  if (agent.conduct.detourSide === 0 && agent.conduct.secondsBlocked < START_AFTER_SECONDS) return false;
  const speed = length(self.preferredX, self.preferredZ);
  if (speed === 0) return false;
  const margin = MARGIN * agent.settings.radius;
  let x = self.preferredX / speed;
  let z = self.preferredZ / speed;
  // Once on its way, the agent looks as far as it can: the mouth of a pocket is not the end of the detour.
  const look = (agent.conduct.detourSide === 0 ? LOOK_AHEAD : 4 * LOOK_AHEAD) * agent.settings.radius;
  if (freeDistance(self, x, z, margin, IMMOVABLE) >= min(look, self.targetDistance)) {
    agent.conduct.detourSide = 0;
    return false;
  }
  if (agent.conduct.detourSide === 0) agent.conduct.detourSide = agent.noise(simulation().tick) < 0.5 ? 1 : -1;
  turnClear(self, x, z, agent.conduct.detourSide, look, IMMOVABLE);
  x = turnedX;
  z = turnedZ;
  const feeler = agent.wallRadius + agent.settings.radius;
  if (freePart(agent, x * feeler, z * feeler) < 1) turnBack(agent);
  self.preferredX = x * speed;
  self.preferredZ = z * speed;
  self.targetDistance = LOOK_AHEAD * agent.settings.radius;
  return true;
}
