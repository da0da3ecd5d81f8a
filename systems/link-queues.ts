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
import type { Point } from '../src/math/point.js';
import { AgentField, CornerField } from '../src/wasm/layout.generated.js';
import type { Context, Terrain } from './state/context.js';
import { pointAt } from './state/terrain.js';

/** In the two radii: how far along the link the one ahead must be. */
const HEADWAY = 1.6;

const distanceBetween = (a: Point, b: Point): number =>
  Math.sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y) + (a.z - b.z) * (a.z - b.z));

/** The end of its link at which an agent gets on. */
export function entryOf(context: Context, record: number): Point {
  const { arena } = context;
  const corner = arena.ints[record + AgentField.entity] * MAX_CORNERS + arena.ints[record + AgentField.cornerIndex];
  return pointAt(context, arena.start('corners') + corner * CornerField.WORDS);
}

function blocks(context: Context, user: number, next: number, manual: boolean): boolean {
  const { ints, floats } = context.arena;
  if (ints[user + AgentField.linkPhase] === LINK_QUEUEING) return false;
  if (manual || ints[user + AgentField.linkPhase] === LINK_GRANTED) return true;
  const entry = entryOf(context, next);
  const reach = floats[user + AgentField.radius] + floats[next + AgentField.radius];
  const comesOutHere = distanceBetween(pointAt(context, user + AgentField.homeX), entry) < reach / 100;
  return comesOutHere || distanceBetween(pointAt(context, user), entry) < HEADWAY * reach;
}

/** The records of the agents that are at or on each link, if any are. */
function usersOfLinks({ arena }: Context): Map<number, number[]> | undefined {
  const { ints } = arena;
  const end = arena.start('agents') + arena.int('agentCount') * AgentField.WORDS;
  let users: Map<number, number[]> | undefined;
  for (let record = arena.start('agents'); record < end; record += AgentField.WORDS) {
    const phase = ints[record + AgentField.linkPhase];
    if (phase === LINK_NONE || (phase !== LINK_CROSSING && ints[record + AgentField.switches] & PAUSED)) continue;
    const link = ints[record + AgentField.link];
    users ??= new Map();
    if (users.get(link)?.push(record) === undefined) users.set(link, [record]);
  }
  return users;
}

export function grantLinks(context: Context, { editor }: Terrain): void {
  const { ints } = context.arena;
  const users = usersOfLinks(context);
  if (!users) return;
  for (const [id, records] of users) {
    const link = editor.link(id);
    const [next] = records
      .filter((record) => ints[record + AgentField.linkPhase] === LINK_QUEUEING)
      .sort((a, b) => ints[a + AgentField.linkSince] - ints[b + AgentField.linkSince]);
    if (!link || next === undefined || records.some((user) => blocks(context, user, next, link.manual))) continue;
    ints[next + AgentField.linkPhase] = LINK_GRANTED;
    ints[next + AgentField.flags] = (ints[next + AgentField.flags] & ~MANUAL_LINK) | (link.manual ? MANUAL_LINK : 0);
  }
}
