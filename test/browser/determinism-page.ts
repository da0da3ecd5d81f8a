// Bundled for the page of determinism.test.ts.
import { loadNavMesh } from 'bitecs-crowd';
import { open } from '../crowd/level.js';
import { playOn, replay } from '../trust/replay.js';

const navMeshFrom = (bytes) => loadNavMesh(Uint8Array.from(bytes));

Object.assign(globalThis, {
  replay: async ([level, options]) => replay({ ...options, navMesh: await navMeshFrom(level) }),
  async resume([level, snapshot]) {
    const game = await open({ navMesh: await navMeshFrom(level) });
    game.crowd.restore(Uint8Array.from(snapshot));
    return playOn(game, 30);
  },
});
