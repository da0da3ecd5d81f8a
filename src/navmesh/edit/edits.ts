// What a game has added to a navmesh, and its form in a snapshot.
import { checkInteger, checkRange, describe, LARGEST } from '../../check.js';
import { AREA_COUNT, EDGE_LINK_SHIFT } from '../../kernel/constants.js';
import type { Connection } from '../nav-mesh-data.js';
import type { Shape } from '../types.js';
import type { Drift } from './drift.js';
import { copyConnection } from './links.js';
import { copyShape } from './stamp.js';

export const MAX_ID = 0x7fffffff >> EDGE_LINK_SHIFT;
/** Obstacles, areas and links together. */
export const MAX_EDITS = 50_000;

/** It is replaced and never changed, and so is its shape: changes are told by identity. */
export interface ShapeEdit {
  readonly shape: Shape;
  /** Undefined for an obstacle. */
  readonly area?: number | undefined;
  /** The tick at which its last move took effect. */
  readonly movedAt?: number | undefined;
  /** For an obstacle that is on the move. */
  readonly drift?: Drift | undefined;
}

export interface LinkEdit {
  readonly options: Connection;
}

export type Edit = ShapeEdit | LinkEdit;

export interface Edits {
  nextId: number;
  byId: Map<number, Edit>;
}

/** Plain data, which survives JSON. Each list is in the order of its ids. */
export interface EditorState {
  nextId: number;
  /** Obstacles have no area, and only those that were moved lately say when and how. */
  shapes: { id: number; shape: Shape; area?: number; movedAgo?: number; drift?: Drift }[];
  links: { id: number; options: Connection }[];
}

export const checkArea = (area: number): number => checkInteger('area', area, 0, AREA_COUNT - 1);
export const isSame = (a: object, b: object): boolean => JSON.stringify(a) === JSON.stringify(b);
export const isShape = (edit: Edit | undefined): edit is ShapeEdit => edit !== undefined && 'shape' in edit;

/** What the mesh shows of an edit: its shape, its link's options, or nothing while it is on the move. */
export const imprintOf = (edit: Edit | undefined): Shape | Connection | undefined =>
  isShape(edit) ? (edit.drift ? undefined : edit.shape) : edit?.options;

export function stateOf({ nextId, byId }: Edits, now: number, restTicks: number): EditorState {
  const state: EditorState = { nextId, shapes: [], links: [] };
  for (const [id, edit] of [...byId].sort(([a], [b]) => a - b)) {
    if (!isShape(edit)) {
      state.links.push({ id, options: copyConnection(edit.options) });
      continue;
    }
    const { shape, area, movedAt = -Infinity, drift } = edit;
    state.shapes.push({
      id,
      shape: copyShape(shape),
      ...(area === undefined ? {} : { area }),
      ...(drift || now - movedAt <= restTicks ? { movedAgo: now - movedAt } : {}),
      ...(drift && { drift: { ...drift } }),
    });
  }
  return state;
}

function copyDrift({ x, z, turn, ticks }: Drift): Drift {
  for (const value of [x, z, turn]) checkRange("An obstacle's last move", value, -LARGEST, LARGEST);
  return { x, z, turn, ticks: checkInteger("The ticks of an obstacle's last move", ticks, 1, LARGEST) };
}

function readShape(entry: EditorState['shapes'][number], known: Edit | undefined, now: number): ShapeEdit {
  const area = entry.area === undefined ? undefined : checkArea(entry.area);
  const shape = copyShape(entry.shape);
  const hasMoved = entry.movedAgo !== undefined || entry.drift !== undefined;
  return {
    shape: isShape(known) && known.area === area && isSame(known.shape, shape) ? known.shape : shape,
    area,
    movedAt: hasMoved ? now - checkInteger('movedAgo', entry.movedAgo, 0, LARGEST) : undefined,
    drift: entry.drift && copyDrift(entry.drift),
  };
}

/** Checks a state. What is the same in it as in `known` is taken from there, so that it does not count as changed. */
export function readState(state: EditorState, known: ReadonlyMap<number, Edit>, now: number): Edits {
  if (!Array.isArray(state?.shapes) || !Array.isArray(state.links)) {
    throw new TypeError(`The navmesh's state is ${describe(state)}; give one with lists of shapes and links.`);
  }
  const nextId = checkInteger('nextId', state.nextId, 1, MAX_ID + 1);
  const byId = new Map<number, Edit>();
  let id = 0;
  for (const entry of state.shapes) {
    id = checkInteger('id', entry?.id, id + 1, nextId - 1);
    byId.set(id, readShape(entry, known.get(id), now));
  }
  id = 0;
  for (const entry of state.links) {
    id = checkInteger('id', entry?.id, id + 1, nextId - 1);
    if (byId.has(id)) throw new RangeError(`id ${id} is both a shape and a link; give each its own.`);
    const [options, link] = [copyConnection(entry.options), known.get(id)];
    byId.set(id, link && !isShape(link) && isSame(link.options, options) ? link : { options });
  }
  return { nextId, byId };
}
