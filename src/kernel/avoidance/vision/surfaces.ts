// Draws what is in the view: bodies, obstacles that move, and walls. All are upright.
import { Ints, recordAt } from '../../core/arrays';
import { cross, cross4, dot4, length, minus, most, over, plus, splat, TINY, times } from '../../core/math';
import { listLanes } from '../../core/packing';
import { Mover } from '../../navmesh/mover';
import { moverInView, View, wallEndX, wallEndZ, wallStartX, wallStartZ } from '../view';
import { angleOf4 } from './angles';
import { Canvas, Patch, WALL } from './canvas';
import { Figures, figuresFrom } from './figures';

/** Metres by which rounding may put an agent behind a wall that it touches. */
const ON_THE_WALL: f32 = 0.001;

function drawBody(canvas: Canvas, index: i32): void {
  const body = changetype<usize>(figuresFrom(canvas, index));
  const x = v128.load32_splat(body, offsetof<Figures>('x'));
  const z = v128.load32_splat(body, offsetof<Figures>('z'));
  const velocityX = v128.load32_splat(body, offsetof<Figures>('velocityX'));
  const velocityZ = v128.load32_splat(body, offsetof<Figures>('velocityZ'));
  const radiusSquared = v128.load32_splat(body, offsetof<Figures>('radiusSquared'));
  const drop = v128.load32_splat(body, offsetof<Figures>('drop'));
  let patch = canvas.patch(load<i32>(body, offsetof<Figures>('left')) >> 2);
  const end = canvas.patch((load<i32>(body, offsetof<Figures>('right')) + 3) >> 2);
  for (; patch !== end; patch = recordAt<Patch>(changetype<usize>(patch), 1)) {
    const miss = cross4(patch.rayX, patch.rayZ, x, z);
    // A ray that misses gives NaN, and one that starts inside the body a negative distance. Neither is a hit.
    const distance = minus(dot4(patch.rayX, patch.rayZ, x, z), f32x4.sqrt(minus(radiusSquared, times(miss, miss))));
    canvas.draw(patch, f32x4.gt(distance, splat(0)), distance, velocityX, velocityZ, drop);
  }
}

/** `inView` is room for a list. */
function drawBodies(canvas: Canvas, self: View, inView: Ints): void {
  const left = i32x4.splat(4 * canvas.firstPatch);
  const right = i32x4.splat(4 * canvas.endPatch);
  let count = 0;
  for (let first = 0; first < self.neighbourCount; first += 4) {
    const four = figuresFrom(canvas, first);
    four.left = i32x4.max_s(four.left, left);
    four.right = i32x4.min_s(four.right, right);
    count = listLanes(inView, count, first, i32x4.bitmask(i32x4.lt_s(four.left, four.right)));
  }
  for (let place = 0; place < count; place++) drawBody(canvas, inView[place]);
}

/** How far four rays from (x, z) go to a box about the origin, all along its axes. Not above zero for a miss. */
function distanceToBox(mover: Mover, x: f32, z: f32, rayX: v128, rayZ: v128): v128 {
  const middleX = over(splat(-x), rayX);
  const middleZ = over(splat(-z), rayZ);
  const acrossX = over(splat(mover.halfX), f32x4.abs(rayX));
  const acrossZ = over(splat(mover.halfZ), f32x4.abs(rayZ));
  const entry = f32x4.pmax(minus(middleX, acrossX), minus(middleZ, acrossZ));
  return v128.and(entry, f32x4.le(entry, f32x4.pmin(plus(middleX, acrossX), plus(middleZ, acrossZ))));
}

function distanceToCylinder(radius: f32, x: f32, z: f32, rayX: v128, rayZ: v128): v128 {
  const miss = cross4(rayX, rayZ, splat(x), splat(z));
  return minus(dot4(rayX, rayZ, splat(-x), splat(-z)), f32x4.sqrt(minus(splat(radius * radius), times(miss, miss))));
}

/** Each point of an obstacle that turns has its own velocity: the tip of a sweeping arm comes faster than its root. */
function drawMover(canvas: Canvas, self: View, mover: Mover): void {
  const x = mover.alongX(-mover.x, -mover.z);
  const z = mover.alongZ(-mover.x, -mover.z);
  const headingX = splat(mover.alongX(canvas.aheadX, canvas.aheadZ) * self.scale);
  const headingZ = splat(mover.alongZ(canvas.aheadX, canvas.aheadZ) * self.scale);
  // Its rounding includes the margin by which the navmesh keeps off walls.
  const radius = most(mover.rounding - self.radius + self.wallRadius, 0);
  const atEyeX = splat(canvas.ahead(mover.velocityXAt(0), mover.velocityZAt(0)));
  const atEyeZ = splat(canvas.leftward(mover.velocityXAt(0), mover.velocityZAt(0)));
  for (let index = canvas.firstPatch; index < canvas.endPatch; index++) {
    const patch = canvas.patch(index);
    const rayX = patch.rayX;
    const rayZ = patch.rayZ;
    const alongX = cross4(headingX, headingZ, rayZ, rayX);
    const alongZ = dot4(headingX, headingZ, rayZ, rayX);
    const inWorld =
      mover.halfX > 0 ? distanceToBox(mover, x, z, alongX, alongZ) : distanceToCylinder(radius, x, z, alongX, alongZ);
    const distance = times(inWorld, splat(1 / self.scale));
    const sweep = times(distance, splat(mover.spin));
    const velocityX = plus(atEyeX, times(sweep, rayZ));
    canvas.draw(patch, f32x4.gt(distance, splat(0)), distance, velocityX, minus(atEyeZ, times(sweep, rayX)), splat(0));
  }
}

/**
 * A navmesh edge lies inside the real wall. It covers the columns between its ends, so that corners have no gaps,
 * and shows at the distance of the real wall behind it.
 */
function drawWall(canvas: Canvas, self: View, wall: i32): void {
  const startX = canvas.ahead(wallStartX()[wall], wallStartZ()[wall]);
  const startZ = canvas.leftward(wallStartX()[wall], wallStartZ()[wall]);
  const endX = canvas.ahead(wallEndX()[wall], wallEndZ()[wall]);
  const endZ = canvas.leftward(wallEndX()[wall], wallEndZ()[wall]);
  if (startX < 0 && endX < 0) return;
  const size = length(endX - startX, endZ - startZ) + TINY;
  const away = cross(startX, startZ, endX, endZ) / size;
  if (away < -ON_THE_WALL) return;
  const normalX = splat((endZ - startZ) / size);
  const normalZ = splat((startX - endX) / size);
  const behind = splat(most(away + (self.radius - self.wallRadius) / self.scale, ON_THE_WALL));
  const ends = canvas.columnsAt(angleOf4(f32x4(endX, startX, 0, 0), f32x4(endZ, startZ, 0, 0)));
  // An end behind the eye lies beyond the retina's edge, whichever way round its angle is measured.
  const left = endX < 0 ? 0 : i32x4.extract_lane(ends, 0);
  const right = startX < 0 ? canvas.columns : i32x4.extract_lane(ends, 1);
  const end = min((right + 3) >> 2, canvas.endPatch);
  for (let index = max(left >> 2, canvas.firstPatch); index < end; index++) {
    const patch = canvas.patch(index);
    const rayX = patch.rayX;
    const rayZ = patch.rayZ;
    const facing = dot4(rayX, rayZ, normalX, normalZ);
    const pastStart = cross4(splat(startX), splat(startZ), rayX, rayZ);
    const beforeEnd = cross4(rayX, rayZ, splat(endX), splat(endZ));
    const hit = f32x4.gt(f32x4.pmin(facing, f32x4.pmin(pastStart, beforeEnd)), splat(0));
    canvas.draw(patch, hit, over(behind, facing), splat(0), splat(0), splat(WALL));
  }
}

export function drawSurfaces(canvas: Canvas, self: View, list: Ints): void {
  drawBodies(canvas, self, list);
  for (let mover = 0; mover < self.moverCount; mover++) drawMover(canvas, self, moverInView(mover));
  for (let wall = 0; wall < self.wallCount; wall++) drawWall(canvas, self, wall);
}
