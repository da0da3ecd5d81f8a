// Obstacles, areas and links on top of a baked navmesh.
import { checkInteger, describe } from '../check.js';
import { AREA_COUNT, EDGE_LINK_SHIFT } from '../kernel/constants.js';
import { formatPoint, type Point } from '../math/point.js';
import { EdgeField as E } from '../wasm/layout.generated.js';
import { Carving } from './edit/carving.js';
import { Cutter } from './edit/cutter.js';
import { anchorFor, boundsOfLink, copyLinkOptions, type Link, reachOf, writeLinks } from './edit/links.js';
import { copyShape, type Stamp, stampOf } from './edit/stamp.js';
import type { FlatMesh } from './flat-mesh.js';
import { dataOf } from './nav-mesh.js';
import type { NavMeshData } from './nav-mesh-data.js';
import { type Bounds, polygonsIn } from './polygon-index.js';
import type { LinkOptions, NavMesh, Shape } from './types.js';

export { geometryOf } from './geometry.js';
export type { Bounds };

/** Plain data, which survives JSON. Each list is in the order of its ids. */
export interface EditorState {
  nextId: number;
  /** Obstacles have no area. */
  shapes: { id: number; shape: Shape; area?: number }[];
  links: { id: number; options: Required<LinkOptions> }[];
}

export interface Commit {
  /** Depends only on the navmesh and the state. Baked polygons keep their indices; pieces do not. */
  mesh: FlatMesh;
  /** Where something was blocked, priced anew or unlinked since the last commit, in the mesh's coordinates. */
  closed: Bounds[];
  /** Whether something may have become passable or cheaper. */
  opened: boolean;
}

const MAX_ID = 0x7fffffff >> EDGE_LINK_SHIFT;
const checkArea = (area: number): number => checkInteger('area', area, 0, AREA_COUNT - 1);

export class MeshEditor {
  /** Whether `commit` has anything to do. True from the start if the navmesh came with links. */
  dirty = false;
  private readonly navMesh: NavMeshData;
  private readonly cutter: Cutter;
  private readonly carving: Carving;
  private readonly stamps = new Map<number, Stamp>();
  private readonly links = new Map<number, Link>();
  private nextId = 1;
  private committedStamps = new Set<Stamp>();
  private openLinks = new Set<Link>();

  constructor(navMesh: NavMesh) {
    this.navMesh = dataOf(navMesh);
    this.cutter = new Cutter(this.navMesh);
    this.carving = new Carving(this.navMesh.flatMesh, this.cutter);
    // Detour too ignores a connection with an end off the mesh.
    for (const options of this.navMesh.links) {
      if (this.anchorFor(options.start) && this.anchorFor(options.end)) this.addLink(options);
    }
  }

  /** The editor is dirty, so that its first commit gives the mesh of that state. */
  static fromState(navMesh: NavMesh, state: EditorState): MeshEditor {
    if (!Array.isArray(state?.shapes) || !Array.isArray(state.links)) {
      throw new TypeError(`The navmesh's state is ${describe(state)}; give one with lists of shapes and links.`);
    }
    const editor = new MeshEditor(navMesh);
    editor.links.clear();
    editor.nextId = checkInteger('nextId', state.nextId, 1, MAX_ID + 1);
    const checkId = (id: number, last: number): number => checkInteger('id', id, last + 1, state.nextId - 1);
    let id = 0;
    for (const entry of state.shapes) {
      id = checkId(entry?.id, id);
      const area = entry.area === undefined ? undefined : checkArea(entry.area);
      editor.stamps.set(id, stampOf(id, copyShape(entry.shape), area, editor.navMesh));
    }
    id = 0;
    for (const entry of state.links) {
      id = checkId(entry?.id, id);
      if (editor.stamps.has(id)) throw new RangeError(`id ${id} is both a shape and a link; give each its own.`);
      editor.links.set(id, editor.linkFrom(id, entry.options));
    }
    editor.dirty = true;
    return editor;
  }

  state(): EditorState {
    return {
      nextId: this.nextId,
      shapes: [...this.stamps.values()].map(({ id, shape, area }) => ({
        id,
        shape: copyShape(shape),
        ...(area === undefined ? {} : { area }),
      })),
      links: [...this.links.values()].map(({ id, options }) => ({ id, options: copyLinkOptions(options) })),
    };
  }

  addObstacle(shape: Shape): number {
    return this.add(this.stamps, this.stampOnMesh(this.nextId, copyShape(shape), undefined, this.navMesh.agentHeight));
  }

  /** It may be lifted to any height, as a portcullis is. */
  moveObstacle(id: number, position: Point, angle?: number): void {
    const { shape } = this.stampWithId(id, 'obstacle');
    const moved = copyShape({ ...shape, position, ...(angle === undefined ? {} : { angle }) });
    if (JSON.stringify(moved) === JSON.stringify(shape)) return;
    this.stamps.set(id, this.stampOnMesh(id, moved, undefined, Infinity));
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
    return this.add(this.links, this.linkFrom(this.nextId, options));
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

  commit(): Commit {
    const { carving } = this;
    const stamps = new Set(this.stamps.values());
    const removed = missingFrom(stamps, this.committedStamps);
    const added = missingFrom(this.committedStamps, stamps);
    carving.update(removed, added);

    const links = [...this.links.values()];
    const linkedPolygons = new Set(links.flatMap(({ start, end }) => [start.polygon, end.polygon]));
    const spareEdges = [...linkedPolygons].reduce(
      (sum, polygon) => sum + carving.edgeCountOf(polygon),
      2 * links.length,
    );
    const { records, edgeCount: firstFree } = carving.assemble(spareEdges);
    const { open, edgeCount } = writeLinks(records, firstFree, links, this.cutter.spacing / 16);

    const isArea = ({ area }: Stamp): boolean => area !== undefined;
    const closed = [...added, ...removed.filter(isArea)].map(({ bounds }) => ({ ...bounds }));
    for (const link of missingFrom(open, this.openLinks)) closed.push(boundsOfLink(link));
    const opened = removed.length > 0 || added.some(isArea) || missingFrom(this.openLinks, open).length > 0;
    this.committedStamps = stamps;
    this.openLinks = open;
    this.dirty = false;
    const edges = records.edges.subarray(0, edgeCount * E.WORDS);
    return { mesh: { ...this.navMesh.flatMesh, polygons: records.polygons, edges }, closed, opened };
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

  private linkFrom(id: number, given: LinkOptions): Link {
    const options = copyLinkOptions(given);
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

const missingFrom = <Item>(set: Set<Item>, items: Set<Item>): Item[] => [...items].filter((item) => !set.has(item));

const unknownId = (kind: string, id: number): RangeError =>
  new RangeError(`There is no ${kind} with id ${describe(id)}; give the id of one that was added and not yet removed.`);
