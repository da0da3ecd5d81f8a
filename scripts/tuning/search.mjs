// Follows the slope of the cost, as pairs of trials with opposite random changes estimate it (simultaneous perturbation;
// Spall 1992). Each kind of place gets changes of its own, so that its noise does not hide what another has to say.
import { costOf } from './trial.mjs';

/** A number's place runs from 0 to 1 over the logarithm of its range. Trials change it by this much each way. */
const PROBE = 0.07;
/** Each kind has this many layouts for a search, which bounds the baking. */
const LAYOUTS = 48;
/** One jam must not outweigh a round's other trials. */
const LARGEST_DIFFERENCE = 0.4;
const MOMENTUM = 0.8;

const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

function valuesAt(numbers, places) {
  const valueOf = ({ min, max }, place) => Number((min * (max / min) ** clamp(place, 0, 1)).toPrecision(3));
  return Object.fromEntries(numbers.map((number, k) => [number.name, valueOf(number, places[k])]));
}

function coinFor(seed) {
  let state = Math.imul(seed, 0x9e3779b1) | 1;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return state & 256 ? 1 : -1;
  };
}

/** Returns the mean of the second half of the path, which has less noise than its end. */
export async function search(trials, numbers, { kinds, rounds, seed, step }) {
  const coin = coinFor(seed);
  const places = numbers.map(({ value, min, max }) => clamp(Math.log(value / min) / Math.log(max / min), 0, 1));
  const [velocity, total] = [numbers.map(() => 0), numbers.map(() => 0)];

  async function probe(kind, layout) {
    const signs = numbers.map(coin);
    const trial = (way) =>
      trials.run(
        kind,
        layout,
        valuesAt(
          numbers,
          places.map((place, k) => place + way * PROBE * signs[k]),
        ),
      );
    const [up, down] = (await Promise.all([trial(1), trial(-1)])).map(costOf);
    return { signs, cost: (up + down) / 2, difference: clamp(up - down, -LARGEST_DIFFERENCE, LARGEST_DIFFERENCE) };
  }

  for (let round = 0; round < rounds; round++) {
    const probes = await Promise.all(kinds.map((kind, k) => probe(kind, seed * LAYOUTS + ((round + 7 * k) % LAYOUTS))));
    const size = Math.hypot(...probes.map(({ difference }) => difference)) || 1;
    for (const k of places.keys()) {
      const slope = probes.reduce((sum, { signs, difference }) => sum + signs[k] * difference, 0) / size;
      velocity[k] = MOMENTUM * velocity[k] + (1 - MOMENTUM) * slope;
      places[k] = clamp(places[k] - step * velocity[k], 0, 1);
      if (round >= rounds >> 1) total[k] += places[k] / (rounds - (rounds >> 1));
    }
    if (round % 10 === 9)
      console.log(
        `round ${round + 1}: cost ${(probes.reduce((sum, { cost }) => sum + cost, 0) / probes.length).toFixed(3)}`,
      );
  }
  return valuesAt(numbers, total);
}
