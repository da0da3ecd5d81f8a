// What it costs to add agents, beside what bitECS alone needs for the same entities and components.
import { addComponents, addEntity, createWorld } from 'bitecs';
import { createCrowd } from 'bitecs-crowd';
import { median, rounded, time } from './crowd/race.mjs';

const AGENTS = 100_000;
const COMPONENTS = 10;
const SIDE = Math.ceil(Math.sqrt(AGENTS));

function withBitecs() {
  const world = createWorld();
  const components = Array.from({ length: COMPONENTS }, () => ({}));
  return time(() => {
    for (let k = 0; k < AGENTS; k++) addComponents(world, addEntity(world), components);
  });
}

async function withCrowd() {
  const crowd = await createCrowd(createWorld(), { capacity: AGENTS, threads: 1 });
  const spent = time(() => {
    for (let k = 0; k < AGENTS; k++) {
      const position = { x: 2 * (k % SIDE), y: 0, z: 2 * Math.floor(k / SIDE) };
      crowd.addAgent({ position, goal: { x: -position.x, y: 0, z: position.z } });
    }
  });
  crowd.dispose();
  return spent;
}

export async function benchmarkAdding() {
  const rounds = [];
  for (let round = 0; round < 5; round++) rounds.push([withBitecs(), await withCrowd()]);
  const [alone, ours] = [0, 1].map((k) => median(rounds.map((round) => round[k])));
  return [
    {
      Agents: AGENTS,
      'bitECS alone, ms': Math.round(alone),
      '`addAgent`, ms': Math.round(ours),
      Ratio: rounded(ours / alone),
    },
  ];
}
