// Whose turn it is at each off-mesh link: first come, first served. Those who go the same way may follow one another
// closely; the other way, and a manual link, wait until it is clear.
import {
  LINK_CROSSING,
  LINK_GRANTED,
  LINK_NONE,
  LINK_QUEUEING,
  MANUAL_LINK,
  MAX_CORNERS,
  PAUSED,
} from '../src/kernel/constants.js';
import type { Arena } from '../src/wasm/arena.js';
import { CornerField } from '../src/wasm/layout.generated.js';
import type { FieldName } from '../src/wasm/tables.js';
import type { LinkTurn } from './state/context.js';

/** In the two radii: how far along the link the one ahead must be. */
const HEADWAY = 1.6;
const SAME_SPOT = 0.01;

/** Where the corner lies at which an agent gets on its link, as an index. */
export function entryOf(arena: Arena, record: number): number {
  const corner = arena.intOf('orders.entity', record) * MAX_CORNERS + arena.intOf('route.cornerIndex', record);
  return arena.start('corners') + corner * CornerField.WORDS;
}

/** Whether the points at two indices are nearer than `part` of the radii of two records. */
function areNear(arena: Arena, a: FieldName[], b: number, part: number, user: number, next: number): boolean {
  const [dx, dy, dz] = a.map((name, axis) => arena.floatOf(name, user) - arena.floats[b + axis]);
  const reach = part * (arena.floatOf('settings.radius', user) + arena.floatOf('settings.radius', next));
  return dx * dx + dy * dy + dz * dz < reach * reach;
}

function blocks(arena: Arena, user: number, { next, manual }: LinkTurn): boolean {
  if (manual || arena.intOf('conduct.linkPhase', user) === LINK_GRANTED) return true;
  const entry = entryOf(arena, next);
  const comesOutHere = areNear(
    arena,
    ['conduct.homeX', 'conduct.homeY', 'conduct.homeZ'],
    entry,
    SAME_SPOT,
    user,
    next,
  );
  return comesOutHere || areNear(arena, ['motion.x', 'motion.y', 'motion.z'], entry, HEADWAY, user, next);
}

/** A paused agent loses its place, unless it is on the link. */
function phaseOf(arena: Arena, record: number): number {
  const phase = arena.intOf('conduct.linkPhase', record);
  return phase === LINK_NONE || phase === LINK_CROSSING || !(arena.intOf('settings.switches', record) & PAUSED)
    ? phase
    : LINK_NONE;
}

/** Three passes over the agents: who has waited longest, whether anyone is in their way, and letting them go. */
export function grantLinks(arena: Arena, turns: ReadonlyMap<number, LinkTurn>): void {
  const end = arena.int('agentCount');
  let anyWaits = false;
  for (let record = 0; record < end; record++) {
    const turn = phaseOf(arena, record) === LINK_QUEUEING && turns.get(arena.intOf('conduct.link', record));
    if (!turn) continue;
    if (turn.next < 0 || arena.intOf('conduct.waitingSince', record) < arena.intOf('conduct.waitingSince', turn.next))
      turn.next = record;
    anyWaits = true;
  }
  if (!anyWaits) return;
  for (let record = 0; record < end; record++) {
    const turn = phaseOf(arena, record) > LINK_QUEUEING && turns.get(arena.intOf('conduct.link', record));
    if (turn && turn.next >= 0 && blocks(arena, record, turn)) turn.next = -1;
  }
  for (let record = 0; record < end; record++) {
    const turn = phaseOf(arena, record) === LINK_QUEUEING && turns.get(arena.intOf('conduct.link', record));
    if (!turn || turn.next !== record) continue;
    turn.next = -1;
    arena.ints[arena.wordOf('conduct.linkPhase', record)] = LINK_GRANTED;
    arena.ints[arena.wordOf('conduct.flags', record)] =
      (arena.intOf('conduct.flags', record) & ~MANUAL_LINK) | (turn.manual ? MANUAL_LINK : 0);
  }
}
