// Waiting for one's turn at a door, a single lane or a link, out of the way of those who will come out of it.
import { View } from '../avoidance/view';
import { WAITING } from '../constants';
import { clamp, dot, length, TINY } from '../core/math';
import { freePart } from '../routes/sight';
import { Agent } from '../state/agent';
import { LINK } from '../state/passage';
import { NEEDS_ROUTE } from '../state/route';
import { presentCorner } from '../routes/corners';
import { KERB, NARROW_RANGE, SHUFFLE, STAND_OFF, STAND_OFF_PACE, WAITING_DISTANCE } from '../tuning';
import { prefer, Situation } from './situation';

/** In radii: how near a link's end counts as at it. */
const LINK_MOUTH: f32 = 1.2;

export function mustWait(agent: Agent): bool {
  const passage = agent.passage;
  const range: f32 = (agent.is(WAITING) ? 1.2 : 0.8) * NARROW_RANGE * agent.gait.stride;
  return agent.isHeld && passage.toStopLine < range;
}

/** A link takes whoever has been let in and is at its mouth. One who cannot get there reaches for it. */
export function mayBoardLink(agent: Agent, situation: Situation): bool {
  const passage = agent.passage;
  if (passage.kind !== LINK || presentCorner(agent).link !== abs(passage.signedLink)) return false;
  if (agent.advice.admittedTo !== passage.key || agent.route.need & NEEDS_ROUTE || agent.isImmovable) return false;
  const reach = LINK_MOUTH + clamp(agent.conduct.frustration / 5 - 2, 0, 3);
  return agent.route.aimDistance < agent.gait.wallRadius + reach * agent.radius && !situation.isLinkBusy;
}

/** Walks up to the mouth of its street, on its own side. */
function awaitCrossing(agent: Agent, self: View): void {
  const onward = clamp((agent.passage.toExit / agent.gait.stride - KERB) / 3, 0, 1);
  prefer(self, self.preferredX, self.preferredZ, onward > SHUFFLE ? onward : 0);
}

/** Walks up to a few steps from the mouth, and edges off the line through it. */
export function awaitTurn(agent: Agent, self: View, situation: Situation): void {
  if (!agent.passage.takesTurns) return awaitCrossing(agent, self);
  const entry = agent.passage.entry;
  const rightX = entry.rightX / (entry.halfWidth + TINY);
  const rightZ = entry.rightZ / (entry.halfWidth + TINY);
  const aside = dot(agent.motion.x - entry.x, agent.motion.z - entry.z, rightX, rightZ);
  const side: f32 = aside < -agent.radius ? -1 : 1;
  const shortfall = entry.halfWidth + STAND_OFF * agent.radius - side * aside;
  const step = side * (agent.radius + agent.gait.wallRadius);
  const edges = shortfall > 0 && freePart(agent, rightX * step, rightZ * step) === 1;
  // Edging off takes it farther from the mouth, which must not make it walk up again.
  const beside = clamp(side * aside - entry.halfWidth, 0, (STAND_OFF + 1) * agent.radius);
  const waitsAt = length(WAITING_DISTANCE * agent.gait.stride, beside);
  const onward = clamp((agent.passage.toEntry - waitsAt) / (3 * agent.gait.stride), 0, 1);
  const forward: f32 = onward > SHUFFLE ? onward : 0;
  const sideways: f32 = edges ? side * (STAND_OFF_PACE + 0.5 * forward) : 0;
  const x = self.preferredX * forward + rightX * sideways * situation.pace;
  prefer(self, x, self.preferredZ * forward + rightZ * sideways * situation.pace, 1);
}
