// The crowd walks on its own copy of the navmesh, so obstacles that a game gives Babylon's plugin are cut from it too,
// as Detour's tile cache cuts them: not widened, and only from the floors that they reach.
import { LARGEST } from '../../src/check.js';
import type { Point } from '../../src/math/point.js';
import type { TileHeader } from '../../src/navmesh/detour.js';
import { copyPoint, type ExactShape } from '../../src/navmesh/edit/stamp.js';
import type { NavMeshData } from '../../src/navmesh/nav-mesh-data.js';
import type { Crowd } from '../api.js';
import { isBeside } from './detour-ground.js';
import type { CacheObstacle } from './navigation-plugin.js';

export interface PluginLevel {
  navMesh: NavMeshData;
  /** The Detour tiles that it was copied from, if it was. */
  layers: readonly TileHeader[];
  /** The nearest point of the plugin's own mesh, once it has cut all its obstacles. It comes with `layers`. */
  nearestInPlugin?(point: Point): Point;
  /** Called on every frame. An obstacle is the same object for as long as it lasts. */
  obstacles(): Iterable<CacheObstacle>;
}

const AXES = ['x', 'y', 'z'] as const;
const FURTHEST = LARGEST / 4;

export function copyObstacle(obstacle: CacheObstacle): CacheObstacle {
  const position = copyPoint(obstacle.position);
  if (obstacle.type === 'cylinder') return { ...obstacle, position };
  return { ...obstacle, position, halfExtents: copyPoint(obstacle.halfExtents) };
}

function extentOf(obstacle: CacheObstacle): { centre: Point; half: Point } {
  if (obstacle.type === 'box') return { centre: obstacle.position, half: obstacle.halfExtents };
  const { position, radius, height } = obstacle;
  return {
    centre: { ...copyPoint(position), y: position.y + height / 2 },
    half: { x: radius, y: height / 2, z: radius },
  };
}

/** How much the ground rises and falls in the tiles that an obstacle touches. */
function unevennessAt({ layers }: PluginLevel, centre: Point, half: Point): number {
  const around = Math.sqrt(half.x * half.x + half.z * half.z);
  const reach = { x: around, y: half.y, z: around };
  const touched = layers.filter(({ min, max }) =>
    AXES.every((axis) => centre[axis] + reach[axis] >= min[axis] && centre[axis] - reach[axis] <= max[axis]),
  );
  return Math.max(0, ...touched.map(({ min, max }) => max.y - min.y));
}

/**
 * The bottom and top of the floors to cut. Detour tests its voxels, but a tile cache's polygons are flat and may pass
 * far above or below those. So on uneven ground the plugin is asked whether it has cut the nearest floor.
 */
function heightsToCut(crowd: Crowd, level: PluginLevel, centre: Point, half: Point): [number, number] {
  const { navMesh, layers } = level;
  const unevenness = layers.length > 0 ? unevennessAt(level, centre, half) : navMesh.maxClimb;
  const slack = Math.min(unevenness, navMesh.maxClimb);
  const heights = [centre.y - half.y, centre.y + half.y];
  const floor = unevenness > slack ? crowd.nearestPoint(centre, half.y + unevenness) : undefined;
  if (floor && Math.abs(floor.y - centre.y) > half.y + slack && isBeside(floor, centre, layers[0].cellSize)) {
    if (!isBeside(level.nearestInPlugin!(floor), floor, layers[0].cellSize / 4)) heights.push(floor.y);
  }
  return [Math.min(...heights) - slack, Math.max(...heights) + slack];
}

/** Undefined for one that cuts nothing in Detour, as when a mirrored mesh has given it a negative size. */
function toShape(crowd: Crowd, level: PluginLevel, obstacle: CacheObstacle): ExactShape | undefined {
  const { centre, half } = extentOf(obstacle);
  const isSound = (axis: keyof Point): boolean => Math.abs(centre[axis]) <= LARGEST && half[axis] >= 0;
  const angle = obstacle.type === 'box' ? (obstacle.angle ?? 0) % (2 * Math.PI) : 0;
  if (!AXES.every(isSound) || Number.isNaN(angle)) return undefined;
  // Detour takes whole voxels, which makes a hole about one wider than the obstacle.
  const cell = level.layers[0]?.cellSize ?? level.navMesh.agentHeight / 16;
  const across = (size: number): number => Math.min(2 * size + cell, LARGEST);
  const [bottom, top] = heightsToCut(crowd, level, centre, half).map((y) => Math.min(Math.max(y, -FURTHEST), FURTHEST));
  const position = { x: centre.x, y: (bottom + top) / 2, z: centre.z };
  // A little more, so that rounding does not lift it off a floor that it stands on.
  const height = top - bottom + cell / 64;
  if (obstacle.type === 'cylinder') return { position, radius: across(half.x) / 2, height, exact: true };
  return { position, size: { x: across(half.x), y: height, z: across(half.z) }, angle, exact: true };
}

function removeIfThere(crowd: Crowd, id: number): void {
  try {
    crowd.removeObstacle(id);
  } catch {
    // The game has removed it from the crowd underneath, or restored a snapshot from before it.
  }
}

/** Returns a function that brings the crowd's obstacles up to date with the plugin's. */
export function mirrorObstacles(crowd: Crowd, level: PluginLevel): () => void {
  const mirrored = new Map<CacheObstacle, { id: number | undefined; seen: number }>();
  let round = 0;
  const cut = (obstacle: CacheObstacle): void => {
    // Noted first, so that one that throws is not tried again, ahead of the others, on every frame.
    mirrored.set(obstacle, { id: undefined, seen: round });
    const shape = toShape(crowd, level, obstacle);
    if (shape) mirrored.set(obstacle, { id: crowd.addObstacle(shape), seen: round });
  };
  return () => {
    round++;
    for (const obstacle of level.obstacles()) {
      const known = mirrored.get(obstacle);
      if (known) known.seen = round;
      else cut(obstacle);
    }
    for (const [obstacle, { id, seen }] of mirrored) {
      if (seen === round) continue;
      mirrored.delete(obstacle);
      if (id !== undefined) removeIfThere(crowd, id);
    }
  };
}
