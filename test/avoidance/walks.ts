// Walks a few agents to their goals in a real crowd, and measures the walk from their positions.
import { createWorld } from 'bitecs';
import { createCrowd } from 'bitecs-crowd';

export const trip = (x, z, goalX, goalZ, more) => ({
  position: { x, y: 0, z },
  goal: { x: goalX, y: 0, z: goalZ },
  ...more,
});

export const headOn = (first, second) => [trip(-4, 0, 4, 0, first), trip(4, 0, -4, 0, second)];

/** Evenly round a circle of 4 m, each bound for the far side. `settings(index)` adds to an agent's options. */
export const ring = (count, settings = () => ({})) =>
  Array.from({ length: count }, (_, index) => {
    const [x, z] = [Math.cos, Math.sin].map((part) => 4 * part((2 * Math.PI * index) / count));
    return trip(x, z, -x, -z, settings(index));
  });

/** `gap` is the least distance between two bodies, as a part of their radii; `swerves` how far each left its line in z. */
export async function walk(agents, options, eachTick) {
  const crowd = await createCrowd(createWorld(), { capacity: 32, ...options });
  const entities = agents.map((agent) => crowd.addAgent(agent));
  const waiting = new Set(entities.filter((_, index) => agents[index].goal));
  const faults = [];
  crowd.on('arrived', (entity) => waiting.delete(entity));
  crowd.on('fault', (_, error) => faults.push(error));
  const { x, z } = crowd.components.Position;
  const swerves = agents.map(() => 0);
  let [ticks, gap] = [0, Infinity];
  for (; waiting.size > 0 && ticks * crowd.timeStep < 40; ticks++) {
    eachTick?.(crowd, entities, ticks);
    crowd.step();
    entities.forEach((a, index) => {
      swerves[index] = Math.max(swerves[index], Math.abs(z[a] - agents[index].position.z));
      const bodies = 2 * (agents[index].radius ?? 0.25);
      for (const b of entities.slice(0, index)) gap = Math.min(gap, Math.hypot(x[a] - x[b], z[a] - z[b]) / bodies - 1);
    });
  }
  crowd.dispose();
  if (faults.length > 0) throw faults[0];
  return { seconds: waiting.size > 0 ? Infinity : ticks * crowd.timeStep, gap, swerves };
}
