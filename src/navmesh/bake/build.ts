import { flatten, originFor } from '../flatten.js';
import { createNavMesh } from '../nav-mesh-data.js';
import type { Outline } from '../outline.js';
import { stitch } from '../stitch.js';
import type { Geometry, NavMesh } from '../types.js';
import { bakeTiles } from './bake-tiles.js';
import { nextTurn } from './baker.js';
import { clearSmallIslands } from './islands.js';
import { readLevel, type Tile, tileLevel } from './level.js';
import { nothingWalkable } from './nothing-walkable.js';
import { type NavMeshOptions, settingsFrom, threadsFrom } from './settings.js';
import { TileJobs } from './tile-job.js';
import { addOutlines, type BakedTile, packTile, roomyCellsOf } from './tile-outlines.js';

/** Each navmesh's own tiles, by key. Joining them loses what a later bake needs, and none holds an earlier navmesh. */
const tilesOf = new WeakMap<NavMesh, ReadonlyMap<string, BakedTile>>();

/** Bakes a level's triangles into the surface that agents walk on. Large levels are shared among workers. */
export async function buildNavMesh(geometry: Geometry, options: NavMeshOptions = {}): Promise<NavMesh> {
  const settings = settingsFrom(options);
  const { cellSize } = settings;
  const { signal, onProgress, previous } = options;
  const threads = threadsFrom(options);
  const pause = async (): Promise<void> => {
    await nextTurn();
    signal?.throwIfAborted();
  };
  signal?.throwIfAborted();
  const level = readLevel(geometry, settings);
  const tiling = await tileLevel(level, settings, pause);
  const jobs = new TileJobs(level, tiling, settings);

  const keys = new Map(tiling.tiles.map((tile): [Tile, string] => [tile, jobs.keyOf(tile)]));
  const earlier = previous && tilesOf.get(previous);
  const baked = new Map<string, BakedTile>();
  for (const key of keys.values()) if (earlier?.has(key)) baked.set(key, earlier.get(key)!);
  const changed = tiling.tiles.filter((tile) => !baked.has(keys.get(tile)!));
  await bakeTiles(changed, jobs, { ...options, threads }, (alike, pieces) => {
    const packed = packTile(pieces, cellSize);
    for (const tile of alike) baked.set(keys.get(tile)!, packed);
  });

  const origin = originFor(level.min, level.max, 4 * settings.agentRadius);
  const outlines: Outline[] = [];
  for (const [tile, key] of keys) addOutlines(outlines, baked.get(key)!, tile, cellSize, origin);
  stitch(outlines, Math.max(settings.maxClimb + cellSize, settings.agentHeight / 2));
  clearSmallIslands(outlines, 16 * settings.agentRadius * settings.agentRadius);
  await pause();
  const mesh = flatten(outlines, origin);
  if (mesh.bakedCount === 0) {
    const roomyCells = [...baked.values()].reduce((sum, tile) => sum + roomyCellsOf(tile), 0);
    throw nothingWalkable(level, settings, roomyCells);
  }
  onProgress?.(1);
  const navMesh = createNavMesh(settings, mesh);
  tilesOf.set(navMesh, baked);
  return navMesh;
}
