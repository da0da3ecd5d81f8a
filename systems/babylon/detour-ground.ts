// Two of DetourCrowd's rules about its navmesh: any body may stand anywhere on it, and a point must be near it to count.
import { LARGEST } from '../../src/check.js';
import { REFERENCE_RADIUS } from '../../src/kernel/constants.js';
import type { Point } from '../../src/math/point.js';
import { insetOf, type NavMeshData } from '../../src/navmesh/nav-mesh-data.js';
import { after, turn } from '../../src/navmesh/outline.js';
import { polygonsIn } from '../../src/navmesh/polygon-index.js';
import { Records } from '../../src/navmesh/records.js';
import { PolygonField as P } from '../../src/wasm/layout.generated.js';

/** In baked radii, or in voxels if those are larger. */
const USUAL_WIDEST = 4;
/** The kernel tells floors apart only if they are more than two of the mesh's radii apart. */
const WIDEST_PER_STOREY = 0.4;

/** The least height between two floors, as found over and under the middle of each polygon. */
function lowestStorey({ flatMesh, polygonCount }: NavMeshData): number {
  const records = new Records(flatMesh);
  let lowest = Infinity;
  for (let polygon = 0; polygon < polygonCount; polygon++) {
    const corners = records.cornersOf(polygon);
    const x = corners.reduce((sum, corner) => sum + corner.x, 0) / corners.length;
    const z = corners.reduce((sum, corner) => sum + corner.z, 0) / corners.length;
    for (const other of polygonsIn(flatMesh, records, { minX: x, minZ: z, maxX: x, maxZ: z })) {
      const outline = other === polygon ? undefined : records.cornersOf(other);
      if (!outline?.every((a, k) => turn(a.x, a.z, after(outline, k).x, after(outline, k).z, x, z) > 0)) continue;
      lowest = Math.min(lowest, Math.abs(records.heightAt(other, x, z) - records.heightAt(polygon, x, z)));
    }
  }
  return lowest;
}

/**
 * The same mesh, declared to be for wider bodies. Up to that radius, an agent then keeps no distance of its own from the
 * edges, and passes every gap.
 */
export function forWiderBodies(navMesh: NavMeshData, cellSize = 0, widest?: number): NavMeshData {
  const inset = insetOf(navMesh);
  const wanted = widest ?? USUAL_WIDEST * (Math.max(inset, cellSize) || REFERENCE_RADIUS);
  const agentRadius = Math.max(Math.min(wanted, WIDEST_PER_STOREY * lowestStorey(navMesh)), inset, cellSize);
  return { ...navMesh, agentRadius, inset };
}

/** Whether a box round the point meets the bounds of a polygon, which is what Detour's search for the nearest asks. */
export function isWithinExtent({ flatMesh }: NavMeshData, point: Point, extent: Point): boolean {
  const [x, y, z] = (['x', 'y', 'z'] as const).map((axis) => point[axis] - flatMesh.origin[axis]);
  const [halfX, halfY, halfZ] = [extent.x, extent.y, extent.z].map((half) => Math.min(half, LARGEST));
  const records = new Records(flatMesh);
  return polygonsIn(flatMesh, records, { minX: x - halfX, minZ: z - halfZ, maxX: x + halfX, maxZ: z + halfZ }).some(
    (polygon) => y + halfY >= records.bound(polygon, P.minY) && y - halfY <= records.bound(polygon, P.maxY),
  );
}

/** Whether two points are within `reach` of each other, seen from above. */
export function isBeside(a: Point, b: Point, reach: number): boolean {
  return (a.x - b.x) * (a.x - b.x) + (a.z - b.z) * (a.z - b.z) < reach * reach;
}
