// Which entities the scatter stage must visit, by lines of sixteen, so that those who sleep cost it nothing. Any thread
// may note news: all write the same value.
import { Ints } from '../core/arrays';
import { agentAt } from '../state/agent';
import { simulation } from '../state/simulation';

/** With more blocks of four than this in a batch, the crowd is too busy for the notes to be worth making. */
const FEW_BLOCKS = 10;

/** `blocks` lists the first agent of each block of a batch that has filed reports. */
export function noteNews(blocks: Ints, count: i32): void {
  const shared = simulation();
  if (shared.allHaveNews) return;
  if (count > FEW_BLOCKS) {
    shared.allHaveNews = 1;
    return;
  }
  for (let place = 0; place < 4 * count; place++)
    shared.reportedLines[agentAt(blocks[place >> 2] + (place & 3)).orders.entity >> 4] = 1;
}

export function hasNews(entity: i32): bool {
  return (simulation().allHaveNews | simulation().reportedLines[entity >> 4]) !== 0;
}

export function forgetNews(): void {
  simulation().allHaveNews = 0;
  memory.fill(changetype<usize>(simulation().reportedLines), 0, ((simulation().entityLimit + 15) >> 4) * 4);
}
