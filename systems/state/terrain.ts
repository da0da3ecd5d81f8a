import type { Point } from '../../src/math/point.js';
import { uploadMesh } from '../../src/wasm/upload-mesh.js';
import type { Context, Terrain } from './context.js';

export function terrainOf({ terrain }: Context, action: string): Terrain {
  if (terrain) return terrain;
  throw new Error(`${action} needs a navmesh; give createCrowd a navMesh.`);
}

/** Puts the editor's mesh into the kernel without touching the agents. */
export function loadTerrain({ arena }: Context, terrain: Terrain): ReturnType<Terrain['editor']['commit']> {
  const commit = terrain.editor.commit();
  uploadMesh(arena, commit.mesh, (link) => terrain.editor.link(link)!.area);
  terrain.mesh = commit.mesh;
  terrain.hasLinks = terrain.editor.linkIds().length > 0;
  return commit;
}

/** Changes reach the kernel together, at the next tick or query. */
export function editTerrain<Result>(
  context: Context,
  action: string,
  edit: (editor: Terrain['editor']) => Result,
): Result {
  const terrain = terrainOf(context, action);
  const result = edit(terrain.editor);
  if (terrain.editor.dirty) terrain.revision++;
  return result;
}

export function commitTerrain(context: Context): void {
  const { terrain, kernel } = context;
  if (!terrain?.editor.dirty) return;
  const { closed, opened } = loadTerrain(context, terrain);
  kernel.relocateAgents();
  for (const { minX, minZ, maxX, maxZ } of closed) kernel.replanThrough(minX, minZ, maxX, maxZ);
  if (opened) kernel.replanAfterOpening();
}

export function nearestPoint(context: Context, point: Point, distance: number): Point | undefined {
  const { terrain, kernel, arena, origin } = context;
  if (!terrain) return { x: point.x, y: point.y, z: point.z };
  commitTerrain(context);
  if (!kernel.findNearestPoint(point.x - origin.x, point.y - origin.y, point.z - origin.z, distance, arena.traces)) {
    return undefined;
  }
  return pointAt(context, arena.traces / 4);
}

/** Three floats of the kernel's memory, as a point in the world. */
export function pointAt({ arena: { floats }, origin }: Context, index: number): Point {
  return { x: floats[index] + origin.x, y: floats[index + 1] + origin.y, z: floats[index + 2] + origin.z };
}
