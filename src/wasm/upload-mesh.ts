import { EDGE_LINK_SHIFT, LINK_IS_MANUAL, SEARCH_BYTES_PER_EDGE } from '../kernel/constants.js';
import type { FlatMesh } from '../navmesh/flat-mesh.js';
import type { Arena } from './arena.js';
import { EdgeField, PolygonField } from './layout.generated.js';

type Links = ReadonlyMap<number, { options: { area: number; manual: boolean; flags?: number } }>;

const SEARCH_HEADER_WORDS = 64;

function writeLinkAreas(arena: Arena, { polygons, edges }: FlatMesh, links: Links): void {
  for (let polygon = 0; polygon < polygons.length; polygon += PolygonField.WORDS) {
    const first = polygons[polygon + PolygonField.firstEdge] + polygons[polygon + PolygonField.edgeCount];
    for (let edge = first; edge < first + polygons[polygon + PolygonField.linkCount]; edge++) {
      const link = edges[edge * EdgeField.WORDS + EdgeField.info] >>> EDGE_LINK_SHIFT;
      const { area, manual, flags = 0 } = links.get(link)!.options;
      arena.ints[arena.start('linkAreas') + edge] = area | (manual ? LINK_IS_MANUAL : 0) | (flags << 16);
    }
  }
}

/** Copies a navmesh into the kernel's memory, with empty room for each thread's route searches. */
export function uploadMesh(arena: Arena, mesh: FlatMesh, links: Links): void {
  const edgeCount = mesh.edges.length / EdgeField.WORDS;
  const searchWords = Math.ceil((edgeCount * SEARCH_BYTES_PER_EDGE) / 64) * 16 + SEARCH_HEADER_WORDS;
  arena.layOutMesh({
    triangles: mesh.triangles.length,
    bucketStarts: mesh.index.starts.length,
    bucketItems: mesh.index.items.length,
    polygons: mesh.polygons.length,
    edges: mesh.edges.length,
    linkAreas: edgeCount,
    gaps: 2 * edgeCount,
    searches: searchWords * arena.size.threads,
  });
  arena.floats.set(mesh.triangles, arena.start('triangles'));
  arena.ints.set(mesh.index.starts, arena.start('bucketStarts'));
  arena.ints.set(mesh.index.items, arena.start('bucketItems'));
  arena.ints.set(mesh.polygons, arena.start('polygons'));
  arena.ints.set(mesh.edges, arena.start('edges'));
  arena.ints.fill(0, arena.start('searches'), arena.start('searches') + searchWords * arena.size.threads);
  arena.ints.fill(0, arena.start('gaps'), arena.start('gaps') + 2 * edgeCount);
  writeLinkAreas(arena, mesh, links);
  arena.setInt('polygonCount', mesh.polygons.length / PolygonField.WORDS);
  arena.setInt('bakedCount', mesh.bakedCount);
  arena.setInt('edgeCount', edgeCount);
  arena.setInt('bucketCount', mesh.index.starts.length - 1);
  arena.setInt('searchBytes', searchWords * 4);
  arena.setFloat('bucketSize', mesh.index.cellSize);
  arena.setFloat('originX', mesh.origin.x);
  arena.setFloat('originY', mesh.origin.y);
  arena.setFloat('originZ', mesh.origin.z);
}
