// Finds how someone whom an obstacle has covered gets out. It may cross the obstacles that it is in, but no wall and no
// other obstacle; and of one that only grazes it, not the solid part.
import type { Point } from '../../math/point.js';
import { PolygonField as P } from '../../wasm/layout.generated.js';
import { after, nearestBetween, turn } from '../outline.js';
import { type Bounds, boundsAt, boundsOf, grown, overlap, union } from '../polygon-index.js';
import { Carving } from './carving.js';
import type { EditedMesh } from './edited-mesh.js';
import { depthInStamp, MARKED, type Stamp, widened } from './stamp.js';

/** In stops: more than a cut can be off by. */
const LEEWAY = 3;

/** Whether ground of an area, with the given flags, may be walked on. */
export type Permit = (area: number, flags: number) => boolean;

/** A point on the way into a polygon, reached in a straight line from `bend`. */
interface Step {
  polygon: number;
  point: Point;
  length: number;
  /** The edge that it is on, and the step before. The start has neither, and no bend. */
  edge?: [Point, Point];
  previous?: Step;
  bend?: Step;
}

const distance = (a: Point, b: Point): number => Math.sqrt((a.x - b.x) * (a.x - b.x) + (a.z - b.z) * (a.z - b.z));

/** Whether the line from a step's bend to a point goes through every edge that has been crossed since. */
function isInSight(step: Step, { x, z }: Point): boolean {
  const from = step.bend!.point;
  for (let crossed = step; crossed !== step.bend; crossed = crossed.previous!) {
    const [right, left] = crossed.edge!;
    if (turn(from.x, from.z, x, z, right.x, right.z) > 0 || turn(from.x, from.z, x, z, left.x, left.z) < 0)
      return false;
  }
  return true;
}

function stepOver(previous: Step, edge: [Point, Point], polygon: number): Step {
  const nearestTo = ({ point }: Step): Point => nearestBetween(...edge, point.x, point.z);
  const bend = previous.bend && isInSight(previous, nearestTo(previous.bend)) ? previous.bend : previous;
  const point = nearestTo(bend);
  return { polygon, point, length: bend.length + distance(bend.point, point), edge, previous, bend };
}

export class WayOut {
  /** The ground round the last one who asked, with the obstacles that it was in as marks instead of holes. */
  private readonly sketch: Carving;
  private sketched = new Set<Stamp>();
  private readonly variants = new WeakMap<Stamp, { mark: Stamp; solid: Stamp }>();
  private readonly leeway: number;

  constructor(private readonly edited: EditedMesh) {
    this.sketch = new Carving(edited.navMesh.flatMesh, edited.cutter);
    this.leeway = LEEWAY * edited.cutter.spacing;
  }

  /** The obstacles that a point of a baked polygon is in. One that it only stands against counts if no other does. */
  coverOf(base: number, point: Point): Stamp[] {
    const near = this.edited.carving.stampsIn(grown(boundsAt(point), this.leeway), [base]);
    const deeperThan = (depth: number): Stamp[] =>
      near.filter((stamp) => stamp.area === undefined && depthInStamp(stamp, point) > depth);
    const cover = deeperThan(this.leeway);
    return cover.length > 0 ? cover : deeperThan(-this.leeway);
  }

  /** The end of the first straight leg of the shortest way out, or undefined if there is none. */
  find(base: number, point: Point, cover: Stamp[], permits: Permit): Point | undefined {
    const region = grown(cover.map(({ bounds }) => bounds).reduce(union, boundsAt(point)), 4 * this.leeway);
    this.draw(region, cover, point);
    const polygon = this.sketch.holderOf(base, point.x, point.z, 2 * this.leeway);
    let step = polygon < 0 ? undefined : this.search({ polygon, point, length: 0 }, region, permits);
    while (step?.bend && step.bend.length > this.leeway) step = step.bend;
    return step?.point;
  }

  private draw(region: Bounds, cover: Stamp[], point: Point): void {
    const wanted = new Set(this.edited.carving.stampsIn(region));
    for (const stamp of cover) {
      const { mark, solid } = this.variantsOf(stamp);
      wanted.delete(stamp);
      wanted.add(mark);
      if (depthInStamp(solid, point) < 0) wanted.add(solid);
    }
    const missingFrom = (others: Set<Stamp>, stamps: Set<Stamp>): Stamp[] =>
      [...stamps].filter((one) => !others.has(one));
    this.sketch.update(missingFrom(wanted, this.sketched), missingFrom(this.sketched, wanted));
    this.sketch.joinery.rewrite();
    this.sketch.keep();
    this.sketched = wanted;
  }

  /** The mark is a little wider than the hole, so that its rim is on the mesh. A door without thickness still has a solid. */
  private variantsOf(stamp: Stamp): { mark: Stamp; solid: Stamp } {
    if (!this.variants.has(stamp)) {
      this.variants.set(stamp, {
        mark: { ...widened(stamp, this.leeway), area: MARKED },
        // Stamps are pressed in the order of their ids, so no two may have the same.
        solid: { ...widened(stamp, this.leeway - stamp.margin), id: stamp.id + 0.5 },
      });
    }
    return this.variants.get(stamp)!;
  }

  /** One who stands on forbidden ground may cross any, as when it plans a route. */
  private search(start: Step, region: Bounds, permits: Permit): Step | undefined {
    const { records } = this.sketch.store;
    const isPermitted = (polygon: number): boolean =>
      permits(records.get(polygon, P.area) & ~MARKED, records.get(polygon, P.flags));
    const trespasses = !isPermitted(start.polygon);
    const entered = new Set<number>();
    for (const open = [start]; open.length > 0; ) {
      const step = open.sort((a, b) => b.length - a.length).pop()!;
      if (step !== start && this.isOut(step)) return step;
      if (entered.has(step.polygon)) continue;
      entered.add(step.polygon);
      records.cornersOf(step.polygon).forEach((corner, k, corners) => {
        const { beyond } = corner;
        if (beyond < 0 || entered.has(beyond) || !overlap(region, boundsOf(records, beyond))) return;
        if (trespasses || isPermitted(beyond)) open.push(stepOver(step, [corner, after(corners, k)], beyond));
      });
    }
    return undefined;
  }

  private isOut({ polygon, point }: Step): boolean {
    const { records } = this.sketch.store;
    if (records.get(polygon, P.area) & MARKED) return false;
    return this.edited.carving.holderOf(records.get(polygon, P.base), point.x, point.z, this.leeway / 3) >= 0;
  }
}
