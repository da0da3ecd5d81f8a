// Whose turn it is at doors, single lanes and links, and where a wide passage is busy enough to be shared out.
import { BACKING, EVICTED, KINEMATIC, ON_LINK, PAUSED, WAITING, YIELDING } from '../constants';
import { least } from '../core/math';
import { routeScratch } from '../core/scratch';
import { Agent, agentAt, markChanged } from '../state/agent';
import { LINK, NO_PASSAGE, WIDE } from '../state/passage';
import { precedes, rankWith, standingOf } from '../state/precedence';
import { simulation } from '../state/simulation';
import {
  CROWDED_DOOR,
  DOOR_CROWD_PER_WIDTH,
  SINGLE_FILE,
  ADMISSION,
  BUSY,
  CROSSING_TURN,
  HELD,
  NARROW_RANGE,
  PASSAGE_RANGE,
  TURN_LENGTH,
} from '../tuning';
import { findCrossings, isThinning } from './crossings';
import { clearTallies, joinTallies, Side, Tally, tallyOf } from './tallies';

/** In strides: how much nearer to the entry each beat of waiting counts. */
const CREDIT_PER_BEAT: f32 = 0.5;

function usesPassage(agent: Agent): bool {
  if (agent.passage.kind === NO_PASSAGE) return false;
  return agent.is(ON_LINK) || !(agent.has(KINEMATIC | PAUSED) || agent.is(EVICTED) || agent.gait.pace === 0);
}

/** One who backs out has lost its place, and so has one who is getting nowhere on a crossing. */
function isAdmitted(agent: Agent): bool {
  if (agent.is(BACKING) || (agent.passage.kind === WIDE && agent.conduct.frustration > 3 * HELD)) return false;
  const isInside =
    agent.passage.kind === LINK ? agent.is(ON_LINK) : agent.passage.takesTurns && agent.passage.toEntry < 0;
  return isInside || (agent.advice.admittedTo === agent.passage.key && !agent.is(YIELDING));
}

function beatsWaited(agent: Agent): f32 {
  const waits = agent.is(WAITING) || (agent.is(YIELDING) && agent.isHeld);
  return waits ? agent.beatsSince(agent.conduct.modeSince) : 0;
}

function claimOf(agent: Agent): i32 {
  return rankWith(agent, CREDIT_PER_BEAT * agent.gait.stride * beatsWaited(agent) - agent.passage.toStopLine);
}

/** One who is inside outranks all who are not, since it would have to back out. */
function admittedRankOf(agent: Agent): i32 {
  return agent.is(ON_LINK) ? i32.MAX_VALUE : rankWith(agent, -agent.passage.toStopLine);
}

function count(agent: Agent, side: Side): void {
  if (isAdmitted(agent)) {
    side.admittedRank = max(side.admittedRank, admittedRankOf(agent));
    side.frustration = least(side.frustration, agent.conduct.frustration);
  } else if (agent.passage.toStopLine < NARROW_RANGE * agent.gait.stride) {
    side.claim = max(side.claim, claimOf(agent));
    side.wait = max(side.wait, beatsWaited(agent));
  }
}

/** The side that is going through goes on until the other has waited long. With nobody in it, the better claim wins. */
function mustWait(agent: Agent, along: Side, against: Side): bool {
  if (isAdmitted(agent)) return agent.passage.toStopLine > 0 && precedes(against.admittedRank, along.admittedRank);
  const standing = standingOf(claimOf(agent));
  if (against.admittedRank !== 0 && standingOf(against.admittedRank) >= standing) return true;
  if (standingOf(against.claim) !== standing) return standingOf(against.claim) > standing;
  return along.admittedRank !== 0
    ? against.wait > (agent.passage.takesTurns ? TURN_LENGTH : CROSSING_TURN)
    : precedes(against.claim, along.claim);
}

/** A manual link takes one at a time: the one with the best claim, once it is empty. */
function mustWaitAlone(agent: Agent, along: Side, against: Side): bool {
  if (isAdmitted(agent)) return false;
  return (along.admittedRank | against.admittedRank) !== 0 || precedes(max(along.claim, against.claim), claimOf(agent));
}

function giveTurn(agent: Agent, along: Side, against: Side): void {
  const passage = agent.passage;
  const advice = agent.advice;
  const waits = passage.isManual ? mustWaitAlone(agent, along, against) : mustWait(agent, along, against);
  const isNear = passage.toStopLine < ADMISSION * agent.gait.stride;
  advice.admittedTo = !waits && (isNear || isAdmitted(agent)) ? passage.key : 0;
  advice.heldAt = waits ? passage.key : 0;
  advice.frustrationAhead = least(along.frustration, against.frustration);
}

function adviseAtWide(agent: Agent, entry: Tally, exit: Tally): void {
  const passage = agent.passage;
  const advice = agent.advice;
  const busy: f32 = 1 + (BUSY * passage.entry.width) / agent.radius;
  const enough: f32 = advice.keepsRightAt === passage.key ? busy / 2 : busy;
  const fewer = min(max(entry.along.count, exit.along.count), max(entry.against.count, exit.against.count));
  const play = (passage.entry.width - 2 * agent.gait.wallRadius) / agent.radius - SINGLE_FILE;
  const willJam = (fewer as f32) > CROWDED_DOOR + DOOR_CROWD_PER_WIDTH * play;
  advice.takesTurnsAt = willJam || entry.along.wait + entry.against.wait > 0 ? passage.key : 0;
  advice.keepsRightAt = (fewer as f32) >= enough || exit.isCrossed ? passage.key : 0;
  if (exit.isCrossed && (isAdmitted(agent) || !isThinning(exit))) giveTurn(agent, exit.along, exit.across);
  else advice.admittedTo = advice.heldAt = 0;
}

function countAtMouths(agent: Agent): void {
  const passage = agent.passage;
  const entry = tallyOf(passage.entry, passage.signedLink);
  const exit = tallyOf(passage.exit, passage.signedLink);
  simulation().talliesOf[2 * agent.index] = changetype<i32>(entry);
  simulation().talliesOf[2 * agent.index + 1] = changetype<i32>(exit);
  if (!entry.exists || !exit.exists) return;
  entry.own.count += i32(exit !== entry);
  exit.own.count++;
  count(agent, exit.own);
  if (passage.takesTurns) count(agent, entry.own);
  if (passage.takesTurns || passage.toExit > PASSAGE_RANGE * agent.gait.stride) return;
  exit.own.outbound++;
  exit.own.onwardX += passage.onwardX;
  exit.own.onwardZ += passage.onwardZ;
}

function combine(place: i32, a: Side, b: Side): Side {
  const side = changetype<Side>(routeScratch() + place * offsetof<Side>());
  side.clear();
  side.merge(a);
  side.merge(b);
  return side;
}

function adviseFromMouths(agent: Agent): void {
  const entry = changetype<Tally>(simulation().talliesOf[2 * agent.index]);
  const exit = changetype<Tally>(simulation().talliesOf[2 * agent.index + 1]);
  if (!entry.exists || !exit.exists) return;
  if (agent.passage.kind === WIDE) return adviseAtWide(agent, entry, exit);
  giveTurn(agent, combine(0, entry.along, exit.along), combine(1, entry.against, exit.against));
  // Two claims can be equal, and a manual link must not take both.
  if (agent.passage.isManual && isAdmitted(agent)) entry.along.admittedRank = i32.MAX_VALUE;
}

export function directPassages(): void {
  const agentCount = simulation().agentCount;
  clearTallies();
  for (let index = 0; index < agentCount; index++) if (usesPassage(agentAt(index))) countAtMouths(agentAt(index));
  joinTallies();
  findCrossings();
  for (let index = 0; index < agentCount; index++) {
    const agent = agentAt(index);
    const heldAt = agent.advice.heldAt;
    if (usesPassage(agent)) adviseFromMouths(agent);
    else agent.advice.admittedTo = agent.advice.heldAt = 0;
    if (agent.advice.heldAt !== heldAt) markChanged(agent);
  }
}
