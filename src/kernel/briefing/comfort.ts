// How much room an agent has, and how much of its personal space it may ask for there.
import { View } from '../avoidance/view';
import { HELP_CONTACTS, HELP_EASING, HELP_UNSTICKING, MAX_RANKED_NEIGHBOURS } from '../constants';
import { clamp } from '../core/math';
import { Agent } from '../state/agent';
import { ModelHeader } from '../state/model';
import { helps } from '../state/simulation';

/** Personal space is at most this part of the mean gap between the bodies around. */
const SPARE_ROOM: f32 = 0.23;

/** The gap between the bodies that it found, if they stood in even rows. The factor is near the root of π. */
export function meanGap(agent: Agent, self: View): f32 {
  return (1.8 * agent.senses.searchRadius) / sqrt<f32>((self.neighbourCount + 1) as f32) - 2 * self.radius;
}

/** What is left of the agent's personal space in a crush. With no help, the model is given all of it. */
export function roomForComfort(agent: Agent, self: View, model: ModelHeader): f32 {
  const personalSpace = agent.settings.personalSpace;
  const isCrowded = self.neighbourCount >= min(model.neighboursAt(agent.conduct.frustration), MAX_RANKED_NEIGHBOURS);
  if (!isCrowded || !helps(HELP_CONTACTS | HELP_UNSTICKING | HELP_EASING)) return personalSpace;
  return clamp(SPARE_ROOM * meanGap(agent, self), 0, personalSpace);
}
