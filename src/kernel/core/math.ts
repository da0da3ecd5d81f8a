// Plane geometry, one value or four at a time. The plane is (x, z); "left" and "counter-clockwise" turn x toward z.

export const HUGE: f32 = 1e30;
export const TINY: f32 = 1e-12;

export function dot(ax: f32, az: f32, bx: f32, bz: f32): f32 {
  return ax * bx + az * bz;
}

/** Positive when b points to the left of a. */
export function cross(ax: f32, az: f32, bx: f32, bz: f32): f32 {
  return ax * bz - az * bx;
}

export function lengthSquared(x: f32, z: f32): f32 {
  return x * x + z * z;
}

export function length(x: f32, z: f32): f32 {
  return sqrt<f32>(x * x + z * z);
}

// WebAssembly's scalar min and max order NaN and signed zeros, which takes several branches on x86.
export function least(a: f32, b: f32): f32 {
  return f32x4.extract_lane(f32x4.pmin(f32x4.splat(a), f32x4.splat(b)), 0);
}

export function most(a: f32, b: f32): f32 {
  return f32x4.extract_lane(f32x4.pmax(f32x4.splat(a), f32x4.splat(b)), 0);
}

export function clamp(value: f32, low: f32, high: f32): f32 {
  return least(most(value, low), high);
}

/** Where the point of a segment nearest the origin lies: 0 at its start (ax, az), 1 at its start plus (dx, dz). */
export function nearestAlong(ax: f32, az: f32, dx: f32, dz: f32): f32 {
  return clamp(-dot(ax, az, dx, dz) / (lengthSquared(dx, dz) + TINY), 0, 1);
}

/** A direction in one word: a unit vector's parts as 16-bit integers. A vector of no length gives 0. */
export function packDirection(x: f32, z: f32): i32 {
  const scale: f32 = 32767 / (length(x, z) + TINY);
  return (((x * scale) as i32) << 16) | (((z * scale) as i32) & 0xffff);
}

/** The cosine of the angle between two packed directions. */
export function agreementOf(a: i32, b: i32): f32 {
  return (((a >> 16) * (b >> 16) + (a as i16 as i32) * (b as i16 as i32)) as f32) * (1.0 / (32767 * 32767));
}

/** The sine of the angle from one packed direction to another, positive to the left. */
export function sineBetween(a: i32, b: i32): f32 {
  return (((a >> 16) * (b as i16 as i32) - (a as i16 as i32) * (b >> 16)) as f32) * (1.0 / (32767 * 32767));
}

/** Mixes the bits of a number, for seeding and tie-breaking. */
export function scramble(value: u32): u32 {
  value = (value ^ (value >> 16)) * 0x7feb352d;
  value = (value ^ (value >> 15)) * 0x846ca68b;
  return value ^ (value >> 16);
}

/** A number in [0, 1) that depends only on `key`. */
export function unitNoise(key: u32): f32 {
  return ((scramble(key) >> 8) as f32) / 16777216;
}

export function splat(value: f32): v128 {
  return f32x4.splat(value);
}

export function plus(a: v128, b: v128): v128 {
  return f32x4.add(a, b);
}

export function minus(a: v128, b: v128): v128 {
  return f32x4.sub(a, b);
}

export function times(a: v128, b: v128): v128 {
  return f32x4.mul(a, b);
}

export function over(a: v128, b: v128): v128 {
  return f32x4.div(a, b);
}

export function dot4(ax: v128, az: v128, bx: v128, bz: v128): v128 {
  return f32x4.add(f32x4.mul(ax, bx), f32x4.mul(az, bz));
}

export function cross4(ax: v128, az: v128, bx: v128, bz: v128): v128 {
  return f32x4.sub(f32x4.mul(ax, bz), f32x4.mul(az, bx));
}

export function lengthSquared4(x: v128, z: v128): v128 {
  return f32x4.add(f32x4.mul(x, x), f32x4.mul(z, z));
}

/** Per lane, `yes` where the mask is set and `no` elsewhere. */
export function choose(mask: v128, yes: v128, no: v128): v128 {
  return v128.bitselect(yes, no, mask);
}

/** A bit for each of the four rows from `first` on that passes a test, and lies before `end`. */
export function lanesBefore(passes: v128, first: i32, end: i32): i32 {
  return i32x4.bitmask(passes) & ((1 << min(end - first, 4)) - 1);
}

/** Whether each lane has none of the bits. */
export function lacks(bits: v128, unwanted: i32): v128 {
  return i32x4.eq(v128.and(bits, i32x4.splat(unwanted)), i32x4.splat(0));
}

/** Each lane clamped to the range from 0 to 1. */
export function saturate(values: v128): v128 {
  return f32x4.pmin(f32x4.pmax(values, splat(0)), splat(1));
}

/** The first two lanes of each. With `secondHalves`, the second step of transposing four vectors. */
export function firstHalves(a: v128, b: v128): v128 {
  return i64x2.shuffle(a, b, 0, 2);
}

export function secondHalves(a: v128, b: v128): v128 {
  return i64x2.shuffle(a, b, 1, 3);
}

export function leastLane(values: v128): f32 {
  const pairs = f32x4.pmin(values, f32x4.shuffle(values, values, 2, 3, 0, 1));
  return f32x4.extract_lane(f32x4.pmin(pairs, f32x4.shuffle(pairs, pairs, 1, 0, 3, 2)), 0);
}

export function sumOfLanes(values: v128): f32 {
  const pairs = f32x4.add(values, f32x4.shuffle(values, values, 2, 3, 0, 1));
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
}
