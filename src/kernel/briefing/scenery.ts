// What only a model with eyes is told: how tall its neighbours are, and the obstacles that move.
import { moverInView, neighbourHeight, neighbourIndex, View } from '../avoidance/view';
import { Mover } from '../navmesh/mover';
import { moverNear } from '../neighbours/movers';
import { Agent, agentAt } from '../state/agent';
import { simulation } from '../state/simulation';

/** `own` is the agent's index, which a copy of it does not have. */
export function showScenery(agent: Agent, own: i32, self: View): void {
  // Settings do not change while anyone decides, so they need no copy.
  for (let index = 0; index < self.neighbourCount; index++) {
    neighbourHeight()[index] = agentAt(neighbourIndex()[index]).settings.height;
  }
  self.moverCount = 0;
  if (simulation().moverCount === 0) return;
  for (let mover = moverNear(own, 0); mover; mover = moverNear(own, ++self.moverCount)) {
    const copy = moverInView(self.moverCount);
    memory.copy(changetype<usize>(copy), changetype<usize>(mover), offsetof<Mover>());
    copy.x -= agent.motion.x;
    copy.z -= agent.motion.z;
  }
}
