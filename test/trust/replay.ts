// One busy game, played alike by the tests in Node and by the page in the browser.
import { removeEntity } from 'bitecs';
import { withDensityFilter } from 'bitecs-crowd';
import { at, BASELINES, crossYards, ISLAND, JUMP, KERNEL_MODELS, modelNamed, open } from '../crowd/level.js';

export const MODEL_NAMES = [...KERNEL_MODELS, ...BASELINES];

/** Enough agents for every job to be shared among threads. */
export const MANY = 800;

/** Without a model's name, the agents take all the kernel's models in turn. */
export async function startGame({ navMesh, model, agents = 40, ...options }) {
  const game = await open({ navMesh, capacity: agents, model: model && modelNamed(model), ...options });
  const { crowd, world } = game;
  const mixture = [...KERNEL_MODELS.map(modelNamed), withDensityFilter(modelNamed('orca'))];
  crossYards(crowd, agents, (k) => ({
    radius: agents > 100 ? 0.18 : 0.25,
    speed: 1 + (k % 7) / 7,
    model: model ? undefined : mixture[k % mixture.length],
    ...(k % 10 === 0 && { goal: ISLAND }),
  }));
  crowd.addLink(JUMP);
  crowd.on('arrived', (entity) => {
    removeEntity(world, entity);
    crowd.addAgent({ position: at(2, 18), goal: at(19.5, 12, 3) });
  });
  return game;
}

/** The checksum after every tenth tick. */
export function playOn({ crowd }, ticks) {
  const checksums = [];
  for (let tick = 1; tick <= ticks; tick++) {
    if (crowd.stats.ticks === 15) crowd.addObstacle({ position: at(9, 8), size: at(1, 4, 2), angle: 0.7 });
    if (crowd.stats.ticks === 25) crowd.addObstacle({ position: at(17, 5), radius: 1, height: 2 });
    crowd.step();
    if (tick % 10 === 0) checksums.push(crowd.checksum());
  }
  return checksums;
}

export async function replay({ ticks = 70, ...options }) {
  const game = await startGame(options);
  const checksums = playOn(game, ticks);
  const { threads, threadNote } = game.crowd.stats;
  game.crowd.dispose();
  return { checksums, threads, threadNote, faults: game.faults() };
}
