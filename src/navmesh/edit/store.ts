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
  private readonly start: number;

  constructor(public end: number) {
    this.start = end;
  }

  /** A length for the array that leaves room to grow. */
  get ampleEnd(): number {
    return this.end + Math.max((this.end - this.start) >> 1, FIRST_ROOM);
  }

  take(count: number): number {
    const room = roomFor(count);
    return this.free.get(room)?.pop() ?? (this.end += room) - room;
  }

  giveBack(first: number, count: number): void {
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

  makeWritable(): void {
    if (this.mesh.linkAreas) return;
    this.growPolygons();
    this.growEdges();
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

  private growPolygons(): void {
    this.replace({ polygons: lengthened(this.mesh.polygons, this.polygonRuns.ampleEnd * P.WORDS) });
  }

  private growEdges(): void {
    const { edges, linkAreas = new Int32Array() } = this.mesh;
    const count = this.edgeRuns.ampleEnd;
    this.replace({ edges: lengthened(edges, count * E.WORDS), linkAreas: lengthened(linkAreas, count) });
  }

  private replace(arrays: Partial<FlatMesh>): void {
    this.mesh = { ...this.mesh, ...arrays };
    this.records = new Records(this.mesh);
  }
}
