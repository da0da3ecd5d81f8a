// Works out, for one order to a group, each member's slot at the goal and its station on the way.
import { AREA_COUNT, STYLE_FIXED, STYLE_FRIENDS, STYLE_WHEELING } from '../../src/kernel/constants.js';
import type { PlaneVector, Point } from '../../src/math/point.js';
import type { GroupOptions } from '../api.js';
import { unit } from '../state/facing.js';
import type { Path, RouteFilter } from '../queries/api.js';
import { findPath, leewayOf } from '../queries/paths.js';
import type { Context } from '../state/context.js';
import { FORBIDDEN } from '../state/registry.js';
import { nearestPoint } from '../state/terrain.js';
import { assignSlots } from './assignment.js';
import { type Ground, placeSlots } from './free-ground.js';
import { areHeaped, centred, fromWorld, meanOf, SHAPES, toWorld } from './shapes.js';

/** In radii, between centres. Friends walk about 0.75 m apart. */
const USUAL_SPACING = 4;
const FRIENDS_SPACING = 3;
const LEAST_SPACING = 2.2;
/** In radii: the stretch at each end of the way that gives its direction there. */
const END_LENGTH = 12;
/** The frame in which a station's `ahead` and `aside` are the world's x and z. */
const ALONG_X = { x: 1, z: 0 };

type Shaped = Exclude<GroupOptions['formation'], 'keep' | undefined>;

export interface Drill {
  style: number;
  /** What the members face once they have arrived, if anything. */
  facing: PlaneVector | undefined;
  /** By member. A station has x to the right and z ahead. */
  slots: Point[];
  stations: PlaneVector[];
}

function filterOf({ filters, components }: Context, entity: number): RouteFilter | undefined {
  const index = components.Locomotion.filter[entity];
  const record = index === 0 ? undefined : filters.items[index];
  if (!record) return undefined;
  const costs = record.slice(0, AREA_COUNT).map((cost, area) => [area, cost === FORBIDDEN ? Infinity : cost]);
  return { costs: Object.fromEntries(costs), includeFlags: record[AREA_COUNT], excludeFlags: record[AREA_COUNT + 1] };
}

/** What the kernel last accepted stands in for a value that the game has spoilt. */
function soundValue({ columns, arena }: Context, name: 'x' | 'y' | 'z' | 'radius', entity: number): number {
  const { store, min, max } = columns.fields[name];
  if (store[entity] >= min && store[entity] <= max) return store[entity];
  return arena.recordOf(entity) < 0 ? Math.max(min, 0) : columns.known(name, entity);
}

function positionOf(context: Context, entity: number): Point {
  const [x, y, z] = (['x', 'y', 'z'] as const).map((axis) => soundValue(context, axis, entity));
  return { x, y, z };
}

function nearestTo(points: readonly Point[], { x, z }: PlaneVector): Point {
  const cost = (point: Point): number => (point.x - x) * (point.x - x) + (point.z - z) * (point.z - z);
  return points.reduce((best, point) => (cost(point) < cost(best) ? point : best));
}

/** The direction from the first point to the first that is not close to it. */
function leaving([first, ...rest]: readonly Point[], length: number): PlaneVector | undefined {
  const far = rest.find(({ x, z }) => Math.abs(x - first.x) + Math.abs(z - first.z) > length) ?? rest.at(-1)!;
  return unit(far.x - first.x, far.z - first.z);
}

function headingsOf({ points }: Path, from: PlaneVector, radius: number): [start: PlaneVector, end: PlaneVector] {
  const way = [{ ...points[0], ...from }, ...points.slice(1)];
  const back = leaving([...way].reverse(), END_LENGTH * radius) ?? { x: 0, z: -1 };
  const end = { x: -back.x, z: -back.z };
  return [leaving(way, END_LENGTH * radius) ?? end, end];
}

/** A goal on ground that is shut off stays the goal, and is reported as unreachable. One in a wall moves out of it. */
function survey(context: Context, entities: readonly number[], from: Point, goal: Point): [Ground, Path] {
  const radiusOf = (entity: number): number => soundValue(context, 'radius', entity);
  const widest = entities.reduce((best, entity) => (radiusOf(entity) > radiusOf(best) ? entity : best));
  const options = { radius: radiusOf(widest), filter: filterOf(context, widest) };
  const path = findPath(context, from, goal, options);
  const [tolerance, height] = leewayOf(context, options);
  const middle = (path.complete ? undefined : nearestPoint(context, goal, tolerance)) ?? path.points.at(-1)!;
  return [{ context, options, height, middle }, path];
}

/** In the formation's own frame. */
function shapeOf(formation: Shaped, count: number, widest: number, spacing: number | undefined): PlaneVector[] {
  if (typeof formation !== 'string') return centred(formation, spacing);
  const usual = widest * (formation === 'friends' ? FRIENDS_SPACING : USUAL_SPACING);
  return centred(SHAPES[formation](count), Math.max(spacing ?? usual, LEAST_SPACING * widest));
}

function keptShape(ground: Ground, offsets: PlaneVector[], facing: PlaneVector | undefined): Drill {
  const stations = offsets.map((offset) => fromWorld(offset, ALONG_X));
  return { style: STYLE_FIXED, facing, slots: placeSlots(ground, offsets), stations };
}

export function drillFor(context: Context, entities: readonly number[], goal: Point, options: GroupOptions): Drill {
  const { formation: asked = 'keep', facing } = options;
  const positions = entities.map((entity) => positionOf(context, entity));
  const radii = entities.map((entity) => soundValue(context, 'radius', entity));
  const [starts, centre] = [centred(positions), meanOf(positions)];
  const [ground, path] = survey(context, entities, nearestTo(positions, centre), goal);
  if (asked === 'keep' && !areHeaped(starts, radii)) return keptShape(ground, starts, facing);

  // Those who stand in a heap, or above one another, have no shape that they could keep.
  const formation = asked === 'keep' ? 'box' : asked;
  const [setsOut, arrives] = headingsOf(path, centre, ground.options.radius);
  const isNamed = typeof formation === 'string';
  const shape = shapeOf(formation, entities.length, ground.options.radius, options.spacing);
  const front = facing ?? (isNamed ? arrives : { x: 0, z: 1 });
  const offsets = shape.map((slot) => toWorld(slot, front));
  // A formation that is to face aside, or back, marches as it will stand, so that nobody changes places at the end.
  const marchesFrontFirst = front.x * arrives.x + front.z * arrives.z > 0.7;
  const stations = marchesFrontFirst ? shape : offsets.map((offset) => fromWorld(offset, arrives));
  const slotOf = assignSlots(
    starts.map((start) => fromWorld(start, setsOut)),
    stations,
  );
  const slots = placeSlots(ground, offsets);
  return {
    style: formation === 'friends' ? STYLE_FRIENDS : STYLE_WHEELING,
    facing: facing ?? (isNamed && formation !== 'friends' ? front : undefined),
    slots: slotOf.map((slot) => slots[slot]),
    stations: slotOf.map((slot) => stations[slot]),
  };
}
