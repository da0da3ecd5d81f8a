import { dot4, minus, over, plus, splat, times } from '../core/math';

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

/** Four positive numbers to a power, to about a part in ten thousand. */
export function power4(bases: v128, exponent: f32): v128 {
  const octaves = f32x4.convert_i32x4_s(i32x4.sub(i32x4.shr_u(bases, 23), i32x4.splat(127)));
  const mantissa = v128.or(v128.and(bases, i32x4.splat(0x7fffff)), splat(1));
  // ln(m) = 2 atanh((m - 1) / (m + 1))
  const ratio = over(minus(mantissa, splat(1)), plus(mantissa, splat(1)));
  const square = times(ratio, ratio);
  const series = plus(splat(2), times(square, plus(splat(0.6644), times(square, splat(0.4548)))));
  return gaussian4(times(dot4(octaves, ratio, splat(Mathf.LN2), series), splat(exponent * -2)));
}
