// An obstacle or area as the convex outline that is pressed into the mesh.
import { checkPoint, checkPositive, checkRange, describe, LARGEST } from '../../check.js';
import { AREA_COUNT } from '../../kernel/constants.js';
import type { Point } from '../../math/point.js';
import { cos, sin } from '../../math/portable.js';
import { insetOf, type NavMeshData } from '../nav-mesh-data.js';
import { type Bounds, grown } from '../polygon-index.js';
import type { BoxShape, CylinderShape, Shape } from '../types.js';

/** The outside is where `x * normalX + z * normalZ > offset`. */
export interface Side {
  normalX: number;
  normalZ: number;
  offset: number;
}

export const outside = (side: Side, { x, z }: Point): number => x * side.normalX + z * side.normalZ - side.offset;

/** An obstacle as Detour cuts it: not widened, only from floors that lie within it, and allowed anywhere. */
export type ExactShape = Shape & { exact: true };

export const isExact = (shape: Shape): boolean => (shape as Partial<ExactShape>).exact === true;

/** In the mesh's coordinates. */
export interface Stamp {
  id: number;
  centre: Point;
  /** How far its sides lie outside the shape's. */
  margin: number;
  /** Undefined for an obstacle. */
  area: number | undefined;
  sides: Side[];
  bounds: Bounds;
  /** It affects floors between these heights. */
  low: number;
  high: number;
}

/** A bit above the areas. A stamp with this for its area marks the ground, and leaves it the area that it had. */
export const MARKED = AREA_COUNT;

/** What a stamp makes of ground of the given area. Undefined if it removes it. */
export function areaAfter({ area }: Stamp, before: number): number | undefined {
  if (area === undefined) return undefined;
  return area === MARKED ? before | MARKED : area | (before & MARKED);
}

/** How far a point is inside the stamp's nearest side; negative outside. */
export const depthInStamp = ({ sides }: Stamp, point: Point): number =>
  sides.reduce((depth, side) => Math.min(depth, -outside(side, point)), Infinity);

export function widened(stamp: Stamp, by: number): Stamp {
  const sides = stamp.sides.map((side) => ({ ...side, offset: side.offset + by }));
  return { ...stamp, margin: stamp.margin + by, sides, bounds: grown(stamp.bounds, 1.5 * Math.max(by, 0)) };
}

export const angleOf = (shape: Shape): number => ('size' in shape ? (shape.angle ?? 0) : 0);

export const copyPoint = ({ x, y, z }: Point): Point => ({ x, y, z });

/** A checked copy, so that the caller may go on changing its own. */
export function copyShape(shape: Shape): Shape {
  const copy = copyOutline(shape);
  return isExact(shape) ? Object.assign(copy, { exact: true }) : copy;
}

function copyOutline(shape: Shape): Shape {
  const { size, angle = 0, radius, height } = (shape ?? {}) as Partial<BoxShape & CylinderShape>;
  if (size === undefined && radius === undefined) {
    throw new TypeError(`shape is ${describe(shape)}; give { position, size } or { position, radius, height }.`);
  }
  const position = copyPoint(checkPoint('position', shape.position));
  if (size === undefined)
    return { position, radius: checkPositive('radius', radius), height: checkPositive('height', height) };
  checkPoint('size', size);
  // A plane makes a good door, and a good puddle.
  for (const axis of ['x', 'y', 'z'] as const) checkRange(`size.${axis}`, size[axis], 0, LARGEST);
  return { position, size: copyPoint(size), angle: checkRange('angle', angle, -LARGEST, LARGEST) };
}

/** How far a stamp reaches beyond its shape: to the sides, downward and upward. */
export function reachBeyond(
  shape: Shape,
  area: number | undefined,
  navMesh: NavMeshData,
): Record<'margin' | 'below' | 'above', number> {
  const { agentHeight, maxClimb } = navMesh;
  if (area !== undefined) return { margin: 0, below: maxClimb, above: maxClimb };
  if (isExact(shape)) return { margin: 0, below: 0, above: 0 };
  // Some recast-navigation meshes have no radius, and a door without thickness must still cut them.
  const margin = insetOf(navMesh) || agentHeight / 64;
  // An obstacle leaves alone a floor from which it is only a step, or that has headroom below it.
  return { margin, below: agentHeight, above: -maxClimb };
}

export function stampOf(id: number, shape: Shape, area: number | undefined, navMesh: NavMeshData): Stamp {
  const agentRadius = insetOf(navMesh);
  const { origin } = navMesh.flatMesh;
  const [x, y, z] = [shape.position.x - origin.x, shape.position.y - origin.y, shape.position.z - origin.z];
  const { margin, below, above } = reachBeyond(shape, area, navMesh);
  const isBox = 'size' in shape;
  const angle = angleOf(shape);
  // A widened box has its corners cut off. A cylinder has enough sides to stay within a quarter of an agent's radius.
  const sideCount = isBox
    ? margin > 0
      ? 8
      : 4
    : Math.min(Math.max(Math.ceil(Math.PI * Math.sqrt((2 * (shape.radius + margin)) / (agentRadius || 1e-9))), 8), 32);
  const sides = Array.from({ length: sideCount }, (_, k) => {
    const turn = (2 * Math.PI * k) / sideCount;
    const reach = isBox ? (Math.abs(cos(turn)) * shape.size.x + Math.abs(sin(turn)) * shape.size.z) / 2 : shape.radius;
    const [normalX, normalZ] = [cos(turn - angle), sin(turn - angle)];
    return { normalX, normalZ, offset: x * normalX + z * normalZ + reach + margin };
  });
  const halfHeight = (isBox ? shape.size.y : shape.height) / 2;
  const [low, high] = [y - halfHeight - below, y + halfHeight + above];
  // Every other side first: the rest then cut off only small corners, and not wedges that reach to the next obstacle.
  const inOrderOfCutting = [0, 1].flatMap((odd) => sides.filter((_, k) => k % 2 === odd));
  return { id, centre: { x, y, z }, margin, area, sides: inOrderOfCutting, bounds: boundsWithin(sides), low, high };
}

function boundsWithin(sides: Side[]): Bounds {
  const xs: number[] = [];
  const zs: number[] = [];
  sides.forEach((a, k) => {
    const b = sides[(k + 1) % sides.length];
    const determinant = a.normalX * b.normalZ - a.normalZ * b.normalX;
    xs.push((a.offset * b.normalZ - b.offset * a.normalZ) / determinant);
    zs.push((b.offset * a.normalX - a.offset * b.normalX) / determinant);
  });
  return { minX: Math.min(...xs), minZ: Math.min(...zs), maxX: Math.max(...xs), maxZ: Math.max(...zs) };
}
