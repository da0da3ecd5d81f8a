// One navmesh with edits pressed into it.
import { Counterparts, haveSameOrigin } from '../difference.js';
import type { FlatMesh } from '../flat-mesh.js';
import { type Connection, insetOf, type NavMeshData } from '../nav-mesh-data.js';
import { type Bounds, isOverMesh, polygonsIn } from '../polygon-index.js';
import type { Shape } from '../types.js';
import { Carving } from './carving.js';
import { Cutter } from './cutter.js';
import { type Edit, imprintOf, isShape, type ShapeEdit } from './edits.js';
import { Linking } from './linking.js';
import { boundsOfLink, type Link, linkOn } from './links.js';
import { isExact, type Stamp, stampOf, widened } from './stamp.js';

export type Change = readonly [id: number, from: Edit | undefined, to: Edit | undefined];

/** In the mesh's coordinates. */
export interface Outcome {
  /** Where something was blocked, priced anew or unlinked. */
  closed: Bounds[];
  /** Where something may have become passable or cheaper. */
  opened: Bounds[];
}

interface Imprints {
  stamps: Stamp[];
  links: Link[];
}

export class EditedMesh {
  readonly cutter: Cutter;
  readonly carving: Carving;
  readonly linking: Linking;
  private stamps = new WeakMap<Shape, Stamp>();
  private readonly links = new WeakMap<Connection, Link | undefined>();
  /** Since the last `keep`. */
  private readonly gainedLinks = new Set<Link>();
  private readonly lostLinks = new Set<Link>();

  constructor(readonly navMesh: NavMeshData) {
    this.cutter = new Cutter(navMesh);
    this.carving = new Carving(navMesh.flatMesh, this.cutter);
    this.linking = new Linking(this.carving, this.cutter.spacing / 16);
  }

  /** Its arrays are written in place, until they have to grow. */
  get mesh(): FlatMesh {
    return this.carving.store.mesh;
  }

  /** Undefined if an end is off this navmesh. */
  linkOf(id: number, options: Connection): Link | undefined {
    if (!this.links.has(options)) this.links.set(options, linkOn(this.navMesh, this.cutter, id, options));
    return this.links.get(options);
  }

  /** Whether a shape is over the baked mesh, and no more than `leeway` too high or too low to affect it. */
  touches(id: number, edit: ShapeEdit, leeway: number): boolean {
    const { cutter, navMesh } = this;
    const { flatMesh } = navMesh;
    const { x, z } = edit.shape.position;
    if (isExact(edit.shape)) return true;
    if (leeway === Infinity && isOverMesh(flatMesh, cutter.baked, x - flatMesh.origin.x, z - flatMesh.origin.z))
      return true;
    // The mesh stops short of a wall, so a shape that stands against one may just miss it.
    const stamp = widened(this.stampOf(id, edit), navMesh.agentRadius + 4 * cutter.spacing);
    return polygonsIn(flatMesh, cutter.baked, stamp.bounds).some((polygon) => {
      const heights = cutter.heightsUnder(polygon, stamp);
      return heights && heights[1] >= stamp.low - leeway && heights[0] <= stamp.high + leeway;
    });
  }

  apply(changes: readonly Change[]): Outcome {
    const [removed, added]: Imprints[] = [0, 1].map(() => ({ stamps: [], links: [] }));
    for (const [id, from, to] of changes) {
      if (imprintOf(from) === imprintOf(to)) continue;
      this.listImprint(id, from, removed);
      this.listImprint(id, to, added);
    }
    for (const link of removed.links) if (!this.gainedLinks.delete(link)) this.lostLinks.add(link);
    for (const link of added.links) if (!this.lostLinks.delete(link)) this.gainedLinks.add(link);
    const links = this.rejoin(removed.links, added.links, this.carving.update(removed.stamps, added.stamps));
    const boundsOf = (stamps: Stamp[], others: Stamp[]): Bounds[] =>
      [...stamps, ...others.filter(({ area }) => area !== undefined)].map(({ bounds }) => bounds);
    return {
      closed: [...boundsOf(added.stamps, removed.stamps), ...links.closed.map(boundsOfLink)],
      opened: [...boundsOf(removed.stamps, added.stamps), ...links.opened.map(boundsOfLink)],
    };
  }

  /** For one without edits. It gets those of `old`, which must have been kept there, and which is spoilt. */
  succeed(old: EditedMesh, edits: ReadonlyMap<number, Edit>): void {
    const inherits = this.isCutLike(old);
    if (inherits) this.stamps = old.stamps;
    const imprints: Imprints = { stamps: [], links: [] };
    for (const [id, edit] of edits) this.listImprint(id, edit, imprints);
    if (inherits && imprints.stamps.length > 0) {
      this.carving.succeed(old.carving, new Counterparts(old.navMesh.flatMesh, this.navMesh.flatMesh), imprints.stamps);
    } else this.carving.update([], imprints.stamps);
    this.rejoin([], imprints.links, []);
    this.keep();
  }

  keep(): void {
    this.carving.keep();
    this.gainedLinks.clear();
    this.lostLinks.clear();
  }

  /** Goes back to the last `keep`. */
  takeBack(): void {
    this.rejoin([...this.gainedLinks], [...this.lostLinks], this.carving.takeBack());
    this.keep();
  }

  /** Whether a shape makes the same stamp, and that the same cuts, in both. */
  private isCutLike({ navMesh, cutter }: EditedMesh): boolean {
    const sizesOf = (mesh: NavMeshData): string => [insetOf(mesh), mesh.agentHeight, mesh.maxClimb].join();
    const isSameSize = sizesOf(navMesh) === sizesOf(this.navMesh) && cutter.spacing === this.cutter.spacing;
    return isSameSize && haveSameOrigin(navMesh.flatMesh, this.navMesh.flatMesh);
  }

  private rejoin(removed: Link[], added: Link[], bases: number[]): ReturnType<Linking['update']> {
    const links = this.linking.update(removed, added, bases);
    this.carving.joinery.rewrite(this.linking.waysFrom);
    return links;
  }

  private stampOf(id: number, { shape, area }: ShapeEdit): Stamp {
    if (!this.stamps.has(shape)) this.stamps.set(shape, stampOf(id, shape, area, this.navMesh));
    return this.stamps.get(shape)!;
  }

  private listImprint(id: number, edit: Edit | undefined, { stamps, links }: Imprints): void {
    if (!edit || !imprintOf(edit)) return;
    if (isShape(edit)) return void stamps.push(this.stampOf(id, edit));
    const link = this.linkOf(id, edit.options);
    if (link) links.push(link);
  }
}
