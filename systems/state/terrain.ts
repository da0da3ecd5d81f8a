import { MAX_TRACES, TRACE_WORDS } from '../../src/kernel/constants.js';
import type { Point } from '../../src/math/point.js';
import type { Outcome } from '../../src/navmesh/edit/edited-mesh.js';
import type { Bounds } from '../../src/navmesh/polygon-index.js';
import { uploadMovers } from '../../src/wasm/upload-movers.js';
import type { Context, Terrain } from './context.js';
import { findWaysOut } from './evictions.js';

/** Boxes cross into the kernel in the room for traces. */
const BOXES_AT_ONCE = (MAX_TRACES * TRACE_WORDS) >> 2;

export function terrainOf({ terrain }: Context, action: string): Terrain {
  if (terrain) return terrain;
  throw new Error(`${action} needs a navmesh; give createCrowd a navMesh.`);
}

/** A query may have left a newer mesh in the kernel than the one whose polygons the agents name. */
export function loadWalkedMesh({ terrain }: Context): void {
  terrain?.editor.endPreview();
  terrain?.uploader.upload(terrain.editor.edited);
}

/** The mesh with every edit so far. The agents meet it at the next tick, whether or not anyone has looked. */
export function loadLatestMesh({ editor, uploader }: Terrain): void {
  editor.preview();
  uploader.upload(editor.edited);
}

function passBoxes({ arena }: Context, boxes: readonly Bounds[], call: (address: number, count: number) => void): void {
  for (let first = 0; first < boxes.length; first += BOXES_AT_ONCE) {
    const some = boxes.slice(first, first + BOXES_AT_ONCE);
    arena.floats.set(
      some.flatMap(({ minX, minZ, maxX, maxZ }) => [minX, minZ, maxX, maxZ]),
      arena.traces / 4,
    );
    call(arena.traces, some.length);
  }
}

/** For agents who have been located on the changed mesh. */
export function reconsiderWays(context: Context, { closed, opened }: Outcome): void {
  context.kernel.outdateFields();
  context.kernel.reviewLandmarks(0);
  findWaysOut(context, [...closed, ...opened]);
  passBoxes(context, closed, (address, count) => context.kernel.replanThrough(address, count));
  passBoxes(context, opened, (address, count) => context.kernel.replanAfterOpening(address, count));
}

/** Edits reach the agents together, at the start of a tick. */
export function commitTerrain(context: Context): void {
  const { terrain, kernel, arena, timeStep } = context;
  if (!terrain) return;
  const { editor, uploader } = terrain;
  editor.settleMovers();
  const outcome = editor.dirty ? editor.commit() : undefined;
  uploader.upload(editor.edited, editor.movers.size);
  if (editor.movers.size + arena.int('moverCount') > 0) uploadMovers(arena, editor, timeStep);
  editor.now++;
  if (!outcome || outcome.closed.length + outcome.opened.length === 0) return;
  arena.setInt('hasCheckedRoutes', 1);
  kernel.relocateAgents();
  reconsiderWays(context, outcome);
}

export function nearestPoint(context: Context, point: Point, distance: number): Point | undefined {
  const { terrain, kernel, arena, origin } = context;
  if (!terrain) return { x: point.x, y: point.y, z: point.z };
  loadLatestMesh(terrain);
  if (!kernel.findNearestPoint(point.x - origin.x, point.y - origin.y, point.z - origin.z, distance, arena.traces)) {
    return undefined;
  }
  return pointAt(context, arena.traces / 4);
}

/** Three floats of the kernel's memory, as a point in the world. */
export function pointAt({ arena: { floats }, origin }: Context, index: number): Point {
  return { x: floats[index] + origin.x, y: floats[index + 1] + origin.y, z: floats[index + 2] + origin.z };
}
