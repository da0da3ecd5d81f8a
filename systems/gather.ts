// Stage 1: takes in what the game has changed since the last tick.
import { EVENT_WORDS, FAULT_OFF_MESH } from '../src/kernel/constants.js';
import { formatPoint } from '../src/math/point.js';
import { ColumnField } from '../src/wasm/layout.generated.js';
import { readPoint, updateWaypoints } from './controls/orders.js';
import { updateWorld } from './controls/update-world.js';
import type { ColumnName } from './state/settings-table.js';
import type { Context } from './state/context.js';
import { findWaysOut } from './state/evictions.js';
import { commitTerrain } from './state/terrain.js';
import { directGazes } from './tactics/gazes.js';
import { tradeSlots } from './tactics/swaps.js';

function describeFault({ columns, components, arena }: Context, entity: number, column: number): string {
  const outcome = arena.recordOf(entity) < 0 ? 'The agent waits until then' : 'The write was undone';
  if (column === FAULT_OFF_MESH) {
    const position = formatPoint(readPoint(components.Position, entity));
    return `Position of entity ${entity} is ${position}, far from the navmesh; write a point on it. ${outcome}.`;
  }
  const { label, store, min, max } = columns.fields[Object.keys(ColumnField)[column] as ColumnName];
  return `${label} of entity ${entity} is ${store[entity]}; write a number from ${min} to ${max}. ${outcome}.`;
}

export function gather(context: Context): void {
  const { arena, columns } = context;
  updateWorld(context);
  commitTerrain(context);
  updateWaypoints(context);
  tradeSlots(context);
  columns.copyIn();
  const faults = context.kernel.gather();
  for (let index = 0; index < faults; index++) {
    const entity = arena.ints[arena.start('events') + index * EVENT_WORDS];
    const column = arena.ints[arena.start('events') + index * EVENT_WORDS + 1];
    context.events.add('fault', entity, new RangeError(describeFault(context, entity, column)));
    columns.copyRowOut(entity);
  }
  findWaysOut(context);
  directGazes(context);
  columns.rememberPositions();
  context.gridIsFresh = false;
}
