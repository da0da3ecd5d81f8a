// The navmesh and the obstacles of the RecastJSPlugin of @babylonjs/core, which runs on recast-detour.
import type { Point } from '../../src/math/point.js';
import { copyDetourTiles, headerOf, type TileHeader } from '../../src/navmesh/detour.js';
import type { AgentSize } from '../../src/navmesh/nav-mesh-data.js';
import { obstaclesInCache, wordAt } from './cache-obstacles.js';
import type { CacheObstacle, NavigationPlugin } from './navigation-plugin.js';
import { copyObstacle, type PluginLevel } from './plugin-obstacles.js';

/** An object in Recast's heap. */
interface Handle {
  ptr: number;
}

interface OlderNavMesh extends Handle {
  getNavMesh(): Handle;
  getNavmeshData(): unknown;
  addBoxObstacle(position: Point, halfExtents: Point, angle: number): Handle;
  addCylinderObstacle(position: Point, radius: number, height: number): Handle;
  removeObstacle(obstacle: Handle): void;
  /** Rebuilds one of the tiles that obstacles have touched. */
  update(): void;
  destroy(): void;
}

interface OlderPlugin extends NavigationPlugin {
  navMesh: OlderNavMesh;
  bjsRECAST: { HEAPU8: Uint8Array; destroy(object: Handle): void };
  getNavmeshData(): Uint8Array;
  buildFromNavmeshData(data: Uint8Array): void;
}

// In words of a dtNavMesh and of a dtMeshTile, for which recast-detour has no accessors.
const MESH = { maxTiles: 12, tiles: 17 };
const TILE = { header: 2, data: 11, dataSize: 12, WORDS: 15 };
const TILE_MAGIC = 0x444e4156;
// The start of a saved tile cache, and the word with its voxels' height.
const CACHE_MAGIC = 0x54534554;
const CACHE_CELL_HEIGHT = 14;
/** Detour queues this many requests, and this many tiles to rebuild for them. */
const QUEUE_LENGTH = 64;
/** The reference of an obstacle for which the cache had no room. */
const REFUSED = 0xffffffff;
/** The heap cannot grow, and Recast stops for good when it is full. */
const SPARE_SHARE_OF_HEAP = 1 / 8;

export const isOlderPlugin = (plugin: NavigationPlugin): plugin is OlderPlugin =>
  typeof (plugin.navMesh as Partial<OlderNavMesh> | undefined)?.getNavmeshData === 'function';

function tilesOf({ navMesh, bjsRECAST: { HEAPU8: heap } }: OlderPlugin): Uint8Array[] {
  const words = new Int32Array(heap.buffer);
  const mesh = navMesh.getNavMesh().ptr / 4;
  if (mesh === 0)
    throw new RangeError("The plugin's navmesh is empty; give the plugin after a createNavMesh that worked.");
  const tiles: Uint8Array[] = [];
  for (let k = 0; k < words[mesh + MESH.maxTiles]; k++) {
    const tile = words[mesh + MESH.tiles] / 4 + k * TILE.WORDS;
    if (words[tile + TILE.header] === 0) continue;
    const start = words[tile + TILE.data];
    if (words[start / 4] !== TILE_MAGIC) {
      throw new TypeError(
        "The plugin's navmesh is not laid out as expected; create the plugin with recast-detour 1.6.",
      );
    }
    tiles.push(heap.slice(start, start + words[tile + TILE.dataSize]));
  }
  return tiles;
}

/** recast-detour writes voxel counts where Detour means lengths. A mesh that was baked elsewhere has the lengths. */
function sizeOf(
  plugin: OlderPlugin,
  { agentRadius, agentHeight, maxClimb, cellSize }: TileHeader,
): AgentSize | undefined {
  if (![agentRadius, agentHeight, maxClimb].every(Number.isInteger)) return undefined;
  const saved = new DataView(plugin.getNavmeshData().buffer);
  // Only a tile cache keeps the height of its voxels.
  const isCache = saved.getInt32(0, true) === CACHE_MAGIC;
  const cellHeight = isCache ? saved.getFloat32(4 * CACHE_CELL_HEIGHT, true) : cellSize;
  return {
    agentRadius: agentRadius * cellSize,
    agentHeight: agentHeight * cellHeight,
    maxClimb: maxClimb * cellHeight,
  };
}

const ledgers = new WeakMap<OlderNavMesh, Map<number, CacheObstacle>>();

/** The mesh keeps no list of its obstacles, so those that it is given from now on are noted, by Detour's references. */
function ledgerOf({ navMesh, bjsRECAST }: OlderPlugin): Map<number, CacheObstacle> {
  const known = ledgers.get(navMesh);
  if (known) return known;
  const ledger = new Map<number, CacheObstacle>();
  ledgers.set(navMesh, ledger);
  const referenceOf = (handle: Handle): number => (handle?.ptr ? wordAt(bjsRECAST.HEAPU8, handle.ptr) : REFUSED);
  const note = (handle: Handle, obstacle: CacheObstacle): Handle => {
    if (referenceOf(handle) !== REFUSED) ledger.set(referenceOf(handle), copyObstacle(obstacle));
    return handle;
  };
  const addBox = navMesh.addBoxObstacle.bind(navMesh);
  const addCylinder = navMesh.addCylinderObstacle.bind(navMesh);
  const remove = navMesh.removeObstacle.bind(navMesh);
  navMesh.addBoxObstacle = (position, halfExtents, angle) =>
    note(addBox(position, halfExtents, angle), { type: 'box', position, halfExtents, angle });
  navMesh.addCylinderObstacle = (position, radius, height) =>
    note(addCylinder(position, radius, height), { type: 'cylinder', position, radius, height });
  navMesh.removeObstacle = (handle) => {
    ledger.delete(referenceOf(handle));
    remove(handle);
  };
  return ledger;
}

export function obstaclesOfOlderPlugin(plugin: OlderPlugin): PluginLevel['obstacles'] {
  const ledger = ledgerOf(plugin);
  return () => {
    // Babylon leaves this to its crowd, and the plugin's own queries depend on it.
    plugin.navMesh?.update();
    return ledger.values();
  };
}

function bringUpToDate({ navMesh }: OlderPlugin): void {
  for (let k = 0; k < 2 * QUEUE_LENGTH; k++) navMesh.update();
}

/** From a saved tile cache, which holds no obstacles. Undefined if the heap may have no room for a second mesh. */
function tilesWithoutHoles(plugin: OlderPlugin, holed: Uint8Array[]): Uint8Array[] | undefined {
  const saved = plugin.getNavmeshData();
  const needed = holed.reduce((bytes, tile) => bytes + tile.length, 2 * saved.length);
  if (needed > SPARE_SHARE_OF_HEAP * plugin.bjsRECAST.HEAPU8.length) return undefined;
  // It gets a mesh of its own, and leaves the plugin's alone.
  const twin: OlderPlugin = Object.create(plugin);
  twin.buildFromNavmeshData(saved);
  try {
    return tilesOf(twin);
  } finally {
    twin.navMesh.destroy();
    plugin.bjsRECAST.destroy(twin.navMesh);
  }
}

/** Enters the obstacles that the plugin already has in the ledger, and returns the tiles that they are to be cut from. */
function adoptObstacles(plugin: OlderPlugin, holed: Uint8Array[]): Uint8Array[] | undefined {
  const { HEAPU8: heap } = plugin.bjsRECAST;
  // The plugin's mesh starts with the address of its tile cache.
  const earlier = obstaclesInCache(heap, wordAt(heap, plugin.navMesh.ptr), headerOf(holed[0]).cellSize);
  const whole = earlier.size > 0 ? tilesWithoutHoles(plugin, holed) : undefined;
  const ledger = ledgerOf(plugin);
  if (whole) for (const [reference, obstacle] of earlier) if (!ledger.has(reference)) ledger.set(reference, obstacle);
  return whole;
}

export function levelOfOlderPlugin(plugin: OlderPlugin): PluginLevel {
  bringUpToDate(plugin);
  const tiles = tilesOf(plugin);
  const ground = (tiles.length > 0 && adoptObstacles(plugin, tiles)) || tiles;
  const layers = ground.map(headerOf);
  const navMesh = copyDetourTiles(ground, layers[0] && sizeOf(plugin, layers[0]));
  const nearestInPlugin = (point: Point): Point => {
    bringUpToDate(plugin);
    return plugin.getClosestPoint?.(point) ?? point;
  };
  return { navMesh, layers, nearestInPlugin, obstacles: obstaclesOfOlderPlugin(plugin) };
}
