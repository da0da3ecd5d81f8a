// The outline of a group of friends, for steering/skirting.ts to go round.
import { length } from '../core/math';
import { COMPANY_SPAN } from '../tuning';
import { memberAt } from './muster';

/** For the first `count` members of the list. */
export function outlineCompany(count: i32, group: i32): void {
  let middleX: f32 = 0;
  let middleZ: f32 = 0;
  for (let place = 0; place < count; place++) {
    middleX += memberAt(place).agent.motion.x / (count as f32);
    middleZ += memberAt(place).agent.motion.z / (count as f32);
  }
  let spanX: f32 = 0;
  let spanZ: f32 = 0;
  for (let place = 0; place < count; place++) {
    const agent = memberAt(place).agent;
    const advice = agent.advice;
    advice.companyX = middleX - agent.motion.x;
    advice.companyZ = middleZ - agent.motion.z;
    if (length(advice.companyX, advice.companyZ) <= length(spanX, spanZ)) continue;
    spanX = advice.companyX;
    spanZ = advice.companyZ;
  }
  for (let place = 0; place < count; place++) {
    const agent = memberAt(place).agent;
    const isTogether = count > 1 && length(spanX, spanZ) < COMPANY_SPAN * agent.radius * (count as f32);
    agent.advice.company = isTogether ? group : 0;
    agent.advice.spanX = spanX;
    agent.advice.spanZ = spanZ;
  }
}
