// `npm run bench` runs every benchmark; `npm run bench -- peers stages` runs those. docs/performance.md explains each.
import { mkdir, writeFile } from 'node:fs/promises';
import { cpus } from 'node:os';
import * as library from 'bitecs-crowd';
import { benchmarkBaking, benchmarkRebaking } from './bake.mjs';
import { benchmarkObstacles, benchmarkSwapping } from './changes.mjs';
import { headlineInChromium } from './crowd/chromium.mjs';
import { detour, navcat, ours } from './crowd/engines.mjs';
import { crush, park } from './crowd/fields.mjs';
import { benchmarkHitches } from './crowd/hitches.mjs';
import { plotCost } from './crowd/plot.mjs';
import { advance, againstFirst, median, race, rounded, time } from './crowd/race.mjs';
import { benchmarkFeed } from './feed.mjs';
import { benchmarkAllocation, benchmarkMemory } from './memory.mjs';
import { benchmarkQueries } from './queries.mjs';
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
    await race({ DetourCrowd: () => detour(level), navcat: () => navcat(level), default: () => ours(level) }),
  );
}

async function models() {
  const level = park(5000);
  const everyTick = MODELS.map((name) => [
    name,
    () => ours(level, { model: Reflect.get(library, name)(), decisionInterval: 0 }),
  ]);
  return againstFirst(await race({ DetourCrowd: () => detour(level), ...Object.fromEntries(everyTick) }));
}

async function threads() {
  const rows = [];
  for (const agents of [200, 20_000]) {
    const level = park(agents, { trees: false });
    const [one, two] = await race({ one: () => ours(level), two: () => ours(level, { threads: 2 }) });
    const gain = one.ms / two.ms;
    rows.push({
      agents,
      'one ms': one.ms,
      'two ms': two.ms,
      gain: rounded(gain),
      'serial share (Amdahl)': rounded(2 / gain - 1),
    });
  }
  return rows;
}

async function growth() {
  const rows = [];
  for (const agents of [100, 1000, 5000, 20_000, 50_000, 100_000]) {
    const level = park(agents, { trees: false });
    const peer = agents <= 20_000 ? { DetourCrowd: () => detour(level) } : {};
    const results = await race(
      { ...peer, 'one thread': () => ours(level), 'two threads': () => ours(level, { threads: 2 }) },
      { rounds: 5 },
    );
    rows.push({ agents, ...Object.fromEntries(results.map(({ name, ms }) => [name, ms])) });
  }
  await mkdir('out', { recursive: true });
  await writeFile('out/cost.svg', plotCost(rows));
  return rows;
}

async function density() {
  const loose = park(10_000, { trees: false });
  const resting = { ...loose, people: loose.people.map(({ position }) => ({ position })) };
  const rows = await race({
    loose: () => ours(loose),
    packed: () => ours(crush(10_000)),
    'at rest': () => ours(resting),
  });
  return rows.map((row) => ({ ...row, 'of loose': rounded(row.ms / rows[0].ms) }));
}

async function stages() {
  const { crowd } = await ours(park(5000));
  const systems = Object.entries(crowd.systems).map(([stage, system]) => ({ stage, system, times: [] }));
  advance(crowd, 90);
  for (let tick = 0; tick < 120; tick++)
    for (const { system, times } of systems) times.push(time(() => system(crowd.world)));
  crowd.dispose();
  return systems.map(({ stage, times }) => ({ stage, 'ns an agent': Math.round((median(times) * 1e6) / 5000) }));
}

const benchmarks = {
  peers,
  models,
  chromium: headlineInChromium,
  threads,
  growth,
  density,
  stages,
  hitches: benchmarkHitches,
  memory: async () => [await benchmarkMemory(), await benchmarkAllocation()],
  queries: benchmarkQueries,
  snapshot: benchmarkSnapshot,
  baking: benchmarkBaking,
  rebaking: benchmarkRebaking,
  obstacles: benchmarkObstacles,
  swapping: benchmarkSwapping,
  feed: benchmarkFeed,
  sizes: benchmarkSizes,
};

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(benchmarks);
const unknown = names.find((name) => !Object.hasOwn(benchmarks, name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}"; choose from ${Object.keys(benchmarks).join(', ')}.`);
  process.exit(2);
}
console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}`);
for (const name of names) {
  console.log(`\n${name}`);
  console.table(await benchmarks[name]());
}
