// A gate or a corner shuffles a group. Members who would then have to pass each other trade slots instead.
import { ORDER_GO, STATE_MOVING, STATE_WAITING, STYLE_FIXED } from '../../src/kernel/constants.js';
import type { PlaneVector } from '../../src/math/point.js';
import type { Context } from '../state/context.js';
import { unit } from '../state/facing.js';

const SECONDS_BETWEEN = 0.5;
/** In radii: how near each other two must be. */
const NEAR = 10;
/** The cosine between how two stand and how they should, below which they trade. */
const CROSSED = -0.25;
/** Each is compared with at most this many, so that a large group costs no more for each member. */
const MOST_COMPARED = 64;

interface Marcher extends PlaneVector {
  entity: number;
  heading: PlaneVector;
  /** Whether it makes straight for its slot, and not for its station. */
  isArriving: boolean;
}

function marcherOf({ arena, columns, components: { Position, Status } }: Context, entity: number): Marcher | [] {
  const row = arena.recordOf(entity);
  const isOnItsWay = Status.state[entity] === STATE_MOVING || Status.state[entity] === STATE_WAITING;
  // The route of one who has just been given its order is still the old one.
  if (row < 0 || !isOnItsWay || columns.isMarked('orders', entity, ORDER_GO)) return [];
  if (arena.ints[arena.start('queued') + entity] !== 0) return [];
  const heading = unit(arena.floatOf('route.routeX', row), arena.floatOf('route.routeZ', row));
  const isOnLastLeg = arena.intOf('route.cornerIndex', row) + 1 >= arena.intOf('route.cornerCount', row);
  const isArriving = isOnLastLeg && arena.floatOf('role.inStation', row) === 0;
  return heading ? { entity, x: Position.x[entity], z: Position.z[entity], heading, isArriving } : [];
}

/** From b's place to a's: their slots once both make for them, and until then their stations. */
function wantedBetween({ components: { Formation } }: Context, a: Marcher, b: Marcher): PlaneVector {
  const between = (store: Float32Array): number => store[a.entity] - store[b.entity];
  if (a.isArriving && b.isArriving) return { x: between(Formation.slotX), z: between(Formation.slotZ) };
  const [ahead, aside] = [between(Formation.ahead), between(Formation.aside)];
  const heading = unit(a.heading.x + b.heading.x, a.heading.z + b.heading.z) ?? a.heading;
  return { x: ahead * heading.x - aside * heading.z, z: ahead * heading.z + aside * heading.x };
}

function areCrossed(context: Context, a: Marcher, b: Marcher): boolean {
  const [x, z, near] = [a.x - b.x, a.z - b.z, NEAR * context.components.Body.radius[a.entity]];
  if (x * x + z * z > near * near || a.heading.x * b.heading.x + a.heading.z * b.heading.z < 0.5) return false;
  const between = wantedBetween(context, a, b);
  const [actual, wanted] = [unit(x, z), unit(between.x, between.z)];
  return actual !== undefined && wanted !== undefined && actual.x * wanted.x + actual.z * wanted.z < CROSSED;
}

function trade({ components: { Formation, Goal } }: Context, a: number, b: number): void {
  for (const store of [Goal.x, Goal.y, Goal.z, Formation.slotX, Formation.slotZ, Formation.ahead, Formation.aside])
    [store[a], store[b]] = [store[b], store[a]];
}

function untangle(context: Context, entities: readonly number[]): void {
  const marchers = entities.flatMap((entity) => marcherOf(context, entity));
  if (marchers.length < 2) return;
  const { heading } = marchers[0];
  marchers.sort((a, b) => (a.x - b.x) * heading.x + (a.z - b.z) * heading.z);
  for (const [place, a] of marchers.entries()) {
    for (const b of marchers.slice(place + 1, place + 1 + MOST_COMPARED))
      if (areCrossed(context, a, b)) trade(context, a.entity, b.entity);
  }
}

/** Those who keep their own shape keep their own places in it. */
export function tradeSlots(context: Context): void {
  if (context.members.list.length === 0) return;
  const { style } = context.components.Formation;
  const [tick, period] = [context.arena.int('tick'), Math.ceil(SECONDS_BETWEEN / context.timeStep)];
  for (const entities of context.members.byGroup()) {
    if (style[entities[0]] !== STYLE_FIXED && (tick + entities[0]) % period === 0) untangle(context, entities);
  }
}
