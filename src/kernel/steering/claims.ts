// Right of way. A walker that is held up stakes a claim; the higher priority wins, then the older claim. Those who go
// the same way take on the best claim among them, so that a whole file passes a narrow place and the other waits.
import { Agent } from '../state/agent';
import { simulation, ticksIn } from '../state/simulation';

/** What any walker has: enough to make those who stand step aside. */
export const WALKERS_CLAIM = 1;
/** The claim of one whose turn at a link has come. */
export const OVERRIDING_CLAIM = i32.MAX_VALUE;

const STAKE_AFTER_SECONDS: f32 = 0.4;
const LASTS_SECONDS: f32 = 3;

function newClaim(agent: Agent): i32 {
  // Six bits of the priority's logarithm, two steps an octave; seventeen of age, in half seconds; eight of chance.
  const rank = min(max((reinterpret<i32>(agent.priority) >> 22) - 222, 1), 62);
  const age = ~(simulation().tick / ticksIn(0.5)) & 0x1ffff;
  return (rank << 25) | (age << 8) | ((agent.noise(simulation().tick) * 256) as i32);
}

/** `contested` is whether someone who is making way still stands in the agent's path. */
export function renewClaim(agent: Agent, contested: bool): void {
  const heldUp = agent.secondsBlocked > STAKE_AFTER_SECONDS;
  if (heldUp && agent.claim === 0) agent.claim = newClaim(agent);
  if (heldUp || contested) agent.claimUntil = simulation().tick + ticksIn(LASTS_SECONDS);
  else if (simulation().tick >= agent.claimUntil) agent.claim = 0;
}
