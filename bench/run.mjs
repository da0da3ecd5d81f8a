// `npm run bench` runs every benchmark; `npm run bench -- peers stages` runs those. With `--write`, the tables go into
// docs/performance.md, which explains each.
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import * as library from 'bitecs-crowd';
import { fillIn } from '../scripts/analysis/page.mjs';
import { benchmarkAdding } from './adding.mjs';
import { benchmarkBaking, benchmarkRebaking } from './bake.mjs';
import { benchmarkObstacles, benchmarkSwapping } from './changes.mjs';
import { headlineInChromium } from './crowd/chromium.mjs';
import { detour, navcat, ours } from './crowd/engines.mjs';
import { park } from './crowd/fields.mjs';
import { benchmarkHitches } from './crowd/hitches.mjs';
import { againstFirst, race } from './crowd/race.mjs';
import { benchmarkFeed } from './feed.mjs';
import { benchmarkAllocation, benchmarkMemory } from './memory.mjs';
import { benchmarkQueries } from './queries.mjs';
import * as scaling from './scaling.mjs';
import { benchmarkSizes } from './sizes.mjs';
import { benchmarkSnapshot } from './snapshot.mjs';

const MODELS = [
  'calm',
  'orca',
  'predictive',
  'hrvo',
  'velocitySpace',
  'gradientVision',
  'densityVision',
  'bearingVision',
];

async function peers() {
  const level = park(5000);
  return againstFirst(
    await race({ DetourCrowd: () => detour(level), navcat: () => navcat(level), 'bitecs-crowd': () => ours(level) }),
  );
}

async function models() {
  const level = park(5000);
  const everyTick = MODELS.map((name) => [
    `\`${name}\``,
    () => ours(level, { model: Reflect.get(library, name)(), decisionInterval: 0 }),
  ]);
  return againstFirst(await race({ DetourCrowd: () => detour(level), ...Object.fromEntries(everyTick) }));
}

const benchmarks = {
  peers,
  chromium: headlineInChromium,
  models,
  threads: scaling.benchmarkThreads,
  growth: scaling.benchmarkGrowth,
  density: scaling.benchmarkDensity,
  intervals: scaling.benchmarkIntervals,
  stages: scaling.benchmarkStages,
  hitches: benchmarkHitches,
  queries: benchmarkQueries,
  baking: benchmarkBaking,
  rebaking: benchmarkRebaking,
  obstacles: benchmarkObstacles,
  swapping: benchmarkSwapping,
  memory: async () => [{ ...(await benchmarkMemory()), ...(await benchmarkAllocation()) }],
  adding: benchmarkAdding,
  snapshot: benchmarkSnapshot,
  feed: benchmarkFeed,
  sizes: benchmarkSizes,
};

function tableOf(rows) {
  const names = [...new Set(rows.flatMap(Object.keys))];
  const cellOf = (value = '') => (typeof value === 'number' ? value.toLocaleString('en-US') : value);
  const lines = [names, names.map(() => '---'), ...rows.map((row) => names.map((name) => cellOf(row[name])))];
  return lines.map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

const headlineOf = (rows) => rows.map(({ 'Pace, m/s': _pace, 'Overlapping, %': _overlap, ...rest }) => rest);

const { values, positionals } = parseArgs({ allowPositionals: true, options: { write: { type: 'boolean' } } });
const names = positionals.length > 0 ? positionals : Object.keys(benchmarks);
const unknown = names.find((name) => !Object.hasOwn(benchmarks, name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}"; choose from ${Object.keys(benchmarks).join(', ')}.`);
  process.exit(2);
}
const machine = `Measured on ${cpus().length} cores of ${cpus()[0].model}, with Node ${process.versions.node}.`;
const show = values.write
  ? (name, text) => fillIn('performance.md', name, text)
  : (name, text) => console.log(`${name}\n${text}\n`);
show('machine', machine);
for (const name of names) {
  const rows = await benchmarks[name]({ writes: values.write });
  show(name, tableOf(rows));
  if (values.write && name === 'peers') fillIn('../README.md', 'headline', tableOf(headlineOf(rows)));
}
