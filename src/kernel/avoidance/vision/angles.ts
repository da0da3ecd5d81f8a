// Trigonometry by polynomials, good to about a millionth of a radian. Mathf's is several times slower and larger.
import { choose, minus, over, plus, splat, TINY, times } from '../../core/math';

/** The angles of four vectors, from -π to π. */
export function angleOf4(x: v128, z: v128): v128 {
  const sizeX = f32x4.abs(x);
  const sizeZ = f32x4.abs(z);
  const slope = over(f32x4.pmin(sizeX, sizeZ), plus(f32x4.pmax(sizeX, sizeZ), splat(TINY)));
  const square = times(slope, slope);
  let series = plus(times(square, splat(-0.0117212)), splat(0.05265332));
  series = plus(times(square, series), splat(-0.11643287));
  series = plus(times(square, series), splat(0.19354346));
  series = plus(times(square, series), splat(-0.33262347));
  let angle = times(slope, plus(times(square, series), splat(0.99997726)));
  angle = choose(f32x4.gt(sizeZ, sizeX), minus(splat(Mathf.PI / 2), angle), angle);
  angle = choose(f32x4.lt(x, splat(0)), minus(splat(Mathf.PI), angle), angle);
  return v128.or(angle, v128.and(z, splat(-0)));
}

export function angleOf(x: f32, z: f32): f32 {
  return f32x4.extract_lane(angleOf4(splat(x), splat(z)), 0);
}

/** Taylor's series, for angles from -π to π. */
export function cosine4(angles: v128): v128 {
  const square = times(angles, angles);
  let series = splat(1);
  for (let power: f32 = 16; power > 0; power -= 2) {
    series = minus(splat(1), times(series, times(square, splat(1 / (power * (power - 1))))));
  }
  return series;
}

/** The cosine and the sine, in lanes 0 and 1, of an angle from -π/2 to π. */
export function direction(angle: f32): v128 {
  return cosine4(f32x4(angle, angle - Mathf.PI / 2, 0, 0));
}
