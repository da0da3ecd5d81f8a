// Lists each group's members for the kernel, which keeps them together.
import { LARGEST } from '../../src/check.js';
import { STYLE_FRIENDS } from '../../src/kernel/constants.js';
import { MemberField } from '../../src/wasm/layout.generated.js';
import type { Context } from '../state/context.js';

const SECONDS_BETWEEN = 0.1;
/** Routes are compared on one such turn in this many. */
const TURNS_BETWEEN_COMPARISONS = 5;

/** The game can write anything to a component. */
const sound = (value: number): number => (Math.abs(value) <= LARGEST ? value : 0);

/** Returns how many of them the kernel has. */
function listMembers({ arena, components: { Formation } }: Context, entities: readonly number[]): number {
  let count = 0;
  for (const entity of entities) {
    if (arena.recordOf(entity) < 0) continue;
    const word = arena.start('events') + count++ * MemberField.WORDS;
    arena.ints[word + MemberField.row] = arena.recordOf(entity);
    arena.floats[word + MemberField.ahead] = sound(Formation.ahead[entity]);
    arena.floats[word + MemberField.aside] = sound(Formation.aside[entity]);
  }
  return count;
}

/** Groups take their turns on different ticks. */
export function directMarches(context: Context): void {
  const { arena, kernel, components } = context;
  const period = Math.max(1, Math.round(SECONDS_BETWEEN / context.timeStep));
  arena.setInt('anyFriends', 0);
  if (context.members.list.length === 0) return;
  for (const entities of context.members.byGroup()) {
    const [group, style] = [components.Formation.group[entities[0]], components.Formation.style[entities[0]]];
    const turn = (arena.int('tick') + group) / period;
    if (style === STYLE_FRIENDS) arena.setInt('anyFriends', 1);
    if (!Number.isInteger(turn)) continue;
    const count = listMembers(context, entities);
    kernel.directMarch(count, style, Number(context.terrain !== undefined && turn % TURNS_BETWEEN_COMPARISONS === 0));
    kernel.outlineCompany(count, style === STYLE_FRIENDS ? group : 0);
  }
}
