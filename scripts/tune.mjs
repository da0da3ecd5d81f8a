// Searches the numbers of src/kernel/tuning.ts on generated places, and checks them on seeds that the search did not see.
//   npm run tune                   the check alone
//   npm run tune -- --rounds 100   a search; it writes the numbers back if the check finds them better
// Also: --kinds a,b   --only NAME,NAME   --seed 1   --checks 6   --step 0.02   --threads 2
import { availableParallelism } from 'node:os';
import { parseArgs } from 'node:util';
import { compileTunable, readNumbers, writeNumbers } from './tuning/kernel.mjs';
import { KIND_NAMES } from './tuning/places.mjs';
import { search } from './tuning/search.mjs';
import { costOf } from './tuning/trial.mjs';
import { startTrials } from './tuning/workers.mjs';

/** The search uses seeds below this. */
const UNSEEN = 1_000_000;

const defaults = {
  rounds: 0,
  kinds: KIND_NAMES,
  only: '',
  seed: 1,
  checks: 6,
  step: 0.02,
  threads: availableParallelism(),
};
const options = Object.entries(defaults).map(([name, value]) => [name, { type: 'string', default: String(value) }]);
const { values: flags } = parseArgs({ options: Object.fromEntries(options) });
const kinds = flags.kinds.split(',');
const unknown = kinds.find((kind) => !KIND_NAMES.includes(kind));
if (unknown) throw new Error(`There is no kind of place "${unknown}"; the kinds are ${KIND_NAMES.join(', ')}.`);

const numbers = readNumbers().filter(({ name }) => !flags.only || flags.only.split(',').includes(name));
const trials = startTrials(await compileTunable(), Number(flags.threads));

/** Prints each kind's figures, as parts of what is allowed, and returns the mean cost. */
async function check(title, values) {
  const seeds = Array.from({ length: Number(flags.checks) }, (_, k) => UNSEEN + k);
  const results = await Promise.all(
    kinds.map((kind) => Promise.all(seeds.map((seed) => trials.run(kind, seed, values)))),
  );
  const mean = (runs, figure) => runs.reduce((sum, run) => sum + figure(run), 0) / runs.length;
  const cost = mean(results.flat(), costOf);
  console.log(`${title}: cost ${cost.toFixed(3)}`);
  for (const [k, runs] of results.entries()) {
    const figures = ['late', 'turned', 'left', 'stuck'].map(
      (name) => `${name} ${mean(runs, (run) => run[name]).toFixed(2)}`,
    );
    console.log(
      `  ${kinds[k].padEnd(12)}${figures.join('  ')}  latest ${Math.max(...runs.map(({ late }) => late)).toFixed(2)}`,
    );
  }
  return cost;
}

const before = await check('As they are', {});
if (Number(flags.rounds) > 0) {
  const found = await search(trials, numbers, {
    kinds,
    rounds: Number(flags.rounds),
    seed: Number(flags.seed),
    step: Number(flags.step),
  });
  const isBetter = (await check('As found', found)) < before;
  if (isBetter) writeNumbers(found);
  console.log(isBetter ? 'Written to tuning.ts.' : 'No better on unseen seeds, so nothing was written.');
}
await trials.stop();
