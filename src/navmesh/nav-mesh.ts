import type { NavMesh as RecastNavMesh } from 'recast-navigation';
import { describe } from '../check.js';
import { copyDetourTiles, tilesOf } from './detour.js';
import type { FlatMesh } from './flat-mesh.js';
import type { NavMeshData } from './nav-mesh-data.js';
import type { NavMesh } from './types.js';

/** Ours is returned as it is; recast-navigation's is copied. */
export function dataOf(given: NavMesh | RecastNavMesh): NavMeshData {
  const candidate = given as Partial<NavMeshData & RecastNavMesh & Promise<unknown>> | null | undefined;
  if (ArrayBuffer.isView(candidate?.flatMesh?.polygons)) return given as NavMeshData;
  // By its shape and not its class, since it may come from another copy of recast-navigation.
  if (typeof candidate?.raw?.getMaxTiles === 'function') return copyDetourTiles(tilesOf(given as RecastNavMesh));
  if (candidate?.then) throw new TypeError('navMesh is a promise; await it first.');
  throw new TypeError(
    `navMesh is ${describe(given)}; give the result of buildNavMesh or loadNavMesh, or a recast-navigation NavMesh.`,
  );
}

export const toNavMesh = (given: NavMesh | RecastNavMesh): NavMesh => dataOf(given);

/** The mesh as it was baked, without links: a MeshEditor adds those. */
export const flatMeshOf = (navMesh: NavMesh): FlatMesh => dataOf(navMesh).flatMesh;

/** An unsigned 32-bit digest that tells one level from another, and that saving and loading keep. */
export const fingerprintOf = (navMesh: NavMesh): number => dataOf(navMesh).fingerprint;
