// The avoid stage: perceive, mind one's manners, let the model choose.
import { SHUFFLE } from '../avoidance/calm';
import { decide } from '../avoidance/decide';
import { applyDensityFilter } from '../avoidance/density-filter';
import { View, view } from '../avoidance/view';
import { HELP_CONTACTS, HELP_EASING, HELP_UNSTICKING, KIND_CALM, KIND_SCRIPT, PHYSICS_DRIVEN } from '../constants';
import { clamp, least, length, lengthSquared, most, TINY } from '../core/math';
import { perceive } from '../neighbours/perceive';
import { scheduleSleep } from '../routes/follow';
import {
  Agent,
  AWAITING_LANE,
  agentAt,
  clearAgent,
  copyAgent,
  spareAgent,
  BACKING,
  CAREFREE,
  DECIDING,
  EVICTED,
  THINKING,
  TRAVELLING,
  UNMODELLED,
  YIELDING,
} from '../state/agent';
import { ModelHeader, modelAt } from '../state/model';
import { helps, simulation } from '../state/simulation';
import { BUFFER, defer } from './deference';
import { fidget } from './fidget';
import { announceIntent, isInTouch, mindManners } from './manners';
import { forgetNearby, isAnyoneWithin, listNearby } from './nearby';

const EASING_SECONDS: f32 = 0.15;
/** A model that changes its answer by more than this part of the speed is asked again soon. */
const NOTABLE_CHANGE: f32 = 0.15;
/** Most models are too wary to squeeze past anyone. When that has stopped a queue this long, an agent edges on regardless. */
const EDGE_ON_SECONDS: f32 = 0.6;
const EDGE_ON_PACE: f32 = 0.4;

/** Turns and speeds up gradually. Slowing is at once, and so is turning to a point that is close. */
function easePreferred(agent: Agent, self: View): void {
  const wanted = length(self.preferredX, self.preferredZ);
  const seconds = least(EASING_SECONDS, (0.4 * self.targetDistance) / (wanted + TINY));
  const part = self.interval / most(seconds, self.interval);
  const x = agent.conduct.preferredX + (self.preferredX - agent.conduct.preferredX) * part;
  const z = agent.conduct.preferredZ + (self.preferredZ - agent.conduct.preferredZ) * part;
  const shrink = least(wanted / (length(x, z) + TINY), 1);
  self.preferredX = x * shrink;
  self.preferredZ = z * shrink;
}

function sleepIfStill(agent: Agent): void {
  const busy = agent.has(TRAVELLING | YIELDING | EVICTED) || agent.isWalker || agent.is(PHYSICS_DRIVEN);
  const moves =
    agent.motion.velocityX !== 0 ||
    agent.motion.velocityZ !== 0 ||
    agent.conduct.chosenX !== 0 ||
    agent.conduct.chosenZ !== 0;
  if (!busy && !moves) scheduleSleep(agent);
}

function holdStill(agent: Agent): void {
  agent.lower(YIELDING);
  agent.raise(UNMODELLED);
  agent.conduct.intentX = agent.conduct.intentZ = agent.conduct.reach = 0;
  agent.conduct.chosenX = agent.conduct.chosenZ = agent.conduct.preferredX = agent.conduct.preferredZ = 0;
  sleepIfStill(agent);
}

/** Standing, waiting and making way are the same for every model, so none is asked. */
function moveWithoutModel(agent: Agent, self: View): void {
  self.chosenX = agent.conduct.preferredX = self.preferredX;
  self.chosenZ = agent.conduct.preferredZ = self.preferredZ;
  defer(agent, self);
  const limit = most(
    length(self.preferredX, self.preferredZ),
    agent.isWalker ? SHUFFLE * agent.settings.speed : agent.settings.speed,
  );
  const shrink = least(limit / (length(self.chosenX, self.chosenZ) + TINY), 1);
  agent.conduct.chosenX = self.chosenX * shrink;
  agent.conduct.chosenZ = self.chosenZ * shrink;
  agent.raise(UNMODELLED);
  const overlaps = helps(HELP_CONTACTS) && isAnyoneWithin(self, 0.98);
  if (!overlaps) sleepIfStill(agent);
}

/** Returns whether the model is needed. */
function think(agent: Agent, self: View): bool {
  if (helps(HELP_UNSTICKING)) mindManners(agent, self);
  announceIntent(agent, self);
  if (!helps(HELP_UNSTICKING)) return true;
  const stands = self.preferredX === 0 && self.preferredZ === 0;
  if (!agent.has(AWAITING_LANE) && !fidget(agent, self) && !agent.has(YIELDING) && !stands) return true;
  moveWithoutModel(agent, self);
  return false;
}

/** Between two thoughts, the model is asked for what the last one wanted. */
function recallThought(agent: Agent, self: View): void {
  self.preferredX = agent.conduct.intentX;
  self.preferredZ = agent.conduct.intentZ;
  if (isInTouch(agent)) listNearby(agent, self, BUFFER * agent.settings.radius);
  else forgetNearby();
}

function briefModel(agent: Agent, self: View, model: ModelHeader): void {
  self.easeX = agent.conduct.easeX;
  self.easeZ = agent.conduct.easeZ;
  // Comfort is the first thing that one who is held up gives up.
  if (helps(HELP_UNSTICKING)) self.personalSpace *= clamp(1.5 * agent.conduct.progress, 0, 1);
  if (model.filtered) applyDensityFilter(model.filterParameters);
  self.chosenX = self.preferredX;
  self.chosenZ = self.preferredZ;
}

/** Fills the view. Returns false if there is nothing for the model to decide. */
function prepare(agent: Agent, slot: i32, model: ModelHeader): bool {
  const thinks = agent.has(THINKING);
  agent.lower(DECIDING | THINKING | (thinks ? BACKING | UNMODELLED : 0));
  if (thinks) agent.conduct.shownClaim = agent.conduct.shownHops = 0;
  if (agent.isImmovable || agent.has(EVICTED)) holdStill(agent);
  if (agent.has(UNMODELLED)) return false;

  const self = perceive(agent, slot, model);
  if (!thinks) recallThought(agent, self);
  else if (!think(agent, self)) return false;
  if (helps(HELP_EASING)) easePreferred(agent, self);
  agent.conduct.preferredX = self.preferredX;
  agent.conduct.preferredZ = self.preferredZ;
  if (helps(HELP_UNSTICKING) && model.kind === KIND_CALM) defer(agent, self);
  briefModel(agent, self, model);
  return true;
}

function commit(agent: Agent, model: ModelHeader): void {
  const self = view();
  if (helps(HELP_UNSTICKING) && model.kind !== KIND_CALM) {
    if (agent.conduct.secondsQueueStill > EDGE_ON_SECONDS && agent.conduct.secondsBlocked > 0) {
      self.chosenX = EDGE_ON_PACE * self.preferredX;
      self.chosenZ = EDGE_ON_PACE * self.preferredZ;
    }
    defer(agent, self);
  }
  const notable = NOTABLE_CHANGE * agent.settings.speed;
  if (lengthSquared(self.chosenX - agent.conduct.chosenX, self.chosenZ - agent.conduct.chosenZ) > notable * notable)
    agent.lower(CAREFREE);
  const speed = length(self.chosenX, self.chosenZ);
  const shrink = least(agent.settings.maxSpeed / (speed + TINY), 1);
  agent.conduct.chosenX = isFinite(speed) ? self.chosenX * shrink : 0;
  agent.conduct.chosenZ = isFinite(speed) ? self.chosenZ * shrink : 0;
  agent.conduct.memory0 = self.memory0;
  agent.conduct.memory1 = self.memory1;
  agent.conduct.memory2 = self.memory2;
  agent.conduct.memory3 = self.memory3;
}

export function avoid(index: i32): void {
  const agent = agentAt(index);
  if (!agent.has(DECIDING)) return;
  const model = modelAt(agent.settings.model);
  if (model.kind === KIND_SCRIPT || !prepare(agent, simulation().slotOf[index], model)) return;
  decide(model.kind, model.parameters);
  commit(agent, model);
}

/** Fills the view for the next agent, from `first` on, whose model is written in TypeScript. Returns its index, or -1. */
export function prepareScripted(first: i32): i32 {
  for (let index = first; index < simulation().agentCount; index++) {
    const agent = agentAt(index);
    if (agent.has(DECIDING) && prepare(agent, simulation().slotOf[index], modelAt(agent.settings.model))) return index;
  }
  return -1;
}

export function commitScripted(index: i32): void {
  commit(agentAt(index), modelAt(agentAt(index).settings.model));
}

/** Decides again on a copy of the agent, with the preferred velocity of its last decision, and records the reasoning. */
export function rehearse(index: i32, traces: usize): void {
  const agent = spareAgent();
  copyAgent(agent, agentAt(index));
  agent.senses.openUntil = 0;
  const model = modelAt(agent.settings.model);
  const self = perceive(agent, simulation().slotOf[index], model);
  self.preferredX = agent.conduct.preferredX;
  self.preferredZ = agent.conduct.preferredZ;
  briefModel(agent, self, model);
  self.traces = traces;
  self.traceCount = 0;
  decide(model.kind, model.parameters);
  self.traces = 0;
  clearAgent(agent);
}
