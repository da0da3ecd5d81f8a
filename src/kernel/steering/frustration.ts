// The one measure of being held up; tuning.ts lists what it leads to. It is judged by displacement along the way that
// the agent means to go, since one that jitters on the spot has speed.
import { GOING_ROUND, MAKING_WAY, SIGNAL_STUCK, STEERED, WAITING } from '../constants';
import { clamp, dot, least, length, most } from '../core/math';
import { Agent, signal } from '../state/agent';
import { simulation } from '../state/simulation';
import { HELD, PATIENT, RELIEF, RESTLESS, STUCK } from '../tuning';
import { Encounter, Situation } from './situation';

/** However quick the agent, `stuck` takes this long. */
const STUCK_SECONDS: f32 = 20;
/** It can always get over this much within a few steps. */
const MOST_FRUSTRATION: f32 = 1000;

export function calmDown(agent: Agent): void {
  const conduct = agent.conduct;
  conduct.frustration = 0;
  conduct.hasToldStuck = 0;
  conduct.thoughtX = agent.motion.x;
  conduct.thoughtZ = agent.motion.z;
}

/** Word that a queue moves is passed back along it. */
export function noteQueue(situation: Situation, other: Encounter): void {
  if (other.agreement <= 0 || other.ahead <= 0) return;
  situation.queueFrustration = least(situation.queueFrustration, other.body.frustration);
}

/** The part of the wanted speed that it has made since its last thought, from -1 to 1. */
function progressOf(agent: Agent, seconds: f32): f32 {
  const conduct = agent.conduct;
  const makesWay = agent.is(MAKING_WAY);
  const x = makesWay ? conduct.intentX : agent.route.routeX;
  const z = makesWay ? conduct.intentZ : agent.route.routeZ;
  const wanted = length(x, z) * length(x, z) * seconds;
  if (wanted === 0) return 1;
  const gained = dot(agent.motion.x - conduct.thoughtX, agent.motion.z - conduct.thoughtZ, x, z);
  return clamp(gained / wanted, makesWay || agent.is(GOING_ROUND | WAITING) ? 0 : -1, 1);
}

/** Lost ground undoes exactly what gaining it did, so stepping to and fro brings no relief. Nor does making way. */
function afterProgress(agent: Agent, progress: f32, beats: f32): f32 {
  const relief: f32 = agent.is(MAKING_WAY) ? 0 : (progress * beats) / RELIEF;
  const frustration = agent.conduct.frustration + (1 - most(progress, 0)) * beats;
  return least(relief > 0 ? frustration / (1 + relief) : frustration * (1 - relief), MOST_FRUSTRATION);
}

/** Returns the beats since its last thought. */
export function updateFrustration(agent: Agent): f32 {
  const conduct = agent.conduct;
  const ticks = (simulation().tick - conduct.thoughtAt) as f32;
  const seconds = least(ticks * simulation().timeStep, 4 * agent.schedule.interval);
  const beats = seconds / agent.gait.beat;
  conduct.frustration = afterProgress(agent, progressOf(agent, seconds), beats);
  // Steering into a wall is the game's choice.
  if (agent.has(STEERED)) conduct.frustration = least(conduct.frustration, RESTLESS);
  conduct.thoughtAt = simulation().tick;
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
