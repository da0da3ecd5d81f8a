import { readFile } from 'node:fs/promises';
import { createWorld } from 'bitecs';
import { createCrowd, loadNavMesh } from 'bitecs-crowd';

/** One match. `broadcast` gets an entity, x, y and z for each agent, after each run of ticks. */
export async function openRoom(navMeshFile: string, broadcast: (tick: number, agents: Float32Array) => void) {
  const navMesh = loadNavMesh(await readFile(navMeshFile));
  const crowd = await createCrowd(createWorld(), { navMesh, capacity: 500 });
  crowd.on('fault', (entity, error) => console.error(`Entity ${entity}:`, error));

  const { x, y, z } = crowd.components.Position;
  let last = performance.now();
  const timer = setInterval(() => {
    const now = performance.now();
    const ticks = crowd.update((now - last) / 1000);
    last = now;
    if (ticks === 0) return;
    const agents = crowd.agents.flatMap((entity) => [entity, x[entity], y[entity], z[entity]]);
    broadcast(crowd.stats.ticks, Float32Array.from(agents));
  }, 1000 * crowd.timeStep);

  function close(): void {
    clearInterval(timer);
    crowd.dispose();
  }
  return { crowd, close };
}
