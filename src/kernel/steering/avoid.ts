// The avoid stage: perceive, think, and let the model choose. Nothing here changes its answer, but for the top speed.
import { decide } from '../avoidance/decide';
import { applyDensityFilter } from '../avoidance/density-filter';
import { View, view } from '../avoidance/view';
import { roomForComfort } from '../briefing/comfort';
import { compose } from '../briefing/composure';
import { showScenery } from '../briefing/scenery';
import { EVICTED, HELP_CONTACTS, HELP_EASING, HELP_UNSTICKING, ON_LINK } from '../constants';
import { clamp, least, length, lengthSquared, most, TINY } from '../core/math';
import { forgetWalls, perceive } from '../neighbours/perceive';
import { takeDuty } from '../routes/schedule';
import { Agent, agentAt, clearAgent, copyAgent, markChanged, spareAgent } from '../state/agent';
import { ModelHeader, modelAt } from '../state/model';
import { RESTS, THINKS } from '../state/schedule';
import { helps, simulation } from '../state/simulation';
import { EASING, HELD, NOTABLE_CHANGE } from '../tuning';
import { changeMode } from './modes';
import { blankSituation, prefer } from './situation';
import { RESTLESS_OVERLAP, sleepIfStill } from './sleeping';
import { think } from './think';

/** Turns and speeds up gradually. Slowing is at once, and so is turning to a point that is close. */
function easePreferred(agent: Agent, self: View): void {
  const conduct = agent.conduct;
  const wanted = length(self.preferredX, self.preferredZ);
  // One that is slow to speed up is eased enough by that.
  const beat = least(self.beat * self.inertia, self.radius / agent.gait.pace);
  const seconds = least(EASING * beat, (0.4 * self.targetDistance) / (wanted + TINY));
  const part = self.interval / most(seconds, self.interval);
  const x = conduct.preferredX + (self.preferredX - conduct.preferredX) * part;
  const z = conduct.preferredZ + (self.preferredZ - conduct.preferredZ) * part;
  prefer(self, x, z, least(wanted / (length(x, z) + TINY), 1));
}

function holdStill(agent: Agent, maySleep: bool): void {
  const conduct = agent.conduct;
  markChanged(agent);
  conduct.intentX = conduct.intentZ = conduct.reach = 0;
  agent.decision.chosenX = agent.decision.chosenZ = conduct.preferredX = conduct.preferredZ = 0;
  if (maySleep) sleepIfStill(agent);
}

function briefModel(agent: Agent, self: View, model: ModelHeader): void {
  // Comfort is the first thing that one who is held up gives up.
  if (helps(HELP_UNSTICKING)) self.personalSpace *= clamp(2 - agent.conduct.frustration / HELD, 0, 1);
  if (model.filtered) applyDensityFilter(model.filterParameters);
  self.isLiteral = model.isLiteral;
  self.frustration = agent.conduct.frustration;
  self.rank = agent.conduct.rank;
  self.composure = 0;
  if (model.needsComposure && helps(HELP_EASING)) compose(agent, self);
  self.chosenX = self.preferredX;
  self.chosenZ = self.preferredZ;
}

/** Fills the view. Returns false if there is nothing for the model to decide. */
function prepare(agent: Agent, model: ModelHeader): bool {
  const conduct = agent.conduct;
  const thinks = takeDuty(agent) === THINKS;
  if (agent.isImmovable || agent.is(EVICTED)) {
    if (!agent.is(ON_LINK | EVICTED)) changeMode(agent, view(), blankSituation(agent));
    holdStill(agent, true);
    return false;
  }
  const self = perceive(agent, agent.index, model);
  self.personalSpace = roomForComfort(agent, self, model);
  if (thinks) think(agent, self, model);
  else prefer(self, conduct.intentX, conduct.intentZ, 1);
  if (helps(HELP_UNSTICKING) && self.preferredX === 0 && self.preferredZ === 0) {
    holdStill(agent, self.nearestGap > -RESTLESS_OVERLAP * agent.radius || !helps(HELP_CONTACTS));
    return false;
  }
  if (helps(HELP_EASING)) easePreferred(agent, self);
  conduct.preferredX = self.preferredX;
  conduct.preferredZ = self.preferredZ;
  if (model.sees) showScenery(agent, agent.index, self);
  briefModel(agent, self, model);
  return true;
}

function commit(agent: Agent): void {
  const self = view();
  const conduct = agent.conduct;
  const notable = NOTABLE_CHANGE * self.speed;
  const change = lengthSquared(self.chosenX - agent.decision.chosenX, self.chosenZ - agent.decision.chosenZ);
  // A model that counts on others to do their share must keep up with them in a crowd.
  if (conduct.isCarefree & (i32(change > notable * notable) | i32(self.composure > 0.5))) {
    conduct.isCarefree = 0;
    markChanged(agent);
  }
  // Sizes that are many powers of ten apart can overflow a decision.
  const speed = length(self.chosenX, self.chosenZ);
  const shrink = least(self.maxSpeed / (speed + TINY), 1);
  agent.decision.chosenX = isFinite(speed) ? self.chosenX * shrink : 0;
  agent.decision.chosenZ = isFinite(speed) ? self.chosenZ * shrink : 0;
  conduct.memory0 = self.memory0;
  conduct.memory1 = self.memory1;
  conduct.memory2 = self.memory2;
  conduct.memory3 = self.memory3;
}

export function avoid(agent: Agent): void {
  if (agent.schedule.duty === RESTS) return;
  const model = modelAt(agent.settings.model);
  if (model.isScripted || !prepare(agent, model)) return;
  decide(model.kind, model.parameters);
  commit(agent);
}

/** Fills the view for the next agent, from `first` on, whose model is written in TypeScript. Returns its index, or -1. */
export function prepareScripted(first: i32): i32 {
  for (let index = first; index < simulation().agentCount; index++) {
    const agent = agentAt(index);
    if (agent.schedule.duty !== RESTS && prepare(agent, modelAt(agent.settings.model))) return index;
  }
  return -1;
}

export function commitScripted(index: i32): void {
  commit(agentAt(index));
}

/** Decides again on a copy of the agent, with the preferred velocity of its last decision, and records the reasoning. */
export function rehearse(index: i32, traces: usize): void {
  const agent = spareAgent();
  copyAgent(agent, agentAt(index));
  forgetWalls(agent);
  const model = modelAt(agent.settings.model);
  const self = perceive(agent, index, model);
  self.personalSpace = roomForComfort(agent, self, model);
  prefer(self, agent.conduct.preferredX, agent.conduct.preferredZ, 1);
  if (model.sees) showScenery(agent, index, self);
  briefModel(agent, self, model);
  self.traces = traces;
  self.traceCount = 0;
  decide(model.kind, model.parameters);
  self.traces = 0;
  clearAgent(agent);
}

export function forgetModelMemory(agent: Agent): void {
  const conduct = agent.conduct;
  conduct.memory0 = conduct.memory1 = conduct.memory2 = conduct.memory3 = 0;
}

/** Until its first decision, it goes on as it is. */
export function keepVelocity(agent: Agent): void {
  const conduct = agent.conduct;
  agent.decision.chosenX = conduct.preferredX = agent.motion.velocityX;
  agent.decision.chosenZ = conduct.preferredZ = agent.motion.velocityZ;
}
