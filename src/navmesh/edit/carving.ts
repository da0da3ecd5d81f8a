// Keeps the records of a mesh in step with its stamps. A change redoes only the cells that it touches, and can be taken
// back, with every polygon under its old number, until it is kept.
import { PolygonField as P } from '../../wasm/layout.generated.js';
import type { FlatMesh } from '../flat-mesh.js';
import { type Bounds, boundsOf, polygonsIn } from '../polygon-index.js';
import { listAt } from '../stitch.js';
import { type Cell, type Contents, cellOf, collectStamps, contentsOf, holderIn, isCrowded, stampsOn } from './cell.js';
import type { Cutter } from './cutter.js';
import { Joinery } from './joinery.js';
import type { Stamp } from './stamp.js';
import { MeshStore } from './store.js';

export class Carving {
  readonly store: MeshStore;
  readonly joinery: Joinery;
  private readonly roots = new Map<number, Cell>();
  /** The baked polygons whose surroundings are ready for them to be cut. */
  private readonly prepared = new Set<number>();
  // Since the last `keep`: what cells held before, the parts that are new, and the old ones, which keep their records.
  private readonly journal = new Map<Cell, Contents>();
  private readonly newParts = new Set<Cell[]>();
  private readonly oldParts = new Set<Cell[]>();

  constructor(
    private readonly baked: FlatMesh,
    private readonly cutter: Cutter,
  ) {
    this.store = new MeshStore(baked);
    this.joinery = new Joinery(cutter, this.store);
  }

  /** Returns the baked polygons that it concerns. The edges are out of date until the joinery rewrites them. */
  update(removed: readonly Stamp[], added: readonly Stamp[]): number[] {
    const gains = new Map<number, Stamp[]>();
    for (const stamp of removed) for (const base of this.basesUnder(stamp)) listAt(gains, base);
    for (const stamp of added) for (const base of this.basesUnder(stamp)) listAt(gains, base).push(stamp);
    const lost = new Set(removed);
    for (const [base, gained] of gains) this.restamp(this.prepare(base), lost, gained);
    return [...gains.keys()];
  }

  keep(): void {
    for (const parts of this.oldParts) this.giveBack(parts);
    this.forget();
  }

  /** Goes back to the last `keep`. Returns as `update` does. */
  takeBack(): number[] {
    const bases = [...new Set([...this.journal.keys()].map(({ base }) => base))];
    for (const base of bases) this.revert(this.roots.get(base)!);
    this.forget();
    return bases;
  }

  /** The walked polygon that holds a point of a baked one, or -1 if an obstacle covers it. */
  holderOf(base: number, x: number, z: number, slack: number): number {
    const root = this.roots.get(base);
    return root?.parts ? (holderIn(root, x, z, slack)?.polygon ?? -1) : base;
  }

  stampsIn(box: Bounds, bases = polygonsIn(this.baked, this.cutter.baked, box)): Stamp[] {
    const found = new Set<Stamp>();
    for (const base of bases) if (this.roots.has(base)) collectStamps(this.roots.get(base)!, box, found);
    return [...found];
  }

  /** Lets the joinery rewrite the edges of a baked polygon, for which it must know the neighbours. */
  open(base: number): Cell {
    this.store.makeWritable();
    for (const { beyond } of this.cutter.baked.cornersOf(base)) if (beyond >= 0) this.rootOf(beyond);
    return this.rootOf(base);
  }

  private basesUnder({ bounds, low, high }: Stamp): number[] {
    const { baked } = this.cutter;
    const isInReach = (base: number): boolean => baked.bound(base, P.maxY) >= low && baked.bound(base, P.minY) <= high;
    return polygonsIn(this.baked, baked, bounds).filter(isInReach);
  }

  private rootOf(base: number): Cell {
    let root = this.roots.get(base);
    if (!root) {
      root = cellOf(
        base,
        this.cutter.whole(base, (beyond) => this.roots.get(beyond)),
      );
      root.polygon = base;
      this.roots.set(base, root);
      this.joinery.adopt(base, root.ring);
    }
    return root;
  }

  /** Cuts can change the edges or wall bits of all that share a corner with it, so those get copies of their edges. */
  private prepare(base: number): Cell {
    if (this.prepared.has(base)) return this.roots.get(base)!;
    const { baked } = this.cutter;
    const corners = baked.cornersOf(base);
    for (const near of polygonsIn(this.baked, baked, boundsOf(baked, base))) {
      if (!baked.cornersOf(near).some((a) => corners.some((b) => a.x === b.x && a.y === b.y && a.z === b.z))) continue;
      this.open(near);
      this.joinery.outdate(near);
    }
    this.prepared.add(base);
    return this.roots.get(base)!;
  }

  private restamp(cell: Cell, lost: ReadonlySet<Stamp>, offered: readonly Stamp[]): void {
    const kept = lost.size > 0 ? cell.stamps.filter((stamp) => !lost.has(stamp)) : cell.stamps;
    const gained = stampsOn(this.cutter, cell, offered);
    if (kept.length === cell.stamps.length && gained.length === 0) return;
    if (!this.journal.has(cell))
      this.journal.set(cell, { stamps: cell.stamps, parts: cell.parts, isHalved: cell.isHalved });
    cell.stamps = kept.concat(gained);
    if (cell.isHalved && isCrowded(this.cutter, cell, cell.stamps)) {
      for (const half of cell.parts!) this.restamp(half, lost, gained);
      return;
    }
    const contents = contentsOf(this.cutter, cell, cell.stamps);
    if (!contents.parts && !cell.parts) return;
    this.hide(cell);
    this.show(Object.assign(cell, contents));
  }

  private revert(cell: Cell): void {
    const before = this.journal.get(cell);
    if (!before) return;
    if (before.parts === cell.parts) {
      cell.stamps = before.stamps;
      for (const part of cell.parts ?? []) this.revert(part);
      return;
    }
    const recall = (within: Cell): void => Object.assign(within, this.journal.get(within)).parts?.forEach(recall);
    this.hide(cell);
    recall(cell);
    this.show(cell);
  }

  /** Takes what a cell holds out of the mesh. */
  private hide({ polygon, parts }: Cell): void {
    if (!parts) return this.joinery.remove(polygon);
    for (const part of parts) {
      this.hide(part);
      this.store.records.polygons.fill(0, part.polygon * P.WORDS, (part.polygon + 1) * P.WORDS);
      this.store.changed.add(part.polygon);
    }
    if (!this.newParts.delete(parts)) return void this.oldParts.add(parts);
    for (const part of parts) this.journal.delete(part);
    this.giveBack(parts);
  }

  private show(cell: Cell): void {
    const { parts } = cell;
    if (parts?.[0]?.polygon === -1) {
      const first = this.store.takePolygons(parts.length);
      parts.forEach((part, k) => (part.polygon = first + k));
      this.newParts.add(parts);
    }
    this.writeRecord(cell);
    if (parts) for (const part of parts) this.show(part);
    else this.joinery.add(cell.polygon, cell.ring);
  }

  /** A baked polygon gets its uncut edges back. */
  private writeRecord({ polygon, base, area, bounds, parts }: Cell): void {
    const { polygons, polygonFloats } = this.store.records;
    const at = polygon * P.WORDS;
    for (let field = 0; field < P.WORDS; field++) polygons[at + field] = this.cutter.baked.get(base, field);
    if (polygon !== base) polygons[at + P.edgeCount] = 0;
    polygons[at + P.area] = area;
    polygons[at + P.pieceCount] = parts?.length ?? -1;
    polygons[at + P.firstPiece] = parts?.[0]?.polygon ?? 0;
    polygonFloats[at + P.minX] = bounds.minX;
    polygonFloats[at + P.minZ] = bounds.minZ;
    polygonFloats[at + P.maxX] = bounds.maxX;
    polygonFloats[at + P.maxZ] = bounds.maxZ;
    this.store.changed.add(polygon);
  }

  private giveBack(parts: Cell[]): void {
    if (parts.length > 0) this.store.giveBackPolygons(parts[0].polygon, parts.length);
  }

  private forget(): void {
    for (const record of [this.journal, this.newParts, this.oldParts]) record.clear();
  }
}
