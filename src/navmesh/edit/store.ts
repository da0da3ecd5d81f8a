// A crowd's own copy of the mesh's records, in which runs of polygons and of edges are taken and given back.
import { EdgeField as E, PolygonField as P } from '../../wasm/layout.generated.js';
import type { FlatMesh } from '../flat-mesh.js';
import { Records } from '../records.js';
import { listAt } from '../stitch.js';

/** The spare records to start with. */
const FIRST_ROOM = 512;

/** Runs come in four lengths to each doubling, so that one that is given back soon fits another. */
function roomFor(count: number): number {
  const step = 1 << Math.max(29 - Math.clz32(count), 0);
  return Math.ceil(count / step) * step;
}

class Runs {
  private readonly free = new Map<number, number[]>();
  /** The records in runs that have not been given back. */
  taken = 0;

  constructor(public end: number) {}

  /** A length for the array that leaves room to grow, even after `coming` more records are taken. */
  ampleEnd(coming: number): number {
    return this.end + coming + Math.max((this.taken + coming) >> 1, FIRST_ROOM);
  }

  take(count: number): number {
    const room = roomFor(count);
    this.taken += room;
    return this.free.get(room)?.pop() ?? (this.end += room) - room;
  }

  giveBack(first: number, count: number): void {
    this.taken -= roomFor(count);
    listAt(this.free, roomFor(count)).push(first);
  }
}

function lengthened(words: Int32Array, length: number): Int32Array {
  const longer = new Int32Array(length);
  longer.set(words);
  return longer;
}

export class MeshStore {
  /** Both are replaced when the arrays grow. Until the first edit they are the navmesh's own, which must not be written. */
  mesh: FlatMesh;
  records: Records;
  /** The polygons whose records or edges have been written. Whoever copies them empties it. */
  readonly changed = new Set<number>();
  private readonly polygonRuns: Runs;
  private readonly edgeRuns: Runs;

  constructor(baked: FlatMesh) {
    this.mesh = baked;
    this.records = new Records(baked);
    this.polygonRuns = new Runs(baked.bakedCount);
    this.edgeRuns = new Runs(baked.edges.length / E.WORDS);
  }

  /** With room for as much as `other` holds, if it is given. */
  makeWritable(other?: MeshStore): void {
    if (this.mesh.linkAreas) return;
    this.growPolygons(other?.polygonRuns.taken);
    this.growEdges(other?.edgeRuns.taken);
  }

  takePolygons(count: number): number {
    const first = this.polygonRuns.take(count);
    if (this.polygonRuns.end * P.WORDS > this.mesh.polygons.length) this.growPolygons();
    return first;
  }

  takeEdges(count: number): number {
    const first = this.edgeRuns.take(count);
    if (this.edgeRuns.end * E.WORDS > this.mesh.edges.length) this.growEdges();
    return first;
  }

  giveBackPolygons(first: number, count: number): void {
    this.polygonRuns.giveBack(first, count);
  }

  giveBackEdges(first: number, count: number): void {
    this.edgeRuns.giveBack(first, count);
  }

  private growPolygons(coming = 0): void {
    this.replace({ polygons: lengthened(this.mesh.polygons, this.polygonRuns.ampleEnd(coming) * P.WORDS) });
  }

  private growEdges(coming = 0): void {
    const { edges, linkAreas = new Int32Array() } = this.mesh;
    const count = this.edgeRuns.ampleEnd(coming);
    this.replace({ edges: lengthened(edges, count * E.WORDS), linkAreas: lengthened(linkAreas, count) });
  }

  private replace(arrays: Partial<FlatMesh>): void {
    this.mesh = { ...this.mesh, ...arrays };
    this.records = new Records(this.mesh);
  }
}
