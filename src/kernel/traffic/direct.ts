// Runs on one thread, before the agents follow their routes.
import { least } from '../core/math';
import { Agent } from '../state/agent';
import { hasNavMesh, simulation, ticksIn } from '../state/simulation';
import { placeGatherings } from './gatherings';
import { directPassages } from './passages';

const PASSAGE_SECONDS: f32 = 0.2;
const PASSAGE_BEATS: f32 = 1.3;
const GATHERING_SECONDS: f32 = 0.4;

export function directTraffic(): void {
  const tick = simulation().tick;
  // Those who are much quicker than a person must be counted more often.
  const period = ticksIn(least(PASSAGE_SECONDS, PASSAGE_BEATS * simulation().shortestBeat));
  if (hasNavMesh() && tick % period === 0) directPassages();
  if ((tick + 1) % ticksIn(GATHERING_SECONDS) === 0) placeGatherings();
}

/** For an agent that joins or leaves a group, or the rings round a target. */
export function forgetAdvice(agent: Agent): void {
  const role = agent.role;
  agent.advice.placeX = agent.advice.placeZ = role.waitsAt = role.marchPace = 0;
  role.company = role.hasInnermostPlace = 0;
}
