// Lists those who surround a target, from the kernel's tables.
import { EVICTED, KINEMATIC, ON_LINK, PAUSED, SURROUNDS } from '../../src/kernel/constants.js';
import type { Point } from '../../src/math/point.js';
import { atan2 } from '../../src/math/portable.js';
import type { Context } from '../state/context.js';

/** Chasers share rings unless one is this many times as wide as another, or keeps that many times the distance. */
const ALIKE = { radius: 2, reach: 1.5 };
/** A route this many times as long as the straight line goes round a wall. */
const WINDING = 1.3;

export interface Chaser {
  entity: number;
  row: number;
  serial: number;
  radius: number;
  /** The distance from the target that it was told to keep. */
  reach: number;
  /** Where it is, as seen from the target: how far, and in turns from +x toward +z. */
  distance: number;
  bearing: number;
  /** Whether it could walk to a place from where it is. */
  isAtHand: boolean;
}

/** Chasers of one target who are alike enough to share rings. */
export interface Siege {
  centre: Point;
  targetRadius: number;
  /** Nearest first. */
  chasers: Chaser[];
}

function readChaser({ arena }: Context, entity: number, row: number): Chaser {
  const x = arena.floatOf('motion.x', row) - arena.floatOf('orders.goalX', row);
  const z = arena.floatOf('motion.z', row) - arena.floatOf('orders.goalZ', row);
  const [distance, radius] = [Math.sqrt(x * x + z * z), arena.floatOf('settings.radius', row)];
  const isHeld = arena.intOf('settings.switches', row) & (PAUSED | KINEMATIC) || arena.floatOf('gait.pace', row) === 0;
  const isAway = arena.intOf('decision.mode', row) & (ON_LINK | EVICTED) || arena.intOf('route.isUnreachable', row);
  const rise = Math.abs(arena.floatOf('motion.y', row) - arena.floatOf('orders.goalY', row));
  const isOnOtherFloor = rise > (arena.floatOf('settings.height', row) + distance) / 2;
  return {
    entity,
    row,
    serial: arena.intOf('orders.serial', row),
    radius,
    reach: arena.floatOf('settings.followDistance', row),
    distance,
    bearing: (atan2(z, x) / (2 * Math.PI) + 1) % 1,
    isAtHand:
      !isHeld && !isAway && !isOnOtherFloor && arena.floatOf('route.remaining', row) < WINDING * distance + 4 * radius,
  };
}

const surrounds = ({ arena }: Context, row: number): boolean =>
  row >= 0 && (arena.intOf('settings.switches', row) & SURROUNDS) !== 0;

export function isAnyoneSurrounding(context: Context): boolean {
  const { list } = context.followers;
  for (let place = 0; place < list.length; place++)
    if (surrounds(context, context.arena.recordOf(list[place]))) return true;
  return false;
}

function chasersByTarget(context: Context): Map<number, Chaser[]> {
  const { arena } = context;
  const byTarget = new Map<number, Chaser[]>();
  for (const entity of context.followers.list) {
    const row = arena.recordOf(entity);
    if (!surrounds(context, row)) continue;
    const target = arena.intOf('settings.followTarget', row);
    if (!byTarget.has(target)) byTarget.set(target, []);
    byTarget.get(target)!.push(readChaser(context, entity, row));
  }
  // Two who each went round the other would never stop, so one who is surrounded itself makes straight for its target.
  for (const chasers of byTarget.values()) {
    for (const chaser of chasers) chaser.isAtHand &&= !byTarget.has(chaser.entity);
  }
  return byTarget;
}

function splitBy(chasers: Chaser[], key: 'radius' | 'reach'): Chaser[][] {
  const kinds: Chaser[][] = [];
  for (const chaser of chasers.sort((a, b) => a[key] - b[key])) {
    const last = kinds.at(-1);
    if (last && chaser[key] <= ALIKE[key] * last[0][key]) last.push(chaser);
    else kinds.push([chaser]);
  }
  return kinds;
}

function siegeOf({ arena }: Context, target: number, chasers: Chaser[]): Siege {
  chasers.sort((a, b) => a.distance - b.distance || a.serial - b.serial);
  const { row } = chasers[0];
  const [x, y, z] = (['X', 'Y', 'Z'] as const).map((axis) => arena.floatOf(`orders.goal${axis}`, row));
  const targetRow = target < arena.size.entityCapacity ? arena.recordOf(target) : -1;
  return {
    centre: { x, y, z },
    targetRadius: targetRow < 0 ? 0 : arena.floatOf('settings.radius', targetRow),
    chasers,
  };
}

/** The nearest reach first, and within that the widest bodies, since small ones fit between large but not the reverse. */
export const listSieges = (context: Context): Siege[] =>
  [...chasersByTarget(context)].flatMap(([target, all]) =>
    splitBy(all, 'reach')
      .flatMap((chasers) => splitBy(chasers, 'radius').reverse())
      .map((chasers) => siegeOf(context, target, chasers)),
  );
