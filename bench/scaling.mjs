// How the cost of a tick changes with threads, numbers, density and the rate of decisions.
import { saveImage } from '../scripts/analysis/page.mjs';
import { detour, ours } from './crowd/engines.mjs';
import { crush, park } from './crowd/fields.mjs';
import { plotCost } from './crowd/plot.mjs';
import { advance, median, race, rounded, time } from './crowd/race.mjs';

/** A crowd whose `shared.ms` adds up the time spent in the jobs that threads share. */
async function withTimedJobs(level) {
  const { instantiate } = WebAssembly;
  const shared = { ms: 0 };
  WebAssembly.instantiate = async (...given) => {
    const instance = await instantiate(...given);
    const { exports } = instance;
    if (!exports?.runJob) return instance;
    const runJob = (job, from, to) => void (shared.ms += time(() => exports.runJob(job, from, to)));
    return { exports: { ...exports, runJob } };
  };
  try {
    return { ...(await ours(level)), shared };
  } finally {
    WebAssembly.instantiate = instantiate;
  }
}

/** The part of a tick on one thread that no other could help with. */
async function serialShare(level) {
  const run = await withTimedJobs(level);
  advance(run, 90);
  run.shared.ms = 0;
  const whole = time(() => advance(run, 128));
  run.dispose();
  return 1 - run.shared.ms / whole;
}

export async function benchmarkThreads() {
  const level = park(20_000, { trees: false });
  const [one, two] = await race({ one: () => ours(level), two: () => ours(level, { threads: 2 }) });
  return [
    {
      Agents: level.people.length,
      'One thread, ms': one.ms,
      'Two threads, ms': two.ms,
      Gain: rounded(one.ms / two.ms),
      'Serial share, %': rounded(100 * (await serialShare(level)), 1),
    },
  ];
}

export async function benchmarkGrowth({ writes }) {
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
  if (writes) saveImage('cost', plotCost(rows));
  return rows;
}

const againstLoose = (rows) =>
  rows.map(({ name, ms, overlap }) => ({
    Crowd: name,
    'ms a tick': ms,
    'Of the first': rounded(ms / rows[0].ms),
    'Overlapping, %': overlap,
  }));

export async function benchmarkDensity() {
  const loose = park(10_000, { trees: false });
  const resting = { ...loose, people: loose.people.map(({ position }) => ({ position })) };
  return againstLoose(
    await race({
      Loose: () => ours(loose),
      'Packed, 4 per m²': () => ours(crush(10_000)),
      'At rest': () => ours(resting),
    }),
  );
}

export async function benchmarkIntervals() {
  const level = park(10_000);
  const people = level.people.map((person, k) => (k % 10 === 0 ? person : { ...person, decisionInterval: 1 }));
  return againstLoose(
    await race({
      'The defaults': () => ours(level),
      'Nine in ten decide once a second': () => ours({ ...level, people }),
      'All decide ten times a second': () => ours(level, { decisionInterval: 0.1 }),
    }),
  );
}

export async function benchmarkStages() {
  const { crowd } = await ours(park(5000));
  const systems = Object.entries(crowd.systems).map(([stage, system]) => ({ stage, system, times: [] }));
  advance(crowd, 90);
  for (let tick = 0; tick < 120; tick++)
    for (const { system, times } of systems) times.push(time(() => system(crowd.world)));
  crowd.dispose();
  return [Object.fromEntries(systems.map(({ stage, times }) => [stage, Math.round((median(times) * 1e6) / 5000)]))];
}
