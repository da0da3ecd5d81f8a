// Trigonometry by polynomials, good to about a millionth of a radian. Mathf's is several times slower and larger.
import { choose, minus, over, plus, splat, TINY, times } from '../../core/math';

/** The angles of four vectors whose x is not negative, from -π/2 to π/2. */
export function forwardAngleOf4(x: v128, z: v128): v128 {
  // Measured from the diagonal, the slope is between -1 and 1.
  const size = f32x4.abs(z);
  const slope = over(minus(size, x), plus(plus(size, x), splat(TINY)));
  const square = times(slope, slope);
  let series = plus(times(square, splat(-0.0117212)), splat(0.05265332));
  series = plus(times(square, series), splat(-0.11643287));
  series = plus(times(square, series), splat(0.19354346));
  series = plus(times(square, series), splat(-0.33262347));
  series = plus(times(square, series), splat(0.99997726));
  // The constant is the series' own value for π/4, so that straight ahead is 0.
  return v128.xor(plus(times(slope, series), splat(0.7853965)), v128.and(z, splat(-0)));
}

/** The angles of any four vectors, from -π to π. */
export function angleOf4(x: v128, z: v128): v128 {
  const mirrored = forwardAngleOf4(f32x4.abs(x), z);
  const halfTurn = v128.or(splat(Mathf.PI), v128.and(z, splat(-0)));
  return choose(f32x4.lt(x, splat(0)), minus(halfTurn, mirrored), mirrored);
}

export function angleOf(x: f32, z: f32): f32 {
  return f32x4.extract_lane(angleOf4(splat(x), splat(z)), 0);
}

/** Taylor's series, for angles from -π to π. */
export function cosine4(angles: v128): v128 {
  const square = times(angles, angles);
  let series = plus(times(square, splat(1 / 20922789888000.0)), splat(-1 / 87178291200.0));
  series = plus(times(square, series), splat(1 / 479001600.0));
  series = plus(times(square, series), splat(-1 / 3628800.0));
  series = plus(times(square, series), splat(1 / 40320.0));
  series = plus(times(square, series), splat(-1 / 720.0));
  series = plus(times(square, series), splat(1 / 24.0));
  series = plus(times(square, series), splat(-1 / 2.0));
  return plus(times(square, series), splat(1));
}

/** The cosine and the sine, in lanes 0 and 1, of an angle from -π/2 to π. */
export function direction(angle: f32): v128 {
  return cosine4(f32x4(angle, angle - Mathf.PI / 2, 0, 0));
}
