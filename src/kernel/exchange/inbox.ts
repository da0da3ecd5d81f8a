// A component's array comes in through one small buffer that stays in the cache, and only what differs is copied on to
// its column. A line is the sixteen entities of one cache line; columns are padded to whole lines.
import { Ints } from '../core/arrays';
import { simulation } from '../state/simulation';
import { cellAddress } from './columns';

function isSameLine(a: Ints, b: Ints, first: i32): bool {
  const low = v128.or(v128.xor(a.lanes(first), b.lanes(first)), v128.xor(a.lanes(first + 4), b.lanes(first + 4)));
  const high = v128.or(
    v128.xor(a.lanes(first + 8), b.lanes(first + 8)),
    v128.xor(a.lanes(first + 12), b.lanes(first + 12)),
  );
  return !v128.any_true(v128.or(low, high));
}

/** Copies the inbox to a column, and marks the lines that this changes for the gather stage. */
export function takeInbox(column: i32): void {
  const inbox = simulation().inbox;
  const given = changetype<Ints>(cellAddress(simulation().given, column, 0));
  for (let first = 0, end = simulation().entityLimit; first < end; first += 16) {
    if (isSameLine(inbox, given, first)) continue;
    for (let entity = first; entity < first + 16; entity += 4) given.setLanes(entity, inbox.lanes(entity));
    simulation().changedLines[first >> 4] = 1;
  }
}

export function forgetChangedLines(): void {
  memory.fill(changetype<usize>(simulation().changedLines), 0, ((simulation().entityLimit + 15) >> 4) * 4);
}
