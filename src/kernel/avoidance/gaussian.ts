import { minus, plus, splat, times } from '../core/math';

/** Adding this rounds a small float to a whole number, which then stands in its lowest bits. */
const ROUNDER: f32 = 12582912;
/** Past this the value is below 1e-17; going on would reach subnormal floats, which are slow. */
const LARGEST_SQUARE: f32 = 80;

/** exp(-x²/2) of four values of x², to 4 parts in a million. */
export function gaussian4(squares: v128): v128 {
  const exponent = times(f32x4.pmin(splat(LARGEST_SQUARE), squares), splat(-0.5 * Mathf.LOG2E));
  const rounded = plus(exponent, splat(ROUNDER));
  const rest = minus(exponent, minus(rounded, splat(ROUNDER)));
  let power = plus(times(rest, splat(0.00958285)), splat(0.05590643));
  power = plus(times(rest, power), splat(0.24024099));
  power = plus(times(rest, power), splat(0.69312419));
  power = plus(times(rest, power), splat(1));
  return i32x4.add(power, i32x4.shl(rounded, 23));
}

export function gaussian(square: f32): f32 {
  return f32x4.extract_lane(gaussian4(splat(square)), 0);
}
