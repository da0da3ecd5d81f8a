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
    const role = agent.role;
    role.companyX = middleX - agent.motion.x;
    role.companyZ = middleZ - agent.motion.z;
    if (length(role.companyX, role.companyZ) <= length(spanX, spanZ)) continue;
    spanX = role.companyX;
    spanZ = role.companyZ;
  }
  for (let place = 0; place < count; place++) {
    const agent = memberAt(place).agent;
    const isTogether = count > 1 && length(spanX, spanZ) < COMPANY_SPAN * agent.radius * (count as f32);
    agent.role.company = isTogether ? group : 0;
    agent.role.spanX = spanX;
    agent.role.spanZ = spanZ;
  }
}
