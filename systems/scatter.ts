// Stage 7: writes the components and lists the tick's events.
import * as constants from '../src/kernel/constants.js';
import { CHUNK_SIZE } from '../src/wasm/arena.js';
import { passWaypoint, readPoint, writePoint } from './controls/orders.js';
import type { Context } from './state/context.js';
import { pointAt } from './state/terrain.js';

function listEvents(context: Context, entity: number, signals: number, link: number): void {
  const { events, columns, arena } = context;
  if (signals & constants.SIGNAL_LINK_END) events.add('linkEnd', entity, link);
  if (signals & constants.SIGNAL_UNREACHABLE) events.add('unreachable', entity);
  if (signals & constants.SIGNAL_STUCK) events.add('stuck', entity);
  if (signals & constants.SIGNAL_SHUT_IN) events.add('stranded', entity, 'shutIn');
  if (signals & constants.SIGNAL_GROUNDLESS) events.add('stranded', entity, 'noGround');
  if (signals & constants.SIGNAL_LINK_START) {
    const record = context.arena.recordOf(entity);
    events.add(
      'linkStart',
      entity,
      link,
      pointAt(context, arena.wordOf('route.cornerX', record)),
      pointAt(context, arena.wordOf('conduct.linkEndX', record)),
    );
  }
  if (!(signals & (constants.SIGNAL_ARRIVED | constants.SIGNAL_STOPPED_SHORT))) return;
  const reached = (signals & constants.SIGNAL_ARRIVED) !== 0;
  // The game may have given another order since the gather stage. The signal is about the one in the record.
  const switches = arena.intOf('settings.switches', context.arena.recordOf(entity));
  if (context.waypointWalkers.has(entity) && !columns.isMarked('orders', entity, constants.ORDER_STOP)) {
    passWaypoint(context, entity, reached);
  }
  if (reached && !(switches & (constants.FOLLOWING | constants.PASSING_THROUGH))) events.add('arrived', entity);
}

/** `interleaved` is whether the game's own systems may have run since the gather stage. */
export function scatter(context: Context, interleaved: boolean): void {
  const { arena, columns } = context;
  if (interleaved) columns.copyMotionIn();
  if (interleaved) arena.setInt('allHaveNews', 1);
  context.pool.run(constants.JOB_SCATTER, 0, arena.int('entityLimit'), 4 * CHUNK_SIZE);
  columns.copyOut();
  context.nearby.forget();
  // Those put together since the gather stage have not moved from anywhere.
  const { Position, PreviousPosition } = context.components;
  if (interleaved)
    for (const entity of context.newcomers.list) writePoint(PreviousPosition, entity, readPoint(Position, entity));
  const count = context.kernel.collectSignals();
  for (let index = 0, entry = arena.start('events'); index < count; index++, entry += constants.EVENT_WORDS) {
    listEvents(context, arena.ints[entry], arena.ints[entry + 1], arena.ints[entry + 2]);
  }
}
