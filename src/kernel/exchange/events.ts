// What the kernel hands to the TypeScript side to report: three words an entry.
import { EVENT_WORDS } from '../constants';
import { simulation } from '../state/simulation';

export let eventCount: i32 = 0;

export function clearEvents(): void {
  eventCount = 0;
}

export function report(entity: i32, what: i32, detail: i32): void {
  const first = eventCount++ * EVENT_WORDS;
  simulation().events[first] = entity;
  simulation().events[first + 1] = what;
  simulation().events[first + 2] = detail;
}
