import { JAM_SIDE } from '../constants';
import { clamp, length } from '../core/math';
import { jamCellOf } from '../search/jams';
import { agentAt } from '../state/agent';
import { simulation } from '../state/simulation';
import { JAMMED, PATIENT } from '../tuning';

/** Counts the people in the way. Only the tick's route searches read the map, so it keeps no history. */
export function mapJams(): void {
  const jams = simulation().jams;
  memory.fill(changetype<usize>(jams), 0, JAM_SIDE * JAM_SIDE * 4);
  for (let index = 0; index < simulation().agentCount; index++) {
    const agent = agentAt(index);
    const isPassing = length(agent.motion.velocityX, agent.motion.velocityZ) > agent.radius;
    let weight: f32 = agent.isImmovable && !isPassing ? 1 : 0;
    if (agent.hasErrand && !agent.isImmovable)
      weight = clamp((agent.conduct.frustration - JAMMED) / (PATIENT - JAMMED), 0, 1);
    if (weight > 0) jams[jamCellOf(agent.motion.x, agent.motion.y, agent.motion.z)] += weight;
  }
}
