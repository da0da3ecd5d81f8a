// Math.sin and its kin may differ in their last bits between engines. These use only operations that IEEE 754 fixes,
// so they give the same bits everywhere.

// Constants in two parts: the first has few enough bits that a whole multiple of it is exact.
const HALF_PI_HIGH = 1.5707963267341256;
const HALF_PI_LOW = 6.077100506506192e-11;
const LN2_HIGH = 0.6931471803691238;
const LN2_LOW = 1.9082149292705877e-10;

/** sin(x + quarterTurns × π/2), by Taylor's series about the nearest quarter turn. */
function turnedSine(x: number, quarterTurns: number): number {
  const nearest = Math.round(x / (Math.PI / 2));
  const rest = x - nearest * HALF_PI_HIGH - nearest * HALF_PI_LOW;
  const quadrant = (nearest + quarterTurns) & 3;
  const isCosine = quadrant & 1;
  let sum = 1;
  for (let n = 19 - isCosine; n > 1; n -= 2) sum = 1 - (sum * rest * rest) / (n * (n - 1));
  return (quadrant & 2 ? -sum : sum) * (isCosine ? 1 : rest);
}

/** Within 1e-15 for angles up to a million radians. */
export const sin = (x: number): number => turnedSine(x, 0);
export const cos = (x: number): number => turnedSine(x, 1);

function wholePower(base: number, exponent: number): number {
  let result = 1;
  for (let rest = Math.abs(exponent), factor = base; rest > 0; rest >>= 1, factor *= factor) {
    if (rest & 1) result *= factor;
  }
  return exponent < 0 ? 1 / result : result;
}

export function exp(x: number): number {
  if (x > 710) return Infinity;
  if (x < -746) return 0;
  const doublings = Math.round(x / Math.LN2);
  const rest = x - doublings * LN2_HIGH - doublings * LN2_LOW;
  let sum = 1;
  for (let n = 14; n > 0; n--) sum = 1 + (sum * rest) / n;
  // In two steps, since the power of two alone can overflow where the result does not.
  const half = doublings >> 1;
  return sum * wholePower(2, half) * wholePower(2, doublings - half);
}

/** x + x·s/3 + x·s²/5 + …: artanh x for s = x², and arctan x for s = -x². For |x| up to 0.2. */
function oddSeries(x: number, s: number): number {
  let sum = 0;
  for (let n = 25; n > 0; n -= 2) sum = 1 / n + s * sum;
  return x * sum;
}

export function log(x: number): number {
  if (x === 0) return -Infinity;
  if (!(x > 0)) return NaN;
  if (x === Infinity) return x;
  let doublings = 0;
  let rest = x;
  for (; rest > Math.SQRT2; doublings++) rest /= 2;
  for (; rest < Math.SQRT1_2; doublings--) rest *= 2;
  const ratio = (rest - 1) / (rest + 1);
  return doublings * LN2_HIGH + (2 * oddSeries(ratio, ratio * ratio) + doublings * LN2_LOW);
}

export function pow(base: number, exponent: number): number {
  const isWhole = Number.isInteger(exponent);
  if (isWhole && Math.abs(exponent) <= 64) return wholePower(base, exponent);
  if (isWhole && base < 0) return (exponent % 2 ? -1 : 1) * pow(-base, exponent);
  return exp(exponent * log(base));
}

/** For a slope from 0 to 1. Halving the angle twice brings it within reach of the series. */
function arctangent(slope: number): number {
  const half = slope / (1 + Math.sqrt(1 + slope * slope));
  const quarter = half / (1 + Math.sqrt(1 + half * half));
  return 4 * oddSeries(quarter, -quarter * quarter);
}

const isNegative = (x: number): boolean => x < 0 || Object.is(x, -0);

export function atan2(y: number, x: number): number {
  const rise = Math.abs(y);
  const run = Math.abs(x);
  let angle = rise === 0 ? 0 : Math.PI / 4;
  if (rise !== run) angle = rise < run ? arctangent(rise / run) : Math.PI / 2 - arctangent(run / rise);
  if (isNegative(x)) angle = Math.PI - angle;
  return isNegative(y) ? -angle : angle;
}
