// One order for many.
import { checkKeys, checkPoint, checkRange, describe, LARGEST } from '../../src/check.js';
import { FOLLOWING, ORDER_STOP, STATE_ARRIVED, STEERED } from '../../src/kernel/constants.js';
import type { Point } from '../../src/math/point.js';
import type { GroupOptions } from '../api.js';
import { type Context, checkAgent } from '../state/context.js';
import { SMALLEST } from '../state/settings-table.js';
import { type Drill, drillFor } from '../tactics/drill.js';
import { SHAPES } from '../tactics/shapes.js';
import { checkFacing } from './face.js';
import { endOrder, headFor } from './orders.js';

const FORMATIONS = ['keep', ...Object.keys(SHAPES)];
const MOST_FRIENDS = 4;
/** Slots must stay within the coordinates that can be given. */
const WIDEST = 1e6;

function checkMembers(context: Context, given: Iterable<number>): number[] {
  const entities = typeof given === 'object' && given?.[Symbol.iterator] ? [...given] : undefined;
  if (!entities?.length) {
    throw new TypeError(`entities is ${entities ? 'empty' : describe(given)}; give an array of at least one agent.`);
  }
  const seen = new Set<number>();
  for (const entity of entities) {
    if (seen.has(checkAgent(context, entity)))
      throw new RangeError(`entities has ${entity} twice; give each agent once.`);
    seen.add(entity);
  }
  return entities;
}

function checkFormation(formation: GroupOptions['formation'] = 'keep', count: number): void {
  if (typeof formation === 'string' ? !FORMATIONS.includes(formation) : !Array.isArray(formation)) {
    throw new TypeError(
      `formation is ${describe(formation)}; give one of ${FORMATIONS.join(', ')}, or an array of offsets.`,
    );
  }
  if (formation === 'friends' && count > MOST_FRIENDS) {
    throw new RangeError(`formation is "friends" for ${count} agents; give at most ${MOST_FRIENDS}, or split them up.`);
  }
  if (typeof formation === 'string') return;
  if (formation.length !== count) {
    throw new RangeError(`formation has ${formation.length} offsets for ${count} agents; give one for each.`);
  }
  for (const [index, offset] of formation.entries()) {
    for (const axis of ['x', 'z'] as const) checkRange(`formation[${index}].${axis}`, offset?.[axis], -WIDEST, WIDEST);
  }
}

function checkOptions(options: GroupOptions, count: number): GroupOptions {
  checkKeys('moveGroup', options, ['formation', 'spacing', 'facing']);
  checkFormation(options.formation, count);
  if (options.spacing !== undefined) checkRange('spacing', options.spacing, SMALLEST, WIDEST);
  return options.facing === undefined ? options : { ...options, facing: checkFacing(options.facing) };
}

const withinBounds = (value: number): number => Math.min(Math.max(value, -LARGEST), LARGEST);

function enlist(
  context: Context,
  entity: number,
  group: number,
  { style, facing, slots, stations }: Drill,
  k: number,
): void {
  const { Formation, Status } = context.components;
  const slot = { x: withinBounds(slots[k].x), y: slots[k].y, z: withinBounds(slots[k].z) };
  // One who stands on its new slot already reports `arrived` with the others.
  if (Status.state[entity] === STATE_ARRIVED) context.columns.mark('orders', entity, ORDER_STOP);
  headFor(context, entity, slot);
  Formation.group[entity] = group;
  Formation.style[entity] = style;
  Formation.slotX[entity] = slot.x;
  Formation.slotZ[entity] = slot.z;
  Formation.ahead[entity] = stations[k].z;
  Formation.aside[entity] = -stations[k].x;
  Formation.facingX[entity] = facing?.x ?? 0;
  Formation.facingZ[entity] = facing?.z ?? 0;
  context.observers.add(entity, Formation);
}

export function moveGroup(context: Context, given: Iterable<number>, goal: Point, options: GroupOptions = {}): void {
  const entities = checkMembers(context, given);
  const drill = drillFor(context, entities, checkPoint('goal', goal), checkOptions(options, entities.length));
  const group = context.arena.int('lastGroup') + 1;
  context.arena.setInt('lastGroup', group);
  for (const [k, entity] of entities.entries()) if (endOrder(context, entity)) enlist(context, entity, group, drill, k);
}

/** Writing `Goal`, or adding `Follow` or `Steering`, is another order too. */
export function dismissStrays(context: Context): void {
  const { Formation, Goal } = context.components;
  const { list } = context.members;
  for (let place = list.length - 1; place >= 0; place--) {
    const entity = list[place];
    if (!context.agents.has(entity)) continue;
    const shift =
      Math.abs(Goal.x[entity] - Formation.slotX[entity]) + Math.abs(Goal.z[entity] - Formation.slotZ[entity]);
    // A goal that is not a number will be undone.
    const isSent = shift > 0 && shift < Infinity;
    if (isSent || context.columns.isMarked('switches', entity, STEERED | FOLLOWING))
      context.observers.remove(entity, Formation);
  }
}
