// The navmesh and the obstacles of the navigation plugin of @babylonjs/addons.
import type * as Recast from 'recast-navigation';
import type { Point } from '../../src/math/point.js';
import { copyDetourTiles, headerOf, tilesOf } from '../../src/navmesh/detour.js';
import { createNavMesh, type NavMeshData } from '../../src/navmesh/nav-mesh-data.js';
import { Records } from '../../src/navmesh/records.js';
import { PolygonField as P } from '../../src/wasm/layout.generated.js';
import { obstaclesInCache, wordAt } from './cache-obstacles.js';
import type { CacheObstacle, NavigationPlugin } from './navigation-plugin.js';
import { copyObstacle, type PluginLevel } from './plugin-obstacles.js';

type Cache = NonNullable<NavigationPlugin['tileCache']> & Partial<Omit<Recast.TileCache, 'obstacles'>>;

/** Each obstacle as it was when it was added. The cache lists the game's own vectors, which the game may reuse. */
const originals = new WeakMap<CacheObstacle, CacheObstacle>();
const watched = new WeakSet<Cache>();

function watch(cache: Cache): void {
  if (watched.has(cache)) return;
  watched.add(cache);
  const remember = (obstacle: CacheObstacle): void => void originals.set(obstacle, copyObstacle(obstacle));
  for (const name of ['addBoxObstacle', 'addCylinderObstacle'] as const) {
    const add = cache[name] as ((...given: unknown[]) => { obstacle?: CacheObstacle }) | undefined;
    if (!add) continue;
    const addAndRemember = (...given: unknown[]): unknown => {
      const result = add.apply(cache, given);
      if (result.obstacle) remember(result.obstacle);
      return result;
    };
    Object.assign(cache, { [name]: addAndRemember });
  }
}

const originalOf = (obstacle: CacheObstacle): CacheObstacle => originals.get(obstacle) ?? obstacle;

/** For obstacles that came before `watch`. */
function recoverOriginals(recast: typeof Recast, cache: Cache, cellSize: number): void {
  const heap = recast.Raw.Module.HEAPU8;
  const pointee = (handle: unknown): number => wordAt(heap, (handle as { ptr: number }).ptr);
  const shapes = obstaclesInCache(heap, pointee(cache.raw), cellSize);
  for (const [handle, obstacle] of cache.obstacles) {
    if (!originals.has(obstacle)) originals.set(obstacle, shapes.get(pointee(handle)) ?? copyObstacle(obstacle));
  }
}

function bringUpToDate(cache: Recast.TileCache, navMesh: Recast.NavMesh): void {
  while (!cache.update(navMesh).upToDate);
}

/** The same for two meshes with the same polygons, in whatever order. */
function groundOf({ flatMesh, polygonCount }: NavMeshData): string {
  const records = new Records(flatMesh);
  const polygons = Array.from({ length: polygonCount }, (_, polygon) => {
    const corners = records.cornersOf(polygon).flatMap(({ x, y, z }) => [x, y, z]);
    return [records.get(polygon, P.area), records.get(polygon, P.flags), ...corners].join();
  });
  return polygons.sort().join(';');
}

/**
 * The tiles as they were before any obstacle, from an exported cache, which holds none. They are trusted only if adding
 * the listed obstacles gives the plugin's mesh again: the game may mark its own areas.
 */
function tilesWithoutHoles(
  recast: typeof Recast,
  navMesh: Recast.NavMesh,
  cache: Cache,
  holed: NavMeshData,
): Uint8Array[] | undefined {
  const marking = new recast.TileCacheMeshProcess((parameters, areas, flags) => {
    for (let polygon = 0; polygon < parameters.polyCount(); polygon++) {
      areas.set(polygon, 0);
      flags.set(polygon, 1);
    }
  });
  const trial = recast.importTileCache(recast.exportTileCache(navMesh, cache as Recast.TileCache), marking);
  try {
    const whole = tilesOf(trial.navMesh);
    for (const obstacle of [...cache.obstacles.values()].map(originalOf)) {
      const { position } = obstacle;
      if (obstacle.type === 'box') trial.tileCache.addBoxObstacle(position, obstacle.halfExtents, obstacle.angle);
      else trial.tileCache.addCylinderObstacle(position, obstacle.radius, obstacle.height);
      bringUpToDate(trial.tileCache, trial.navMesh);
    }
    return groundOf(copyDetourTiles(tilesOf(trial.navMesh))) === groundOf(holed) ? whole : undefined;
  } finally {
    trial.tileCache.destroy();
    trial.navMesh.destroy();
  }
}

/** Only the obstacles, for a crowd that is given another navmesh. */
export function obstaclesOfPlugin(
  { tileCache }: NavigationPlugin,
  leftOut?: ReadonlySet<CacheObstacle>,
): PluginLevel['obstacles'] {
  if (tileCache) watch(tileCache);
  return function* (): Iterable<CacheObstacle> {
    for (const obstacle of tileCache?.obstacles.values() ?? []) if (!leftOut?.has(obstacle)) yield originalOf(obstacle);
  };
}

export function levelOfPlugin(plugin: NavigationPlugin): PluginLevel {
  const given = plugin.navMesh as Recast.NavMesh;
  const cache: Cache | undefined = plugin.tileCache;
  const recast = plugin.bjsRECAST as typeof Recast | undefined;
  const earlier = new Set(cache?.update ? cache.obstacles.values() : []);
  if (earlier.size > 0) bringUpToDate(cache as Recast.TileCache, given);
  const tiles = tilesOf(given);
  const holed = copyDetourTiles(tiles);
  const canUndoCuts = earlier.size > 0 && recast?.importTileCache !== undefined;
  if (canUndoCuts) recoverOriginals(recast, cache!, headerOf(tiles[0]).cellSize);
  const whole = canUndoCuts && tilesWithoutHoles(recast, given, cache!, holed);
  const nearestInPlugin = (point: Point): Point => {
    if (plugin.navMesh !== given || !cache?.update) return point;
    bringUpToDate(cache as Recast.TileCache, given);
    return plugin.getClosestPoint?.(point) ?? point;
  };
  const level = { navMesh: holed, layers: (whole || tiles).map(headerOf), nearestInPlugin };
  if (!whole) return { ...level, obstacles: obstaclesOfPlugin(plugin, earlier) };

  const navMesh = createNavMesh(holed, copyDetourTiles(whole).flatMesh, holed.links);
  return { ...level, navMesh, obstacles: obstaclesOfPlugin(plugin) };
}
