// Runs a place, and scores it from positions alone.
import { createWorld, removeEntity } from 'bitecs';
import { buildNavMesh, createCrowd } from 'bitecs-crowd';
import { makePlace } from './places.mjs';

/** Motion is scored ten times in a walker's second, and turning only above this part of its speed. */
const SAMPLE = 0.1;
const STRIDING = 0.2 / 1.3;
/** A trial ends after this many times the time that is allowed. */
const PATIENCE = 3;

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

export async function preparePlace(kind, seed) {
  const place = makePlace(kind, seed);
  return { ...place, navMesh: await buildNavMesh({ positions: place.positions }) };
}

function sample(walker, x, z, seconds) {
  const [stepX, stepZ] = [x - walker.x, z - walker.z];
  [walker.x, walker.z] = [x, z];
  if (Math.hypot(stepX, stepZ) < STRIDING * 1.3 * seconds) return;
  const heading = Math.atan2(stepZ, stepX);
  const turn = Math.abs(heading - (walker.heading ?? heading));
  walker.turned += (Math.min(turn, 2 * Math.PI - turn) * 180) / Math.PI;
  walker.heading = heading;
}

/**
 * `late` is the mean time lost over the place's slack, and `turned` the mean degrees over its allowance. `tempo` multiplies
 * every speed, and the figures are scaled back. The other options are `createCrowd`'s.
 */
export async function runPlace({ navMesh, agents, slack, turning, stay }, { tempo = 1, ...options } = {}) {
  const crowd = await createCrowd(createWorld(), {
    navMesh,
    capacity: agents.length,
    entityCapacity: agents.length + 2,
    ...options,
  });
  const { Position, Status } = crowd.components;
  const everyone = agents.map((agent) => ({
    ...agent,
    ...agent.position,
    turned: 0,
    way: 0,
    entity: crowd.addAgent({ ...agent, speed: agent.speed * tempo, acceleration: 6 * agent.speed * tempo * tempo }),
  }));
  const walkers = everyone.filter(({ goal }) => goal);
  const near = stay ? 0.5 : 1;
  let [now, stuck, under, limit] = [0, 0, walkers, Infinity];
  crowd.on('stuck', () => stuck++);
  const ticks = Math.max(Math.round(SAMPLE / tempo / crowd.timeStep), 1);
  while (under.length > 0 && now < limit) {
    for (let tick = 0; tick < ticks; tick++) crowd.step();
    now += ticks * crowd.timeStep * tempo;
    for (const walker of under) {
      const { entity, goal } = walker;
      if (now < 1) walker.way = Math.max(walker.way, Status.remainingDistance[entity]);
      sample(walker, Position.x[entity], Position.z[entity], ticks * crowd.timeStep * tempo);
      if (Math.hypot(walker.x - goal.x, walker.z - goal.z) > near) continue;
      walker.arrival = now;
      if (!stay) removeEntity(crowd.world, entity);
    }
    under = under.filter(({ arrival }) => arrival === undefined);
    if (now < 1.5) limit = PATIENCE * (mean(walkers.map(({ way, speed }) => way / speed)) + 2 * slack);
  }
  crowd.dispose();
  const lost = mean(walkers.map(({ arrival = now, way, speed }) => arrival - (way - near) / speed));
  return { late: lost / slack, turned: mean(walkers.map(({ turned }) => turned)) / turning, left: under.length, stuck };
}

/** Lower is better. Below what is allowed there is little left to gain, and a jam counts by its logarithm. */
export function costOf({ late, turned, left }) {
  const excess = (ratio) => Math.log(1 + (Math.max(ratio, 0) / 0.85) ** 4) / 4;
  return excess(late) + excess(turned) + (left > 0 ? 0.5 : 0);
}
