// Keeps the records of a mesh in step with its stamps. A change redoes only the cells that it touches, and can be taken
// back, with every polygon under its old number, until it is kept.
import { PolygonField as P } from '../../wasm/layout.generated.js';
import type { Counterparts } from '../difference.js';
import type { FlatMesh } from '../flat-mesh.js';
import { type Bounds, boundsOf, polygonsIn } from '../polygon-index.js';
import { listAt } from '../stitch.js';
import { type Cell, type Contents, cellOf, collectStamps, contentsOf, holderIn, isCrowded, stampsOn } from './cell.js';
import type { Cutter, Seam } from './cutter.js';
import { Joinery } from './joinery.js';
import type { Stamp } from './stamp.js';
import { MeshStore } from './store.js';

function renumberSeam(seam: Seam, numbers: Int32Array, counterparts: Counterparts): void {
  seam.owner = counterparts.of(seam.owner);
  for (const span of seam.spans) span.polygon = numbers[span.polygon];
  if (seam.spans.some(({ polygon }) => polygon < 0)) seam.spans = seam.spans.filter(({ polygon }) => polygon >= 0);
}

export class Carving {
  readonly store: MeshStore;
  readonly joinery: Joinery;
  private readonly roots = new Map<number, Cell>();
  /** The baked polygons whose surroundings are ready for them to be cut, and those surroundings. */
  private readonly prepared = new Map<number, number[]>();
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
  update(removed: readonly Stamp[], added: readonly Stamp[], spared?: ReadonlySet<number>): number[] {
    const gains = new Map<number, Stamp[]>();
    for (const stamp of removed) for (const base of this.basesUnder(stamp)) listAt(gains, base);
    for (const stamp of added) for (const base of this.basesUnder(stamp)) listAt(gains, base).push(stamp);
    const lost = new Set(removed);
    for (const [base, gained] of gains) if (!spared?.has(base)) this.restamp(this.prepare(base), lost, gained);
    return [...gains.keys()];
  }

  /**
   * For a carving that is still empty. It takes over, and so spoils, the cuts of an earlier bake's carving wherever the
   * ground is the same, and presses that one's stamps into the rest.
   */
  succeed(old: Carving, counterparts: Counterparts, stamps: readonly Stamp[]): void {
    this.store.makeWritable(old.store);
    const numbers = new Int32Array(old.store.mesh.polygons.length / P.WORDS).fill(-1);
    for (let base = 0; base < old.baked.bakedCount; base++) numbers[base] = counterparts.amongSameNeighbours(base);
    const kept = [...old.roots.values()].filter(({ base }) => numbers[base] >= 0);
    const seams = new Set<Seam>();
    for (const root of kept) this.renumber(root, numbers, seams);
    for (const seam of seams) renumberSeam(seam, numbers, counterparts);
    for (const root of kept) this.roots.set(numbers[root.base], this.inherit(old, root, numbers));
    const inherited = new Set(this.roots.keys());
    this.mendBorders(old, numbers, seams);
    this.update([], stamps, inherited);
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

  /** Finds records here for the parts of another carving's cell, and collects their seams. */
  private renumber({ ring, parts }: Cell, numbers: Int32Array, seams: Set<Seam>): void {
    for (const { seam } of ring) seams.add(seam);
    if (!parts?.length) return;
    const first = this.store.takePolygons(parts.length);
    parts.forEach((part, k) => {
      numbers[part.polygon] = first + k;
      this.renumber(part, numbers, seams);
    });
  }

  private inherit(old: Carving, cell: Cell, numbers: Int32Array): Cell {
    const from = cell.polygon;
    cell.polygon = numbers[from];
    cell.base = numbers[cell.base];
    for (const part of cell.parts ?? []) this.inherit(old, part, numbers);
    this.writeRecord(cell);
    if (!cell.parts) this.joinery.inherit(old.joinery, from, numbers);
    return cell;
  }

  /** Joins what has been inherited to the new ground beside it. */
  private mendBorders(old: Carving, numbers: Int32Array, seams: Set<Seam>): void {
    const border = [...old.roots].flatMap(([base, { ring }]) => (numbers[base] < 0 ? ring : []));
    const beside = border.flatMap(({ seam }) => (seams.has(seam) ? seam.spans.map(({ polygon }) => polygon) : []));
    for (const polygon of beside) {
      this.open(this.store.records.get(polygon, P.base));
      this.joinery.outdate(polygon);
    }
    for (const [base, around] of old.prepared) {
      if (numbers[base] < 0) continue;
      const aroundNow = around.map((near) => numbers[near]);
      if (aroundNow.includes(-1)) this.prepare(numbers[base]);
      else this.prepared.set(numbers[base], aroundNow);
    }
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
    const around = polygonsIn(this.baked, baked, boundsOf(baked, base)).filter((near) =>
      baked.cornersOf(near).some((a) => corners.some((b) => a.x === b.x && a.y === b.y && a.z === b.z)),
    );
    for (const near of around) {
      this.open(near);
      this.joinery.outdate(near);
    }
    this.prepared.set(base, around);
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
