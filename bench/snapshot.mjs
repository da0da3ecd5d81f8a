// What saving, restoring and checksumming a crowd cost. Run `npm run build`, then `node bench/snapshot.mjs`.
import { pathToFileURL } from 'node:url';
import { createWorld } from 'bitecs';
import { createCrowd } from 'bitecs-crowd';
import { buildBlocks } from './blocks.mjs';

const WARM_UP_ROUNDS = 100;

const median = (values) => Number(values.toSorted((a, b) => a - b)[values.length >> 1].toFixed(3));

function timed(times, action) {
  const start = performance.now();
  const result = action();
  times.push(performance.now() - start);
  return result;
}

/** Each round is a rollback as a networked game does it: save, run ahead, go back, and run on. */
async function measureSnapshot(level, agents, rounds) {
  const crowd = await createCrowd(createWorld(), { navMesh: level.navMesh, capacity: agents, threads: 1 });
  for (let count = 0; count < 10; count++) crowd.addObstacle({ position: level.randomPoint(), radius: 0.5, height: 2 });
  for (let count = 0; count < agents; count++) {
    crowd.addAgent({ position: crowd.nearestPoint(level.randomPoint()), goal: level.randomPoint() });
  }
  const times = { save: [], restore: [], checksum: [] };
  let bytes;
  for (let round = 0; round < WARM_UP_ROUNDS + rounds; round++) {
    bytes = timed(times.save, () => crowd.save());
    crowd.step();
    timed(times.restore, () => crowd.restore(bytes));
    crowd.step();
    timed(times.checksum, () => crowd.checksum());
  }
  crowd.dispose();
  const [saveMs, restoreMs, checksumMs] = Object.values(times).map((list) => median(list.slice(WARM_UP_ROUNDS)));
  return {
    agents,
    kB: Math.round(bytes.length / 1000),
    '`save`, ms': saveMs,
    '`restore`, ms': restoreMs,
    '`checksum`, ms': checksumMs,
  };
}

/** A row of median times for each count. */
export async function benchmarkSnapshot({ counts = [100, 1000, 10_000], rounds = 200 } = {}) {
  const rows = [];
  for (const count of counts) rows.push(await measureSnapshot(await buildBlocks(count), count, rounds));
  return rows;
}

if (import.meta.url === pathToFileURL(process.argv[1] ?? '').href) console.table(await benchmarkSnapshot());
