// What an agent costs in memory, and what a steady tick allocates. Run `npm run build`, then `node bench/memory.mjs`.
import { pathToFileURL } from 'node:url';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { createWorld } from 'bitecs';
import { createCrowd } from 'bitecs-crowd';
import { buildBlocks } from './blocks.mjs';

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');

function liveMemory() {
  collectGarbage();
  collectGarbage();
  return process.memoryUsage();
}

/** Bytes for each agent of a full crowd on an open plane. The heap's share is bitECS's records of the entities. */
export async function benchmarkMemory({ agents = 100_000, threads = 2 } = {}) {
  const before = liveMemory();
  const crowd = await createCrowd(createWorld(), { capacity: agents, threads });
  const side = Math.ceil(Math.sqrt(agents));
  for (let k = 0; k < agents; k++) {
    const position = { x: 2 * (k % side), y: 0, z: 2 * Math.floor(k / side) };
    crowd.addAgent({ position, goal: { ...position, x: -position.x } });
  }
  for (let tick = 0; tick < 10; tick++) crowd.step();
  const arrays = Object.values(crowd.components).flatMap((component) => Object.values(component));
  const components = arrays.reduce((sum, array) => sum + array.byteLength, 0);
  const bytes = {
    'Kernel, bytes an agent': crowd.stats.memoryBytes - components,
    Components: components,
    "bitECS's own records": liveMemory().heapUsed - before.heapUsed,
  };
  crowd.dispose();
  return Object.fromEntries(Object.entries(bytes).map(([name, sum]) => [name, Math.round(sum / agents)]));
}

/** The median growth of the heap over a run of ticks with walkers, followers, waypoints and an obstacle. */
export async function benchmarkAllocation({ agents = 1000, threads = 2, warmUpTicks = 6000, ticks = 100 } = {}) {
  const { navMesh, randomPoint } = await buildBlocks(agents);
  const crowd = await createCrowd(createWorld(), { navMesh, capacity: agents, threads });
  for (let k = 0; k < agents; k++) {
    const entity = crowd.addAgent({ position: randomPoint() });
    if (k % 10 === 9) crowd.follow(entity, entity - 1);
    else crowd.setWaypoints(entity, [randomPoint(), randomPoint()], { loop: true });
  }
  crowd.addObstacle({ position: randomPoint(), radius: 1, height: 2 });
  const heapGrowth = (count) => {
    const before = process.memoryUsage().heapUsed;
    for (let tick = 0; tick < count; tick++) crowd.update(crowd.timeStep);
    return process.memoryUsage().heapUsed - before;
  };
  heapGrowth(warmUpTicks);
  // Asking for the heap's size allocates too.
  const growths = Array.from({ length: 9 }, () => heapGrowth(ticks) - heapGrowth(0)).toSorted((a, b) => a - b);
  crowd.dispose();
  return { 'Bytes allocated by a tick': Math.round(growths[4] / ticks) };
}

if (import.meta.url === pathToFileURL(process.argv[1] ?? '').href) {
  console.table([await benchmarkMemory()]);
  console.table([await benchmarkAllocation()]);
}
