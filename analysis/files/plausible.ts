// Nothing but the result shows that a file's columns or units were taken for what they are not.
import { length, type Track } from '../track.js';

/** In m/s. */
const FASTER_THAN_ANYONE = 12;
const FASTER_THAN_TRAFFIC = 45;
const SLOWER_THAN_ANYONE = 0.03;
/** Fewer could be a few people standing in a huddle. */
const STEPS_OF_A_RECORDING = 100;

const speedsOf = ({ time, x, z }: Track): number[] =>
  time.slice(1).map((now, last) => length(x[last + 1] - x[last], z[last + 1] - z[last]) / (now - time[last]));

function spanOf(values: number[]): number {
  return values.reduce((a, b) => Math.max(a, b)) - values.reduce((a, b) => Math.min(a, b));
}

const tooFast = (speed: number): Error =>
  new RangeError(
    `Read like this, people move at ${Math.round(speed)} m/s; check unit and frameRate, and the columns and units that the file names.`,
  );

/** Where the header states the unit, the file may be of cyclists or cars. */
export function checkPlausible(tracks: readonly Track[], isUnitInHeader: boolean): void {
  const people = tracks.filter(({ obstacle }) => !obstacle);
  const speeds = Float64Array.from(people.flatMap(speedsOf)).sort();
  // In a jam, only the faster steps tell.
  const [median, fast] = [0.5, 0.9].map((share) => speeds[Math.floor(share * speeds.length)]);
  if (median > (isUnitInHeader ? FASTER_THAN_TRAFFIC : FASTER_THAN_ANYONE)) throw tooFast(median);
  if (speeds.length < STEPS_OF_A_RECORDING) return;
  if (fast > FASTER_THAN_TRAFFIC) throw tooFast(fast);
  if (people.length < 3 || fast > SLOWER_THAN_ANYONE) return;
  const span = Math.max(spanOf(people.flatMap(({ x }) => x)), spanOf(people.flatMap(({ z }) => z)));
  if (span >= 0.5) return;
  throw new RangeError(
    `Read like this, ${people.length} people stay within ${span.toPrecision(2)} m; check unit, and the units that the file names.`,
  );
}
