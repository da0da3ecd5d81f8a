// Copies a navmesh into the kernel's memory: all of it, or only the polygons that have changed.
import { MAX_MOVERS_NEAR, REFERENCE_RADIUS, WIDEST_GAP } from '../kernel/constants.js';
import type { EditedMesh } from '../navmesh/edit/edited-mesh.js';
import type { FlatMesh } from '../navmesh/flat-mesh.js';
import { type Bounds, boundsOf, grown, polygonsIn, union, visitPieces } from '../navmesh/polygon-index.js';
import type { Arena, SimulationName } from './arena.js';
import { EdgeField as E, MoverField, PolygonField as P } from './layout.generated.js';
import { bakedArrays, type SearchMemory } from './search-memory.js';

/** In stops of a cut. */
const CUT_TOLERANCE = 3;

function copyRun(arena: Arena, to: number, source: Int32Array, first: number, end: number): void {
  const { ints } = arena;
  for (let word = first; word < end; word++) ints[to + word] = source[word];
}

export class MeshUploader {
  private edited: EditedMesh | undefined;
  private mesh: FlatMesh | undefined;
  private linkRevision = 0;
  private moverRoom = 0;

  constructor(
    private readonly arena: Arena,
    private readonly searches: SearchMemory,
  ) {}

  /** It also makes room for that many moving obstacles. Those that the kernel holds are kept. */
  upload(edited: EditedMesh, moverCount = 0): void {
    const { changed } = edited.carving.store;
    const fits = edited.mesh === this.mesh && edited === this.edited && moverCount <= this.moverRoom;
    if (fits && changed.size === 0) return;
    if (moverCount > this.moverRoom) this.moverRoom = 2 * moverCount;
    if (fits) this.copyChanges(edited);
    else this.copyAll(edited);
    this.count('meshRevision');
    if (edited !== this.edited) this.count('bakeRevision');
    if (edited !== this.edited || edited.linking.revision !== this.linkRevision) this.count('linkRevision');
    [this.edited, this.mesh, this.linkRevision] = [edited, edited.mesh, edited.linking.revision];
    changed.clear();
  }

  private count(revision: SimulationName): void {
    this.arena.setInt(revision, this.arena.int(revision) + 1);
  }

  private layOut({ triangles, index, polygons, edges, bakedCount }: FlatMesh): void {
    const { arena, moverRoom } = this;
    const edgeCount = edges.length / E.WORDS;
    const size = { baked: bakedCount, polygons: polygons.length / P.WORDS, edges: edgeCount };
    const arrays = {
      // These come first, so that they stay as they are when the mesh grows, which a query between two stages can make it.
      moversNear: moverRoom > 0 ? 2 * MAX_MOVERS_NEAR * arena.size.capacity : 0,
      movers: moverRoom * MoverField.WORDS,
      triangles: triangles.length,
      bucketStarts: index.starts.length,
      bucketItems: index.items.length,
      bakedEdges: bakedCount + 1,
      ...bakedArrays(size),
      polygons: polygons.length,
      edges: edges.length,
      linkAreas: edgeCount,
      gaps: 2 * edgeCount,
    };
    this.searches.layOut(arrays, size);
    arena.ints.fill(0, arena.start('gaps'), arena.start('gaps') + arrays.gaps);
    arena.setInt('polygonCount', polygons.length / P.WORDS);
    arena.setInt('bakedCount', bakedCount);
    arena.setInt('edgeCount', edgeCount);
    arena.setInt('bucketCount', index.starts.length - 1);
  }

  private copyAll({ mesh, cutter }: EditedMesh): void {
    const { arena } = this;
    this.layOut(mesh);
    arena.floats.set(mesh.triangles, arena.start('triangles'));
    arena.ints.set(mesh.index.starts, arena.start('bucketStarts'));
    arena.ints.set(mesh.index.items, arena.start('bucketItems'));
    arena.ints.set(mesh.polygons, arena.start('polygons'));
    arena.ints.set(mesh.edges, arena.start('edges'));
    if (mesh.linkAreas) arena.ints.set(mesh.linkAreas, arena.start('linkAreas'));
    const bakedEdges = arena.ints.subarray(arena.start('bakedEdges'));
    for (let polygon = 0; polygon < mesh.bakedCount; polygon++)
      bakedEdges[polygon] = cutter.baked.get(polygon, P.firstEdge);
    bakedEdges[mesh.bakedCount] = cutter.baked.edges.length / E.WORDS;
    arena.setFloat('cutTolerance', CUT_TOLERANCE * cutter.spacing);
    arena.setFloat('bucketSize', mesh.index.cellSize);
    arena.setFloat('originX', mesh.origin.x);
    arena.setFloat('originY', mesh.origin.y);
    arena.setFloat('originZ', mesh.origin.z);
  }

  private copyChanges(edited: EditedMesh): void {
    const { arena } = this;
    const { records, changed, mesh } = edited.carving.store;
    const regions = new Map<number, Bounds>();
    for (const polygon of changed) {
      const first = records.get(polygon, P.firstEdge);
      const firstLink = first + records.get(polygon, P.edgeCount);
      const end = firstLink + records.get(polygon, P.linkCount);
      copyRun(arena, arena.start('polygons'), mesh.polygons, polygon * P.WORDS, (polygon + 1) * P.WORDS);
      copyRun(arena, arena.start('edges'), mesh.edges, first * E.WORDS, end * E.WORDS);
      copyRun(arena, arena.start('linkAreas'), mesh.linkAreas!, firstLink, end);
      if (records.get(polygon, P.pieceCount) >= 0) continue;
      const [base, bounds] = [records.get(polygon, P.base), boundsOf(records, polygon)];
      regions.set(base, union(regions.get(base) ?? bounds, bounds));
    }
    for (const region of regions.values()) this.forgetGaps(edited, region);
  }

  /** A gap that the kernel has measured must be what it would measure now, or a restored crowd would differ. */
  private forgetGaps({ carving, cutter, navMesh }: EditedMesh, region: Bounds): void {
    const { records } = carving.store;
    const [{ ints }, gaps] = [this.arena, this.arena.start('gaps')];
    // A gap depends on the post at its far end too, which may be half as long as the widest.
    const around = grown(region, (1.5 * WIDEST_GAP + 1) * (navMesh.agentRadius || REFERENCE_RADIUS));
    const forget = (polygon: number): void => {
      const first = gaps + 2 * records.get(polygon, P.firstEdge);
      ints.fill(0, first, first + 2 * records.get(polygon, P.edgeCount));
    };
    for (const base of polygonsIn(navMesh.flatMesh, cutter.baked, around)) visitPieces(records, base, around, forget);
  }
}
