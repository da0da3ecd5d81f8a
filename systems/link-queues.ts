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
import { AgentField, CornerField } from '../src/wasm/layout.generated.js';
import type { LinkTurn } from './state/context.js';

/** In the two radii: how far along the link the one ahead must be. */
const HEADWAY = 1.6;
const SAME_SPOT = 0.01;

/** Where the corner lies at which an agent gets on its link, as an index. */
export function entryOf(arena: Arena, record: number): number {
  const corner = arena.ints[record + AgentField.entity] * MAX_CORNERS + arena.ints[record + AgentField.cornerIndex];
  return arena.start('corners') + corner * CornerField.WORDS;
}

/** Whether the points at two indices are nearer than `part` of the radii of two records. */
function areNear(floats: Float32Array, a: number, b: number, part: number, user: number, next: number): boolean {
  const dx = floats[a] - floats[b];
  const dy = floats[a + 1] - floats[b + 1];
  const dz = floats[a + 2] - floats[b + 2];
  const reach = part * (floats[user + AgentField.radius] + floats[next + AgentField.radius]);
  return dx * dx + dy * dy + dz * dz < reach * reach;
}

function blocks(arena: Arena, user: number, { next, manual }: LinkTurn): boolean {
  if (manual || arena.ints[user + AgentField.linkPhase] === LINK_GRANTED) return true;
  const entry = entryOf(arena, next);
  const comesOutHere = areNear(arena.floats, user + AgentField.homeX, entry, SAME_SPOT, user, next);
  return comesOutHere || areNear(arena.floats, user + AgentField.x, entry, HEADWAY, user, next);
}

/** A paused agent loses its place, unless it is on the link. */
function phaseOf(ints: Int32Array, record: number): number {
  const phase = ints[record + AgentField.linkPhase];
  return phase === LINK_NONE || phase === LINK_CROSSING || !(ints[record + AgentField.switches] & PAUSED)
    ? phase
    : LINK_NONE;
}

/** Three passes over the agents: who has waited longest, whether anyone is in their way, and letting them go. */
export function grantLinks(arena: Arena, turns: ReadonlyMap<number, LinkTurn>): void {
  const { ints } = arena;
  const first = arena.start('agents');
  const end = first + arena.int('agentCount') * AgentField.WORDS;
  let anyWaits = false;
  for (let record = first; record < end; record += AgentField.WORDS) {
    const turn = phaseOf(ints, record) === LINK_QUEUEING && turns.get(ints[record + AgentField.link]);
    if (!turn) continue;
    if (turn.next < 0 || ints[record + AgentField.waitingSince] < ints[turn.next + AgentField.waitingSince])
      turn.next = record;
    anyWaits = true;
  }
  if (!anyWaits) return;
  for (let record = first; record < end; record += AgentField.WORDS) {
    const turn = phaseOf(ints, record) > LINK_QUEUEING && turns.get(ints[record + AgentField.link]);
    if (turn && turn.next >= 0 && blocks(arena, record, turn)) turn.next = -1;
  }
  for (let record = first; record < end; record += AgentField.WORDS) {
    const turn = phaseOf(ints, record) === LINK_QUEUEING && turns.get(ints[record + AgentField.link]);
    if (!turn || turn.next !== record) continue;
    turn.next = -1;
    ints[record + AgentField.linkPhase] = LINK_GRANTED;
    ints[record + AgentField.flags] =
      (ints[record + AgentField.flags] & ~MANUAL_LINK) | (turn.manual ? MANUAL_LINK : 0);
  }
}
