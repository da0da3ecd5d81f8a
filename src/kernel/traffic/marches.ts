// Keeps a group together. Every member walks its own route to its own slot, so a group gets wherever one agent can. In
// the open, each is also drawn to its station; near corners and narrows it is let go, and only its pace is governed.
import { STYLE_FIXED, STYLE_FRIENDS } from '../constants';
import { clamp, cross, dot, HUGE, least, length, most, TINY } from '../core/math';
import { shareRoute } from '../routes/sharing';
import { freePart } from '../routes/sight';
import { Agent } from '../state/agent';
import { NO_PASSAGE } from '../state/passage';
import { hasNavMesh } from '../state/simulation';
import {
  DRESSING,
  DRESSING_PACE,
  FORK_WIDTH,
  FRIENDS_BEND,
  FRIENDS_SLOWING,
  FRIENDS_SQUEEZE,
  LEAST_DRESSING_SECONDS,
  LETTING_GO,
  MARCH_HURRY,
  NUDGE_RANGE,
  SLOWEST_MARCH,
  STRAGGLING,
} from '../tuning';
import { blankMuster, Member, Muster, memberAt } from './muster';

function takeStock(muster: Muster): void {
  muster.pace = HUGE;
  muster.seconds = LEAST_DRESSING_SECONDS;
  for (let place = 0; place < muster.count; place++) {
    const member = memberAt(place);
    const agent = member.agent;
    agent.role.marchPace = agent.role.inStation = 0;
    if (!member.marches) continue;
    muster.marchers += 1;
    muster.pace = least(muster.pace, agent.gait.pace);
    muster.seconds = most(muster.seconds, DRESSING * agent.gait.beat);
    muster.meanRemaining += (agent.route.remaining - muster.meanRemaining) / muster.marchers;
    muster.crowding += (agent.conduct.crowding - muster.crowding) / muster.marchers;
    muster.extent = most(muster.extent, length(member.ahead, member.aside));
    muster.halfWidth = most(muster.halfWidth, abs(member.aside));
  }
  if (muster.style === STYLE_FIXED) muster.halfWidth = muster.extent;
}

/** Friends slow each other, and in a crowd those on the outside draw in and ahead, so that all can still see each other. */
function walkAsFriends(muster: Muster): void {
  muster.pace *= most(1 - FRIENDS_SLOWING * (muster.marchers - 1), SLOWEST_MARCH);
  for (let place = 0; place < muster.count; place++) {
    const member = memberAt(place);
    member.ahead += FRIENDS_BEND * muster.crowding * abs(member.aside);
    member.aside *= 1 - FRIENDS_SQUEEZE * muster.crowding;
  }
}

/** From 1 on open ground to 0 near a corner, the route's end, or a passage too narrow for the formation. */
function openness(muster: Muster, agent: Agent): f32 {
  const passage = agent.passage;
  const near = muster.extent + LETTING_GO * agent.gait.stride;
  const isNarrow = passage.kind !== NO_PASSAGE && passage.entry.halfWidth < muster.halfWidth + agent.gait.wallRadius;
  if (agent.isHeld || (passage.leavingFor > 0 && passage.hasLeftNarrow)) return 0;
  const toCorner = length(agent.route.cornerX - agent.motion.x, agent.route.cornerZ - agent.motion.z);
  return clamp(least(toCorner, isNarrow ? passage.toEntry : HUGE) / near - 1, 0, 1);
}

function findHeading(muster: Muster): void {
  let x: f32 = 0;
  let z: f32 = 0;
  for (let place = 0; place < muster.count; place++) {
    const agent = memberAt(place).agent;
    if (!memberAt(place).marches) continue;
    const toX = agent.route.cornerX - agent.motion.x;
    const toZ = agent.route.cornerZ - agent.motion.z;
    agent.role.inStation = openness(muster, agent);
    x += (agent.role.inStation * toX) / (length(toX, toZ) + TINY);
    z += (agent.role.inStation * toZ) / (length(toX, toZ) + TINY);
  }
  muster.headingX = x / (length(x, z) + TINY);
  muster.headingZ = z / (length(x, z) + TINY);
}

/** From the member to its station. */
function offStationX(muster: Muster, member: Member): f32 {
  const turned = member.ahead * muster.headingX - member.aside * muster.headingZ;
  return muster.middleX + (muster.style === STYLE_FIXED ? member.ahead : turned) - member.agent.motion.x;
}

function offStationZ(muster: Muster, member: Member): f32 {
  const turned = member.ahead * muster.headingZ + member.aside * muster.headingX;
  return muster.middleZ + (muster.style === STYLE_FIXED ? member.aside : turned) - member.agent.motion.z;
}

/** The middle is where those in the open put it. One whose route leads elsewhere is let go. */
function findMiddle(muster: Muster): void {
  let weight: f32 = 0;
  for (let place = 0; place < muster.count; place++) {
    const member = memberAt(place);
    const agent = member.agent;
    const toX = agent.route.cornerX - agent.motion.x;
    const toZ = agent.route.cornerZ - agent.motion.z;
    const agreement = dot(muster.headingX, muster.headingZ, toX, toZ) / (length(toX, toZ) + TINY);
    agent.role.inStation *= clamp(5 * agreement - 3.5, 0, 1);
    if (agent.role.inStation === 0) continue;
    weight += agent.role.inStation;
    muster.middleX -= (offStationX(muster, member) * agent.role.inStation) / weight;
    muster.middleZ -= (offStationZ(muster, member) * agent.role.inStation) / weight;
  }
}

/** The speed that would make up for how far the member has fallen behind along its route, beyond what a group may stretch. */
function straggling(muster: Muster, agent: Agent): f32 {
  const lag = agent.route.remaining - muster.meanRemaining;
  const slack = muster.extent / 2 + STRAGGLING * agent.radius;
  return (lag - clamp(lag, -slack, slack)) / (2 * muster.seconds);
}

function lagging(muster: Muster, member: Member): f32 {
  return (
    dot(muster.headingX, muster.headingZ, offStationX(muster, member), offStationZ(muster, member)) / muster.seconds
  );
}

/** The formation goes no faster than lets every member catch up. */
function paceOfFormation(muster: Muster): f32 {
  let pace = muster.pace;
  for (let place = 0; place < muster.count; place++) {
    const member = memberAt(place);
    const agent = member.agent;
    if (!member.marches) continue;
    const part = agent.role.inStation;
    const lag = (part * lagging(muster, member)) / 2 + (1 - part) * straggling(muster, agent);
    pace = least(pace, MARCH_HURRY * agent.gait.pace - lag);
  }
  return most(pace, SLOWEST_MARCH * muster.pace);
}

function advise(muster: Muster, member: Member, pace: f32): void {
  const agent = member.agent;
  const role = agent.role;
  const slowest = SLOWEST_MARCH * muster.pace;
  const fastest = least(MARCH_HURRY * agent.gait.pace, 1.5 * muster.pace);
  const offX = offStationX(muster, member);
  const offZ = offStationZ(muster, member);
  const margin: f32 = 1 + agent.gait.wallRadius / (length(offX, offZ) + TINY);
  if (role.inStation > 0 && freePart(agent, offX * margin, offZ * margin) < 1) role.inStation = 0;
  const along = clamp(pace + lagging(muster, member), slowest, fastest);
  const aside = cross(muster.headingX, muster.headingZ, offX, offZ);
  const nudge = clamp(aside, -NUDGE_RANGE * agent.radius, NUDGE_RANGE * agent.radius);
  const sideways = (aside + nudge) / muster.seconds;
  const across = clamp(sideways, -DRESSING_PACE * along, DRESSING_PACE * along);
  const shrink = least(fastest / length(along, across), 1);
  role.marchX = (muster.headingX * along - muster.headingZ * across) * shrink;
  role.marchZ = (muster.headingZ * along + muster.headingX * across) * shrink;
  role.marchPace = clamp(muster.pace + straggling(muster, agent), slowest, fastest);
}

/** The marcher nearest to the middle of the formation, among the widest. */
function guideOf(muster: Muster): Member {
  let guide = memberAt(0);
  for (let place = 1; place < muster.count; place++) {
    const member = memberAt(place);
    const wider = member.agent.gait.wallRadius - guide.agent.gait.wallRadius;
    const isNearer = length(member.ahead, member.aside) < length(guide.ahead, guide.aside);
    if (member.marches && (!guide.marches || wider > 0 || (wider === 0 && isNearer))) guide = member;
  }
  return guide;
}

function keepToOneRoute(muster: Muster): void {
  const guide = guideOf(muster);
  for (let place = 0; place < muster.count; place++) {
    const member = memberAt(place);
    const motion = member.agent.motion;
    const apart = length(motion.x - guide.agent.motion.x, motion.z - guide.agent.motion.z);
    const width = FORK_WIDTH * member.agent.radius;
    // One who is still on its way to the group takes its own shortest route.
    if (member !== guide && member.marches && apart < 2 * (muster.extent + width))
      shareRoute(member.agent, guide.agent, width);
  }
}

/** Advises the first `count` members of the list. */
export function directMarch(count: i32, style: i32): void {
  const muster = blankMuster(count, style);
  takeStock(muster);
  if (muster.marchers < 2) return;
  if (hasNavMesh()) keepToOneRoute(muster);
  if (style === STYLE_FRIENDS) walkAsFriends(muster);
  findHeading(muster);
  findMiddle(muster);
  const pace = paceOfFormation(muster);
  for (let place = 0; place < count; place++) if (memberAt(place).marches) advise(muster, memberAt(place), pace);
}
