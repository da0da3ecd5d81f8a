// Lists each group's members for the kernel, which keeps them together.
import { LARGEST } from '../../src/check.js';
import { STYLE_FRIENDS } from '../../src/kernel/constants.js';
import { MemberField } from '../../src/wasm/layout.generated.js';
import type { Context } from '../state/context.js';

const SECONDS_BETWEEN = 0.1;

/** The game can write anything to a component. */
const sound = (value: number): number => (Math.abs(value) <= LARGEST ? value : 0);

/** Returns how many of them the kernel has. */
function listMembers({ arena, components: { Formation } }: Context, entities: readonly number[]): number {
  const [recordOf, list] = [arena.start('recordOf'), arena.start('events')];
  let count = 0;
  for (const entity of entities) {
    const row = arena.ints[recordOf + entity] - 1;
    if (row < 0) continue;
    const word = list + count++ * MemberField.WORDS;
    arena.ints[word + MemberField.row] = row;
    arena.floats[word + MemberField.ahead] = sound(Formation.ahead[entity]);
    arena.floats[word + MemberField.aside] = sound(Formation.aside[entity]);
  }
  return count;
}

/** Groups take their turns on different ticks, by their first member: their number changes with every order. */
export function directMarches(context: Context): void {
  const { arena, kernel, components } = context;
  const period = Math.max(1, Math.round(SECONDS_BETWEEN / context.timeStep));
  const tick = arena.int('tick');
  let anyFriends = false;
  const groups = context.members.byGroup();
  for (let place = 0; place < groups.length; place++) {
    const entities = groups[place];
    const [group, style] = [components.Formation.group[entities[0]], components.Formation.style[entities[0]]];
    anyFriends ||= style === STYLE_FRIENDS;
    if ((tick + entities[0]) % period !== 0) continue;
    const count = listMembers(context, entities);
    kernel.directMarch(count, style);
    kernel.outlineCompany(count, style === STYLE_FRIENDS ? group : 0);
  }
  arena.setInt('anyFriends', Number(anyFriends));
}
