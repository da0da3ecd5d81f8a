import type { Point } from '../../src/math/point.js';
import type { FlatMesh } from '../../src/navmesh/flat-mesh.js';
import { uploadMesh } from '../../src/wasm/upload-mesh.js';
import type { Context, Terrain } from './context.js';

function terrainOf({ terrain }: Context, action: string): Terrain {
  if (terrain) return terrain;
  throw new Error(`${action} needs a navmesh; give createCrowd a navMesh.`);
}

function load({ arena }: Context, terrain: Terrain, mesh: FlatMesh): void {
  if (terrain.loaded === mesh) return;
  uploadMesh(arena, mesh, terrain.editor.linksIn(mesh));
  terrain.loaded = mesh;
}

/** A query may have left a newer mesh in the kernel than the one whose polygons the agents name. */
export function loadWalkedMesh(context: Context): void {
  if (context.terrain) load(context, context.terrain, context.terrain.mesh);
}

/** Makes a committed mesh the one that is walked on, without touching the agents. */
export function walkOn(context: Context, terrain: Terrain, mesh: FlatMesh): void {
  load(context, terrain, mesh);
  terrain.mesh = mesh;
}

/** The mesh with every edit so far. The agents meet it at the next tick, whether or not anyone has looked. */
export const latestMesh = ({ editor, mesh }: Terrain): FlatMesh => (editor.dirty ? editor.build() : mesh);

/** Changes reach the agents together, at the next tick. */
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
  const { mesh, closed, opened } = terrain.editor.commit();
  walkOn(context, terrain, mesh);
  kernel.relocateAgents();
  for (const { minX, minZ, maxX, maxZ } of closed) kernel.replanThrough(minX, minZ, maxX, maxZ);
  if (opened) kernel.replanAfterOpening();
}

export function nearestPoint(context: Context, point: Point, distance: number): Point | undefined {
  const { terrain, kernel, arena, origin } = context;
  if (!terrain) return { x: point.x, y: point.y, z: point.z };
  load(context, terrain, latestMesh(terrain));
  if (!kernel.findNearestPoint(point.x - origin.x, point.y - origin.y, point.z - origin.z, distance, arena.traces)) {
    return undefined;
  }
  return pointAt(context, arena.traces / 4);
}

/** Three floats of the kernel's memory, as a point in the world. */
export function pointAt({ arena: { floats }, origin }: Context, index: number): Point {
  return { x: floats[index] + origin.x, y: floats[index + 1] + origin.y, z: floats[index + 2] + origin.z };
}
