// How far an agent can go on before anyone need look at the edges of its polygon. It is only a short cut: one without
// leeway moves alone, to the very same place.
import * as addresses from '../core/addresses';
import { Floats, fourOf } from '../core/arrays';
import {
  choose,
  cross4,
  dot4,
  firstHalves,
  HUGE,
  laneOf,
  leastLane,
  length,
  lengthSquared4,
  minus,
  over,
  plus,
  secondHalves,
  splat,
  TINY,
  times,
} from '../core/math';
import { skin } from '../navmesh/locate';
import { edgeAt, polygonAt } from '../navmesh/mesh';
import { Agent, agentAt, leeways } from '../state/agent';
import { Motion } from '../state/motion';

/** A step may stray from the leeway's direction by this part of its length at no extra cost. */
const SWAY: f32 = 0.15;

/** By agent: the unit vector along which its leeway was measured. */
function courseX(): Floats {
  return changetype<Floats>(addresses.leewayX);
}

function courseZ(): Floats {
  return changetype<Floats>(addresses.leewayZ);
}

/** The leeway from (x, z) along the agent's course. 0 or less unless its polygon is level. */
function measureLeeway(agent: Agent, x: f32, z: f32): f32 {
  const polygon = polygonAt(agent.motion.polygon);
  if (polygon.triangleCount !== 0 || polygon.minY !== agent.motion.y) return 0;
  const point = f32x4.shuffle(splat(x), splat(z), 0, 4, 1, 5);
  const skins = splat(skin(x, z));
  let lengths = splat(HUGE);
  for (let first = polygon.firstEdge, left = polygon.edgeCount; left > 0; first += 4, left -= 4) {
    const a = minus(fourOf(edgeAt(first), 0), point);
    const b = minus(fourOf(edgeAt(first + 1), 0), point);
    const c = minus(fourOf(edgeAt(first + 2), 0), point);
    const d = minus(fourOf(edgeAt(first + 3), 0), point);
    const startsAB = f32x4.shuffle(a, b, 0, 4, 1, 5);
    const startsCD = f32x4.shuffle(c, d, 0, 4, 1, 5);
    const endsAB = f32x4.shuffle(a, b, 2, 6, 3, 7);
    const endsCD = f32x4.shuffle(c, d, 2, 6, 3, 7);
    const startX = firstHalves(startsAB, startsCD);
    const startZ = secondHalves(startsAB, startsCD);
    const alongX = minus(firstHalves(endsAB, endsCD), startX);
    const alongZ = minus(secondHalves(endsAB, endsCD), startZ);
    // Both of these are times the edge's length.
    const sizes = f32x4.sqrt(plus(lengthSquared4(alongX, alongZ), splat(TINY)));
    const depths = minus(cross4(startX, startZ, alongX, alongZ), times(skins, sizes));
    const approach = cross4(courseX().splat(agent.index), courseZ().splat(agent.index), alongX, alongZ);
    const rates = plus(f32x4.pmax(approach, splat(0)), times(sizes, splat(SWAY)));
    const isOwn = i32x4.gt_s(i32x4.splat(left), i32x4(0, 1, 2, 3));
    lengths = f32x4.pmin(lengths, choose(isOwn, over(depths, rates), lengths));
  }
  return leastLane(lengths);
}

function renewLeeway(agent: Agent, x: f32, z: f32): f32 {
  const size = length(x - agent.motion.x, z - agent.motion.z);
  if (size < TINY) return 0;
  const perLength: f32 = 1 / size;
  courseX()[agent.index] = (x - agent.motion.x) * perLength;
  courseZ()[agent.index] = (z - agent.motion.z) * perLength;
  return measureLeeway(agent, x, z);
}

/** What four steps take of their agents' leeway. Going aside or back takes far more than going on. */
function usedBy(first: i32, stepX: v128, stepZ: v128): v128 {
  const alongX = courseX().lanes(first);
  const alongZ = courseZ().lanes(first);
  const onward = dot4(stepX, stepZ, alongX, alongZ);
  const astray = minus(f32x4.abs(cross4(stepX, stepZ, alongX, alongZ)), f32x4.pmin(onward, splat(0)));
  return f32x4.pmax(onward, times(astray, splat(1 / SWAY)));
}

/** Whether each of four steps to (x, z) stays in a level polygon. */
export function stayInside(first: i32, cruises: v128, x: v128, z: v128): v128 {
  const motion = agentAt(first).motion;
  const stepX = minus(x, fourOf(motion, offsetof<Motion>('x')));
  const stepZ = minus(z, fourOf(motion, offsetof<Motion>('z')));
  let left = v128.and(minus(leeways().lanes(first), usedBy(first, stepX, stepZ)), cruises);
  const lapsed = v128.andnot(cruises, f32x4.gt(left, splat(0)));
  for (let lanes = i32x4.bitmask(lapsed); lanes !== 0; lanes &= lanes - 1) {
    const lane = ctz(lanes);
    const renewed = renewLeeway(agentAt(first + lane), laneOf(x, lane), laneOf(z, lane));
    left = choose(i32x4.eq(i32x4.splat(lane), i32x4(0, 1, 2, 3)), splat(renewed), left);
  }
  leeways().setLanes(first, left);
  return f32x4.gt(left, splat(0));
}
