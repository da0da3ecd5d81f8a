import { flatten, originFor } from '../flatten.js';
import { createNavMesh } from '../nav-mesh-data.js';
import type { Outline } from '../outline.js';
import { stitch } from '../stitch.js';
import type { Geometry, NavMesh } from '../types.js';
import { jobFor, readLevel, tileLevel } from './level.js';
import { type NavMeshOptions, settingsFrom } from './settings.js';
import { bakeTile, TILE_STEPS } from './tile.js';
import { addOutlines } from './tile-outlines.js';

/** Bakes a level's triangles into the surface that agents walk on. */
export async function buildNavMesh(geometry: Geometry, options: NavMeshOptions = {}): Promise<NavMesh> {
  const settings = settingsFrom(options);
  const { cellSize } = settings;
  const level = readLevel(geometry, settings);
  const tiling = tileLevel(level, settings);
  const origin = originFor(level.min, level.max, 4 * settings.agentRadius);
  const { init, Raw } = await import('recast-navigation');
  await init();
  const outlines: Outline[] = [];
  for (const [done, tile] of tiling.tiles.entries()) {
    options.signal?.throwIfAborted();
    const job = jobFor(level, tiling, tile, settings);
    addOutlines(outlines, job, bakeTile(Raw.Module, job, TILE_STEPS), (x, y, z) => ({
      x: Math.fround((level.corner[0] + tile.x + x) * cellSize - origin.x),
      y: Math.fround(y * cellSize - origin.y),
      z: Math.fround((level.corner[1] + tile.z + z) * cellSize - origin.z),
    }));
    options.onProgress?.((done + 1) / tiling.tiles.length);
  }
  if (outlines.length === 0) throw new RangeError('Nothing in the level is walkable.');
  stitch(outlines, Math.max(settings.maxClimb + cellSize, settings.agentHeight / 2));
  return createNavMesh(settings, flatten(outlines, origin));
}
