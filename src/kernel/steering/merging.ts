// Taking turns at a narrow passage or a link. Those who converge on it keep their distances to it apart, as if they were
// already in one file, so they arrive one after another instead of wedging each other in the mouth.
import { View } from '../avoidance/view';
import { FOLLOWING, ON_LINK } from '../constants';
import { agreementOf, clamp, cross, least, length, most, TINY } from '../core/math';
import { Body, MERGES } from '../neighbours/bodies';
import { Agent } from '../state/agent';
import { ModelHeader, modelAt } from '../state/model';
import { LINK, NO_PASSAGE } from '../state/passage';
import { precedes } from '../state/precedence';
import {
  CATCH_UP,
  MATCHING,
  MERGE_RANGE,
  MERGE_SPACING,
  MERGING_WIDTH,
  ONE_FILE_WIDTH,
  SLOWED,
  UNQUEUED_RANGE,
  UNQUEUED_SPACING,
  UNQUEUED_WIDTH,
  WIDTH_PER_FILE,
} from '../tuning';
import { sharesGoal } from './going-round';
import { Encounter, Situation } from './situation';

/** The part of the speed that is left to one who waits its turn. Never zero, so that others see where it means to go. */
const CREEP: f32 = 0.02;
/** In strides: where those who share a goal begin to merge. */
const GOAL_RANGE: f32 = 4;
/** In the two radii: how far along a link the one ahead must be. */
const LINK_HEADWAY: f32 = 1.1;

/** In radii: the width that is left for the agent's centre. */
function widthOfEntry(agent: Agent): f32 {
  return (2 * (agent.passage.entry.halfWidth - agent.gait.wallRadius)) / agent.radius;
}

export function mergesAhead(agent: Agent, model: ModelHeader): bool {
  const passage = agent.passage;
  const range: f32 = MERGE_RANGE * agent.gait.stride * (model.queues ? 1 : UNQUEUED_RANGE);
  if (passage.kind === NO_PASSAGE || passage.toEntry > range) return false;
  const widest = model.hasManners ? ONE_FILE_WIDTH : model.queues ? MERGING_WIDTH : UNQUEUED_WIDTH;
  return passage.kind === LINK || (passage.toEntry > -agent.radius && widthOfEntry(agent) < widest);
}

/** Everyone measures to the middle of the mouth, so all agree on the order. Negative beyond it. */
function distanceToMouth(agent: Agent, x: f32, z: f32): f32 {
  const entry = agent.passage.entry;
  const before = cross(x - entry.x, z - entry.z, entry.rightX, entry.rightZ) / (entry.halfWidth + TINY);
  return before < -agent.radius / 4 && agent.passage.kind !== LINK ? before : length(x - entry.x, z - entry.z);
}

export function isNearGoal(agent: Agent): bool {
  return agent.route.remaining < GOAL_RANGE * agent.gait.stride && agent.route.cornerInfo === 0 && !agent.hasPlace;
}

function fallInBehind(agent: Agent, situation: Situation, body: Body, lead: f32): void {
  const speed = length(body.velocityX, body.velocityZ);
  // Nobody queues behind a snail that has the way to itself.
  if (body.frustration < SLOWED && speed < situation.pace / 3) return;
  const spacing: f32 = MERGE_SPACING * (modelAt(agent.settings.model).queues ? 1 : UNQUEUED_SPACING);
  const slack = (lead - spacing * agent.radius) / (CATCH_UP * agent.gait.beat);
  situation.speedInTurn = least(situation.speedInTurn, slack + MATCHING * speed);
}

function noteLinkUser(agent: Agent, situation: Situation, other: Encounter): void {
  const body = other.body;
  const headway = LINK_HEADWAY * (agent.radius + body.radius);
  if (body.is(ON_LINK)) situation.isLinkBusy = situation.isLinkBusy || other.distance < headway;
  else if (
    agreementOf(agent.route.flow, body.flow) > 0 &&
    distanceToMouth(agent, body.x, body.z) < headway &&
    precedes(body.rank, agent.conduct.rank)
  )
    situation.isLinkBusy = situation.isLinkBusy || (body.is(MERGES) && other.ahead > 0);
}

export function noteMerging(agent: Agent, situation: Situation, other: Encounter): void {
  const body = other.body;
  if (agent.passage.kind === LINK) noteLinkUser(agent, situation, other);
  if (!body.is(MERGES) || other.agreement < 0) return;
  const lead = distanceToMouth(agent, agent.motion.x, agent.motion.z) - distanceToMouth(agent, body.x, body.z);
  if (lead <= 0) return;
  const files: f32 = 1 + most(widthOfEntry(agent) - ONE_FILE_WIDTH, 0) / WIDTH_PER_FILE;
  fallInBehind(agent, situation, body, lead * files);
}

/** Those who share a goal come up to it one after another too, which matters when they leave from there. */
export function noteSharedGoal(agent: Agent, situation: Situation, other: Encounter): void {
  const body = other.body;
  if (!isNearGoal(agent) || agent.has(FOLLOWING) || !sharesGoal(agent, body)) return;
  situation.sharesGoal = true;
  // Both measure to the middle of their goals, or each could take the other to be ahead.
  const x = (agent.orders.goalX + body.goalX) / 2;
  const z = (agent.orders.goalZ + body.goalZ) / 2;
  const lead = length(agent.motion.x - x, agent.motion.z - z) - length(body.x - x, body.z - z);
  if (lead > 0) fallInBehind(agent, situation, body, lead);
}

export function takeTurns(self: View, situation: Situation): void {
  const part = clamp(situation.speedInTurn / (situation.pace + TINY), CREEP, 1);
  self.preferredX *= part;
  self.preferredZ *= part;
}
