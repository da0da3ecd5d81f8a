// Obstacles, areas and links on top of a baked navmesh. Edits take effect together, when they are committed.
import { checkInteger, describe } from '../check.js';
import { formatPoint, type Point } from '../math/point.js';
import { DriftGauge } from './edit/drift.js';
import { type Change, EditedMesh, type Outcome } from './edit/edited-mesh.js';
import {
  checkArea,
  type Edit,
  type EditorState,
  type Edits,
  imprintOf,
  isShape,
  MAX_EDITS,
  MAX_ID,
  readState,
  type ShapeEdit,
  stateOf,
} from './edit/edits.js';
import { anchorFor, copyConnection, copyLinkOptions, reachOf } from './edit/links.js';
import { angleOf, copyShape } from './edit/stamp.js';
import type { FlatMesh } from './flat-mesh.js';
import { dataOf } from './nav-mesh.js';
import type { Connection } from './nav-mesh-data.js';
import type { LinkOptions, NavMesh, Shape } from './types.js';

export { geometryOf } from './geometry.js';
export type { EditorState };

export interface Commit extends Outcome {
  /** Its polygons depend only on the navmesh and the state, but the numbers of pieces and edges on what came before. */
  mesh: FlatMesh;
}

export class MeshEditor {
  edited: EditedMesh;
  /** The tick at which edits that are made now take effect. Only differences matter. */
  now = 0;
  /** Goes up with every edit that the mesh shows. */
  revision = 0;
  /** The obstacles that are on the move, by id. */
  readonly movers = new Map<number, ShapeEdit>();
  private readonly gauge: DriftGauge;
  private readonly edits: Edits = { nextId: 1, byId: new Map() };
  private committedNextId = 1;
  // For each id that has been edited since: what it was at the last commit, and what it is in the mesh.
  private readonly committed = new Map<number, Edit | undefined>();
  private readonly shown = new Map<number, Edit | undefined>();
  private isPreviewing = false;

  constructor(navMesh: NavMesh, timeStep = 1 / 30) {
    this.edited = new EditedMesh(dataOf(navMesh));
    this.gauge = new DriftGauge(this.edited.navMesh, timeStep);
    this.addConnections(this.edited.navMesh.links);
  }

  /** The editor is dirty, so that its first commit gives the mesh of that state. */
  static fromState(navMesh: NavMesh, state: EditorState): MeshEditor {
    const editor = new MeshEditor(navMesh);
    editor.adopt(readState(state, editor.edits.byId, editor.now));
    return editor;
  }

  /** Whether anything has been edited since the last commit. True from the start if the navmesh came with links. */
  get dirty(): boolean {
    return this.committed.size > 0 || this.edits.nextId !== this.committedNextId;
  }

  state(): EditorState {
    return stateOf(this.edits, this.now, this.gauge.restTicks);
  }

  /** The state at the last commit and then, if the editor is dirty, the present one. */
  save(): EditorState[] {
    if (!this.dirty) return [this.state()];
    const byId = new Map(this.edits.byId);
    for (const [id, edit] of this.committed) put(byId, id, edit);
    return [stateOf({ nextId: this.committedNextId, byId }, this.now, this.gauge.restTicks), this.state()];
  }

  /** Goes back to what `save` gave. If it throws, nothing has changed. */
  restore([committed, present]: EditorState[]): void {
    const before = readState(committed, this.edits.byId, this.now);
    const after = present && readState(present, before.byId, this.now);
    this.adopt(before);
    this.commit();
    if (after) this.adopt(after);
  }

  addObstacle(shape: Shape): number {
    return this.add(this.checkOnMesh(this.edits.nextId, { shape: copyShape(shape) }, this.edited.navMesh.agentHeight));
  }

  /** It may be lifted to any height, as a portcullis is. */
  moveObstacle(id: number, position: Point, angle?: number): void {
    const present = this.shapeWithId(id, 'obstacle');
    const shape = copyShape({
      ...present.shape,
      position,
      angle: angle === undefined ? angleOf(present.shape) : angle,
    });
    if (isPlacedAlike(shape, present.shape)) return;
    const before = this.committed.has(id) ? this.committed.get(id) : present;
    if (isShape(before) && isPlacedAlike(shape, before.shape)) return this.set(id, before);
    const drift =
      isShape(before) && before.movedAt !== undefined
        ? this.gauge.measure(before.shape, shape, Math.max(this.now - before.movedAt, 1), before.drift !== undefined)
        : undefined;
    this.set(id, this.checkOnMesh(id, { shape, area: undefined, movedAt: this.now, drift }, Infinity));
  }

  removeObstacle(id: number): void {
    this.shapeWithId(id, 'obstacle');
    this.set(id, undefined);
  }

  /** Where areas overlap, the one added last counts. */
  addArea(shape: Shape, area: number): number {
    return this.add(this.checkOnMesh(this.edits.nextId, { shape: copyShape(shape), area: checkArea(area) }, 0));
  }

  removeArea(id: number): void {
    this.shapeWithId(id, 'area');
    this.set(id, undefined);
  }

  addLink(given: LinkOptions): number {
    const options = copyLinkOptions(given);
    const { navMesh, cutter } = this.edited;
    if (this.edited.linkOf(this.edits.nextId, options)) return this.add({ options });
    const name = anchorFor(options.start, navMesh, cutter) ? 'end' : 'start';
    throw new RangeError(
      `The link's ${name} ${formatPoint(options[name])} is off the navmesh; give a point within ${reachOf(navMesh)} of walkable ground.`,
    );
  }

  removeLink(id: number): void {
    const edit = this.edits.byId.get(id);
    if (!edit || isShape(edit)) throw unknownId('link', id);
    this.set(id, undefined);
  }

  /** Drops the obstacles that have stopped moving back into the mesh. */
  settleMovers(): void {
    if (this.movers.size === 0) return;
    for (const [id, { shape, movedAt }] of this.movers)
      if (this.now - movedAt! > this.gauge.restTicks) this.set(id, { shape });
  }

  /** The mesh that the next commit will give. Looking at it does not change what that commit reports. */
  preview(): FlatMesh {
    if (this.shown.size > 0) {
      this.edited.apply(this.changesSince(this.shown));
      this.shown.clear();
      this.isPreviewing = true;
    }
    return this.edited.mesh;
  }

  /** Makes the mesh that of the last commit again, with the polygons' numbers that it had. */
  endPreview(): void {
    if (!this.isPreviewing) return;
    this.edited.takeBack();
    this.shown.clear();
    for (const [id, edit] of this.committed) this.shown.set(id, edit);
    this.isPreviewing = false;
  }

  commit(): Commit {
    this.endPreview();
    const outcome = this.edited.apply(this.changesSince(this.committed));
    this.edited.keep();
    this.noteCommitted();
    return { ...outcome, mesh: this.edited.mesh };
  }

  /**
   * Commits the edits to another navmesh. The links that came with the old one give way to the new one's. The outcome
   * is that of the edits since the last commit, and of the links that the move has opened or closed.
   */
  moveTo(navMesh: NavMesh): Outcome {
    const [old, next] = [this.edited, new EditedMesh(dataOf(navMesh))];
    const { closed, opened } = this.commit();
    this.edited = next;
    this.swapConnections(old);
    next.succeed(old, this.edits.byId);
    this.noteCommitted();
    this.revision++;
    return {
      closed: [...closed, ...old.linking.boundsOfLinksNotIn(next.linking)],
      opened: [...opened, ...next.linking.boundsOfLinksNotIn(old.linking)],
    };
  }

  private noteCommitted(): void {
    this.committed.clear();
    this.shown.clear();
    this.committedNextId = this.edits.nextId;
  }

  private swapConnections(old: EditedMesh): void {
    const connections = this.edited.navMesh.links;
    const dropped = new Set(old.navMesh.links.map(keyOf));
    const gained = connections.filter((link) => !dropped.has(keyOf(link)) || !old.linkOf(0, link));
    for (const link of connections) dropped.delete(keyOf(link));
    for (const [id, edit] of dropped.size > 0 ? this.edits.byId : []) {
      if (!isShape(edit) && dropped.has(keyOf(edit.options))) this.set(id, undefined);
    }
    this.addConnections(gained);
  }

  private changesSince(earlier: Map<number, Edit | undefined>): Change[] {
    const changes: Change[] = [];
    earlier.forEach((from, id) => {
      const to = this.edits.byId.get(id);
      if (imprintOf(from) !== imprintOf(to)) changes.push([id, from, to]);
    });
    return changes;
  }

  private set(id: number, edit: Edit | undefined): void {
    const before = this.edits.byId.get(id);
    if (!this.committed.has(id)) this.committed.set(id, before);
    if (!this.shown.has(id)) this.shown.set(id, before);
    if (imprintOf(before) !== imprintOf(edit)) this.revision++;
    put(this.edits.byId, id, edit);
    put(this.movers, id, isShape(edit) && edit.drift ? edit : undefined);
  }

  private adopt({ nextId, byId }: Edits): void {
    for (const id of this.edits.byId.keys()) if (!byId.has(id)) this.set(id, undefined);
    for (const [id, edit] of byId) this.set(id, edit);
    this.edits.nextId = nextId;
  }

  private add(edit: Edit): number {
    if (this.edits.byId.size >= MAX_EDITS) {
      throw new RangeError(
        `The crowd has ${MAX_EDITS} obstacles, areas and links, which is the most; remove some, or bake those that stay into the level and call setNavMesh.`,
      );
    }
    this.set(checkInteger('The count of obstacles, areas and links ever added', this.edits.nextId, 1, MAX_ID), edit);
    return this.edits.nextId++;
  }

  /** Detour too ignores a connection with an end off the mesh. */
  private addConnections(connections: readonly Connection[]): void {
    for (const options of connections.map(copyConnection)) {
      if (this.edited.linkOf(this.edits.nextId, options)) this.set(this.edits.nextId++, { options });
    }
  }

  private shapeWithId(id: number, kind: 'obstacle' | 'area'): ShapeEdit {
    const edit = this.edits.byId.get(id);
    if (!isShape(edit) || (edit.area === undefined) !== (kind === 'obstacle')) throw unknownId(kind, id);
    return edit;
  }

  private checkOnMesh(id: number, edit: ShapeEdit, leeway: number): ShapeEdit {
    if (this.edited.touches(id, edit, leeway)) return edit;
    throw new RangeError(
      `The ${edit.area === undefined ? 'obstacle' : 'area'} at ${formatPoint(edit.shape.position)} is off the navmesh; put its centre so that it touches walkable ground.`,
    );
  }
}

function put<Item>(items: Map<number, Item>, id: number, item: Item | undefined): void {
  if (item) items.set(id, item);
  else items.delete(id);
}

const keyOf = (connection: Connection): string => JSON.stringify(copyConnection(connection));

const isPlacedAlike = (a: Shape, b: Shape): boolean =>
  a.position.x === b.position.x &&
  a.position.y === b.position.y &&
  a.position.z === b.position.z &&
  angleOf(a) === angleOf(b);

const unknownId = (kind: string, id: number): RangeError =>
  new RangeError(`There is no ${kind} with id ${describe(id)}; give the id of one that was added and not yet removed.`);
