// One group, as systems/tactics/marches.ts lists it for the kernel, and the sums over it.
import { EVICTED, STEERED } from '../constants';
import { recordAt } from '../core/arrays';
import { recordScratch } from '../core/scratch';
import { Agent, agentAt } from '../state/agent';
import { simulation } from '../state/simulation';

/**
 * The list borrows the memory of the events, which is free between the first stage and the last.
 * @shared
 */
@unmanaged
export class Member {
  row: i32;
  /** Its station: from the middle of the group along its heading, and to the left of that. */
  ahead: f32;
  aside: f32;

  get agent(): Agent {
    return agentAt(this.row);
  }

  /** The others do not wait for one who cannot come. */
  get marches(): bool {
    const agent = this.agent;
    const isAble = agent.gait.pace > 0 && !agent.isImmovable && !agent.is(EVICTED) && !agent.has(STEERED);
    return isAble && agent.isTravelling && agent.route.cornerCount > 0 && !agent.route.isUnreachable;
  }
}

@unmanaged
export class Muster {
  count: i32;
  style: i32;
  marchers: f32;
  /** The slowest member's pace, and the seconds in which a member makes up for being off its station. */
  pace: f32;
  seconds: f32;
  meanRemaining: f32;
  /** The farthest that a station lies from the middle, and to the side of it. */
  extent: f32;
  halfWidth: f32;
  /** From 0 to 1: how many strangers are about. */
  crowding: f32;
  /** A unit vector. */
  headingX: f32;
  headingZ: f32;
  middleX: f32;
  middleZ: f32;
}

export function memberAt(place: i32): Member {
  return recordAt<Member>(changetype<usize>(simulation().events), place);
}

export function blankMuster(count: i32, style: i32): Muster {
  const muster = changetype<Muster>(recordScratch());
  memory.fill(recordScratch(), 0, offsetof<Muster>());
  muster.count = count;
  muster.style = style;
  return muster;
}
