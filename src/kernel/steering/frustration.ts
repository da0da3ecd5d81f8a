// The one measure of being held up; tuning.ts lists what it leads to. It is judged by displacement along the way that
// the agent means to go, since one that jitters on the spot has speed.
import { BACKING, MAKING_WAY, SIGNAL_STUCK, STEERED, WAITING } from '../constants';
import { clamp, dot, least, lengthSquared, most } from '../core/math';
import { Agent, signal } from '../state/agent';
import { simulation } from '../state/simulation';
import { HELD, PATIENT, QUEUE_WAY, RELIEF, RESTLESS, STUCK } from '../tuning';
import { Encounter, Situation } from './situation';

/** However quick the agent, `stuck` takes this long. */
const STUCK_SECONDS: f32 = 20;
/** In strides. Ground that was lost beyond this is forgiven. */
const MOST_LOST_GROUND: f32 = 16;

export function calmDown(agent: Agent): void {
  const conduct = agent.conduct;
  conduct.frustration = conduct.lostGround = 0;
  conduct.hasToldStuck = 0;
  conduct.thoughtX = agent.motion.x;
  conduct.thoughtZ = agent.motion.z;
}

/** Word that a queue moves is passed back along it. */
export function noteQueue(situation: Situation, other: Encounter): void {
  if (other.agreement <= QUEUE_WAY || other.ahead <= 0) return;
  situation.queueFrustration = least(situation.queueFrustration, other.body.frustration);
}

/** The part of a velocity that it has made since its last thought, from -1 to 1. */
function progressAlong(agent: Agent, x: f32, z: f32, seconds: f32): f32 {
  const wanted = lengthSquared(x, z) * seconds;
  const gained = dot(agent.motion.x - agent.conduct.thoughtX, agent.motion.z - agent.conduct.thoughtZ, x, z);
  return wanted === 0 ? 1 : clamp(gained / wanted, -1, 1);
}

/** Only new ground brings relief, so stepping to and fro brings none. One who makes way minds only if it cannot. */
function takeStock(agent: Agent, seconds: f32, beats: f32): void {
  const conduct = agent.conduct;
  const progress = progressAlong(agent, agent.route.routeX, agent.route.routeZ, seconds);
  const success = agent.is(MAKING_WAY) ? progressAlong(agent, conduct.intentX, conduct.intentZ, seconds) : progress;
  const backsOff = agent.is(BACKING) && conduct.reach > 0 && success > 0.5;
  if (backsOff || !agent.is(MAKING_WAY)) conduct.unhinderedAt = simulation().tick;
  const newGround = progress * beats - conduct.lostGround;
  conduct.lostGround = clamp(-newGround, 0, MOST_LOST_GROUND);
  const frustration = conduct.frustration + (1 - most(success, 0)) * beats;
  conduct.frustration = frustration / (1 + most(newGround, 0) / RELIEF);
}

/** Returns the beats since its last thought. */
export function updateFrustration(agent: Agent): f32 {
  const conduct = agent.conduct;
  const ticks = (simulation().tick - conduct.thoughtAt) as f32;
  const seconds = least(ticks * simulation().timeStep, 4 * agent.schedule.interval);
  const beats = seconds / agent.gait.beat;
  takeStock(agent, seconds, beats);
  // Steering into a wall is the game's choice.
  if (agent.has(STEERED)) conduct.frustration = least(conduct.frustration, RESTLESS);
  conduct.thoughtX = agent.motion.x;
  conduct.thoughtZ = agent.motion.z;
  return beats;
}

/** A queue that moves somewhere ahead keeps everyone in it patient. */
export function bePatient(agent: Agent, situation: Situation, beats: f32): void {
  const waitsFor = agent.is(WAITING) ? agent.advice.frustrationAhead : situation.queueFrustration;
  const ahead = least(situation.queueFrustration, waitsFor);
  agent.conduct.frustration = least(agent.conduct.frustration, most(ahead + beats, PATIENT));
}

export function reportIfStuck(agent: Agent): void {
  const conduct = agent.conduct;
  if (conduct.frustration < HELD) conduct.hasToldStuck = 0;
  if (conduct.frustration <= STUCK || conduct.hasToldStuck || !agent.isTravelling) return;
  if (conduct.frustration * agent.gait.beat <= STUCK_SECONDS) return;
  conduct.hasToldStuck = 1;
  signal(agent, SIGNAL_STUCK);
}
