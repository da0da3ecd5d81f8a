// Whether an agent is getting anywhere, judged by displacement along the route: one that jitters on the spot has speed.
import { HELP_UNSTICKING, SIGNAL_REPLAN, SIGNAL_STUCK } from '../constants';
import { clamp, dot, least, length, most } from '../core/math';
import {
  Agent,
  AVOIDS_JAMS,
  AWAITING_LANE,
  HELD,
  OUTDATED_ROUTE,
  RECONSIDERING,
  RETREATING,
  RETURNING,
  TOLD_STUCK,
  YIELDING,
} from '../state/agent';
import { hasNavMesh, helps, simulation, ticksIn } from '../state/simulation';

/** Seconds over which progress is averaged. */
const PROGRESS_MEMORY: f32 = 0.6;
/** Below this progress, a walker counts as held up. */
const BLOCKED: f32 = 0.25;
/** Without headway: for the whole queue that it stands in, and for the agent alone in a queue that moves. */
const STUCK_SECONDS: f32 = 20;
const STARVED_SECONDS: f32 = 120;

function watchHeadway(agent: Agent, gained: f32, wanted: f32, elapsed: f32): void {
  // Waiting one's turn is slow to count, and ground that was given for it is forgiven.
  const waited = agent.has(YIELDING | AWAITING_LANE) ? elapsed / 4 : elapsed;
  agent.conduct.headway = most(agent.conduct.headway + gained, -8 * agent.settings.radius);
  agent.conduct.secondsWithoutHeadway += waited;
  agent.conduct.secondsQueueStill += waited;
  if (agent.conduct.headway > 2 * least(agent.settings.radius, wanted)) {
    agent.conduct.headway = agent.conduct.secondsWithoutHeadway = agent.conduct.secondsQueueStill = 0;
    agent.lower(TOLD_STUCK);
  }
  const isStuck =
    agent.conduct.secondsQueueStill > STUCK_SECONDS || agent.conduct.secondsWithoutHeadway > STARVED_SECONDS;
  if (!isStuck || agent.has(TOLD_STUCK | RETURNING)) return;
  agent.raise(TOLD_STUCK);
  agent.conduct.signals |= SIGNAL_STUCK;
}

/** `elapsed` is the seconds since the agent was at `last`. */
export function watchProgress(agent: Agent, elapsed: f32): void {
  const wanted = length(agent.route.routeX, agent.route.routeZ);
  if (wanted * elapsed === 0) return;
  const gained =
    dot(
      agent.motion.x - agent.conduct.lastX,
      agent.motion.z - agent.conduct.lastZ,
      agent.route.routeX,
      agent.route.routeZ,
    ) / wanted;
  agent.conduct.progress +=
    (clamp(gained / (wanted * elapsed), -1, 1) - agent.conduct.progress) * least(elapsed / PROGRESS_MEMORY, 1);
  agent.conduct.secondsBlocked = agent.conduct.progress < BLOCKED ? agent.conduct.secondsBlocked + elapsed : 0;
  agent.conduct.flags = (agent.conduct.flags & ~HELD) | (agent.conduct.secondsBlocked > 0 ? HELD : 0);
  watchHeadway(agent, gained, wanted, elapsed);
}

/** An agent that is held up looks for another way now and then. So does one whose navmesh has opened. */
export function reconsiderRoute(agent: Agent): void {
  const tick = simulation().tick;
  const slow =
    agent.conduct.progress < 0.6 && helps(HELP_UNSTICKING) && hasNavMesh() && !agent.has(RETURNING | RETREATING);
  if (agent.route.nextReplan === 0) {
    if (slow) agent.route.nextReplan = tick + ticksIn(1 + 4 * agent.noise(tick));
  } else if (tick >= agent.route.nextReplan) {
    agent.route.nextReplan = slow ? tick + ticksIn(4 + 6 * agent.noise(tick)) : 0;
    if (slow) agent.raise(AVOIDS_JAMS | RECONSIDERING);
    if (slow || agent.has(OUTDATED_ROUTE)) agent.conduct.signals |= SIGNAL_REPLAN;
  }
}
