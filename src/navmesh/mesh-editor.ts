// Obstacles, areas and links on top of a baked navmesh.
import { checkInteger, describe } from '../check.js';
import { AREA_COUNT, EDGE_LINK_SHIFT } from '../kernel/constants.js';
import { formatPoint, type Point } from '../math/point.js';
import { EdgeField as E } from '../wasm/layout.generated.js';
import { Carving } from './edit/carving.js';
import { Cutter } from './edit/cutter.js';
import {
  anchorFor,
  boundsOfLink,
  copyConnection,
  copyLinkOptions,
  type Link,
  reachOf,
  writeLinks,
} from './edit/links.js';
import { copyShape, isExact, type Stamp, stampOf } from './edit/stamp.js';
import type { FlatMesh } from './flat-mesh.js';
import { dataOf } from './nav-mesh.js';
import type { Connection, NavMeshData } from './nav-mesh-data.js';
import { type Bounds, polygonsIn } from './polygon-index.js';
import type { LinkOptions, NavMesh, Shape } from './types.js';

export { geometryOf } from './geometry.js';
export type { Bounds };

/** Plain data, which survives JSON. Each list is in the order of its ids. */
export interface EditorState {
  nextId: number;
  /** Obstacles have no area. */
  shapes: { id: number; shape: Shape; area?: number }[];
  links: { id: number; options: Connection }[];
}

export interface Commit {
  /** Depends only on the navmesh and the state. Baked polygons keep their indices; pieces do not. */
  mesh: FlatMesh;
  /** Where something was blocked, priced anew or unlinked since the last commit, in the mesh's coordinates. */
  closed: Bounds[];
  /** Whether something may have become passable or cheaper. */
  opened: boolean;
}

interface Edits {
  nextId: number;
  stamps: Map<number, Stamp>;
  links: Map<number, Link>;
}

/** A mesh, the edits that it was built from, and the links that no obstacle covers. */
interface Build extends Edits {
  mesh: FlatMesh;
  open: Set<Link>;
}

const MAX_ID = 0x7fffffff >> EDGE_LINK_SHIFT;
const checkArea = (area: number): number => checkInteger('area', area, 0, AREA_COUNT - 1);

export class MeshEditor {
  /** Whether `commit` has anything to do. True from the start if the navmesh came with links. */
  dirty = false;
  private readonly navMesh: NavMeshData;
  private readonly cutter: Cutter;
  private readonly carving: Carving;
  private stamps = new Map<number, Stamp>();
  private links = new Map<number, Link>();
  private nextId = 1;
  private built: Build;
  private committed: Build;

  constructor(navMesh: NavMesh) {
    this.navMesh = dataOf(navMesh);
    this.cutter = new Cutter(this.navMesh);
    this.carving = new Carving(this.navMesh.flatMesh, this.cutter);
    const mesh = this.navMesh.flatMesh;
    this.built = this.committed = { nextId: 1, stamps: new Map(), links: new Map(), mesh, open: new Set() };
    // Detour too ignores a connection with an end off the mesh.
    for (const options of this.navMesh.links) {
      if (!this.anchorFor(options.start) || !this.anchorFor(options.end)) continue;
      this.add(this.links, this.linkFrom(this.nextId, copyConnection(options)));
    }
  }

  /** The editor is dirty, so that its first commit gives the mesh of that state. */
  static fromState(navMesh: NavMesh, state: EditorState): MeshEditor {
    const editor = new MeshEditor(navMesh);
    editor.adopt(editor.editsOf(state));
    return editor;
  }

  state(): EditorState {
    return stateOf({ nextId: this.nextId, stamps: this.stamps, links: this.links });
  }

  /** The state at the last commit and then, if the editor is dirty, the present one. */
  save(): EditorState[] {
    return this.dirty ? [stateOf(this.committed), this.state()] : [stateOf(this.committed)];
  }

  /** Goes back to what `save` gave, and returns the committed mesh. If it throws, nothing has changed. */
  restore([committed, present]: EditorState[]): FlatMesh {
    const before = this.editsOf(committed);
    const after = present && this.editsOf(present, before);
    this.adopt(before);
    const { mesh } = this.commit();
    if (after) this.adopt(after);
    return mesh;
  }

  addObstacle(shape: Shape): number {
    return this.add(this.stamps, this.stampOnMesh(this.nextId, copyShape(shape), undefined, this.navMesh.agentHeight));
  }

  /** It may be lifted to any height, as a portcullis is. */
  moveObstacle(id: number, position: Point, angle?: number): void {
    const { shape } = this.stampWithId(id, 'obstacle');
    const moved = copyShape({ ...shape, position, ...(angle === undefined ? {} : { angle }) });
    if (isSame(moved, shape)) return;
    this.stamps.set(id, this.committedStamp(id, moved) ?? this.stampOnMesh(id, moved, undefined, Infinity));
    this.dirty = true;
  }

  removeObstacle(id: number): void {
    this.stamps.delete(this.stampWithId(id, 'obstacle').id);
    this.dirty = true;
  }

  /** Where areas overlap, the one added last counts. */
  addArea(shape: Shape, area: number): number {
    return this.add(this.stamps, this.stampOnMesh(this.nextId, copyShape(shape), checkArea(area), 0));
  }

  removeArea(id: number): void {
    this.stamps.delete(this.stampWithId(id, 'area').id);
    this.dirty = true;
  }

  addLink(options: LinkOptions): number {
    return this.add(this.links, this.linkFrom(this.nextId, copyLinkOptions(options)));
  }

  removeLink(id: number): void {
    if (!this.links.delete(id)) throw unknownId('link', id);
    this.dirty = true;
  }

  /** With its ends on the mesh, in world coordinates. */
  link(id: number): Required<LinkOptions> | undefined {
    const link = this.links.get(id);
    const { origin } = this.navMesh.flatMesh;
    const inWorld = ({ x, y, z }: Point): Point => ({ x: x + origin.x, y: y + origin.y, z: z + origin.z });
    return link && { ...link.options, start: inWorld(link.start), end: inWorld(link.end) };
  }

  linkIds(): number[] {
    return [...this.links.keys()];
  }

  /** The mesh that the next commit will give. Looking at it does not change what that commit reports. */
  build(): FlatMesh {
    const { carving, built } = this;
    const removed = missingFrom(this.stamps, built.stamps);
    const added = missingFrom(built.stamps, this.stamps);
    const sameLinks = this.links.size === built.links.size && missingFrom(built.links, this.links).length === 0;
    if (removed.length + added.length === 0 && sameLinks) return built.mesh;
    carving.update(removed, added);

    const links = [...this.links.values()];
    const linkedPolygons = new Set(links.flatMap(({ start, end }) => [start.polygon, end.polygon]));
    const spareEdges = [...linkedPolygons].reduce(
      (sum, polygon) => sum + carving.edgeCountOf(polygon),
      2 * links.length,
    );
    const { records, edgeCount: firstFree } = carving.assemble(spareEdges);
    const { open, edgeCount } = writeLinks(records, firstFree, links, this.cutter.spacing / 16);
    const edges = records.edges.subarray(0, edgeCount * E.WORDS);
    const mesh = { ...this.navMesh.flatMesh, polygons: records.polygons, edges };
    this.built = { nextId: this.nextId, stamps: new Map(this.stamps), links: new Map(this.links), mesh, open };
    return mesh;
  }

  commit(): Commit {
    const mesh = this.build();
    const { built, committed } = this;
    const removed = missingFrom(built.stamps, committed.stamps);
    const added = missingFrom(committed.stamps, built.stamps);
    const isArea = ({ area }: Stamp): boolean => area !== undefined;
    const closed = [...added, ...removed.filter(isArea)].map(({ bounds }) => ({ ...bounds }));
    for (const link of committed.open) if (!built.open.has(link)) closed.push(boundsOfLink(link));
    const linked = [...built.open].some((link) => !committed.open.has(link));
    this.committed = { ...built, nextId: this.nextId };
    this.dirty = false;
    return { mesh, closed, opened: removed.length > 0 || added.some(isArea) || linked };
  }

  /** The links of the mesh of the last commit or of the last build, by id. */
  linksIn(mesh: FlatMesh): ReadonlyMap<number, Link> {
    return (mesh === this.built.mesh ? this.built : this.committed).links;
  }

  /** Changes are told by identity, so what is as it was at the last commit must be the very same stamp. */
  private committedStamp(
    id: number,
    shape: Shape,
    area?: number,
    { stamps }: Edits = this.committed,
  ): Stamp | undefined {
    const stamp = stamps.get(id);
    return stamp && stamp.area === area && isSame(stamp.shape, shape) ? stamp : undefined;
  }

  private editsOf(state: EditorState, before: Edits = this.committed): Edits {
    if (!Array.isArray(state?.shapes) || !Array.isArray(state.links)) {
      throw new TypeError(`The navmesh's state is ${describe(state)}; give one with lists of shapes and links.`);
    }
    const nextId = checkInteger('nextId', state.nextId, 1, MAX_ID + 1);
    const { stamps, links }: Omit<Edits, 'nextId'> = { stamps: new Map(), links: new Map() };
    const checkId = (id: number, last: number): number => checkInteger('id', id, last + 1, nextId - 1);
    let id = 0;
    for (const entry of state.shapes) {
      id = checkId(entry?.id, id);
      const area = entry.area === undefined ? undefined : checkArea(entry.area);
      const shape = copyShape(entry.shape);
      stamps.set(id, this.committedStamp(id, shape, area, before) ?? stampOf(id, shape, area, this.navMesh));
    }
    id = 0;
    for (const entry of state.links) {
      id = checkId(entry?.id, id);
      if (stamps.has(id)) throw new RangeError(`id ${id} is both a shape and a link; give each its own.`);
      const link = before.links.get(id);
      links.set(
        id,
        link && isSame(link.options, entry.options) ? link : this.linkFrom(id, copyConnection(entry.options)),
      );
    }
    return { nextId, stamps, links };
  }

  private adopt({ nextId, stamps, links }: Edits): void {
    this.nextId = nextId;
    this.stamps = stamps;
    this.links = links;
    this.dirty = true;
  }

  private add<Item>(items: Map<number, Item>, item: Item): number {
    items.set(checkInteger('The count of obstacles, areas and links ever added', this.nextId, 1, MAX_ID), item);
    this.dirty = true;
    return this.nextId++;
  }

  private stampWithId(id: number, kind: 'obstacle' | 'area'): Stamp {
    const stamp = this.stamps.get(id);
    if (!stamp || (stamp.area === undefined) !== (kind === 'obstacle')) throw unknownId(kind, id);
    return stamp;
  }

  /** It must be over the baked mesh, and no more than `leeway` too high or too low to affect it. */
  private stampOnMesh(id: number, shape: Shape, area: number | undefined, leeway: number): Stamp {
    const { cutter, navMesh } = this;
    const stamp = stampOf(id, shape, area, navMesh);
    if (isExact(shape)) return stamp;
    // The mesh stops short of a wall, so a shape that stands against one may just miss it.
    const near = navMesh.agentRadius + 4 * cutter.spacing;
    const { minX, minZ, maxX, maxZ } = stamp.bounds;
    const around = { minX: minX - near, minZ: minZ - near, maxX: maxX + near, maxZ: maxZ + near };
    const widened = { ...stamp, sides: stamp.sides.map((side) => ({ ...side, offset: side.offset + near })) };
    for (const polygon of polygonsIn(navMesh.flatMesh, cutter.baked, around)) {
      const heights = cutter.heightsUnder(polygon, widened);
      if (heights && heights[1] >= stamp.low - leeway && heights[0] <= stamp.high + leeway) return stamp;
    }
    throw new RangeError(
      `The ${area === undefined ? 'obstacle' : 'area'} at ${formatPoint(shape.position)} is off the navmesh; put its centre so that it touches walkable ground.`,
    );
  }

  private anchorFor(point: Point): Link['start'] | undefined {
    return anchorFor(point, this.navMesh, this.cutter);
  }

  private linkFrom(id: number, options: Connection): Link {
    const [start, end] = (['start', 'end'] as const).map((name) => {
      const anchor = this.anchorFor(options[name]);
      if (anchor) return anchor;
      throw new RangeError(
        `The link's ${name} ${formatPoint(options[name])} is off the navmesh; give a point within ${reachOf(this.navMesh)} of walkable ground.`,
      );
    });
    return { id, options, start, end };
  }
}

const isSame = (a: object, b: object): boolean => JSON.stringify(a) === JSON.stringify(b);

const missingFrom = <Item extends { id: number }>(others: Map<number, Item>, items: Map<number, Item>): Item[] =>
  [...items.values()].filter((item) => others.get(item.id) !== item);

const stateOf = ({ nextId, stamps, links }: Edits): EditorState => ({
  nextId,
  shapes: [...stamps.values()].map(({ id, shape, area }) => ({
    id,
    shape: copyShape(shape),
    ...(area === undefined ? {} : { area }),
  })),
  links: [...links.values()].map(({ id, options }) => ({ id, options: copyConnection(options) })),
});

const unknownId = (kind: string, id: number): RangeError =>
  new RangeError(`There is no ${kind} with id ${describe(id)}; give the id of one that was added and not yet removed.`);
