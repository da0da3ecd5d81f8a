// Runs on one thread, before the agents follow their routes.
import { choose, leastLane, splat, times } from '../core/math';
import { Agent, agentAt } from '../state/agent';
import { Gait } from '../state/settings';
import { hasNavMesh, simulation, ticksIn } from '../state/simulation';
import { placeGatherings } from './gatherings';
import { directPassages } from './passages';

const PASSAGE_SECONDS: f32 = 0.2;
const PASSAGE_BEATS: f32 = 1.3;
const GATHERING_SECONDS: f32 = 0.4;

/** Those who are much quicker than a person must be counted more often. */
function shortestBeat(): f32 {
  const count = simulation().agentCount;
  let shortest = splat(PASSAGE_SECONDS);
  for (let first = 0; first < count; first += 4) {
    const beats = v128.load(changetype<usize>(agentAt(first).gait), offsetof<Gait>('beat'));
    shortest = choose(f32x4.gt(beats, splat(0)), f32x4.pmin(shortest, times(beats, splat(PASSAGE_BEATS))), shortest);
  }
  return leastLane(shortest);
}

export function directTraffic(): void {
  const tick = simulation().tick;
  if (hasNavMesh() && tick % ticksIn(shortestBeat()) === 0) directPassages();
  if ((tick + 1) % ticksIn(GATHERING_SECONDS) === 0) placeGatherings();
}

/** For an agent that joins or leaves a group, or the rings round a target. */
export function forgetAdvice(agent: Agent): void {
  const role = agent.role;
  agent.advice.placeX = agent.advice.placeZ = role.waitsAt = role.marchPace = 0;
  role.company = role.hasInnermostPlace = 0;
}
