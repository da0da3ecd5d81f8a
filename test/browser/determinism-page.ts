// Bundled for the page of determinism.test.ts.
import { loadNavMesh } from 'bitecs-crowd';
import { open } from '../crowd/level.js';
import { playOn, replay } from '../trust/replay.js';

const navMeshFrom = (bytes) => loadNavMesh(Uint8Array.from(bytes));

Object.assign(globalThis, {
  replay: ([level, options]) => replay({ ...options, navMesh: navMeshFrom(level) }),
  async resume([level, snapshot]) {
    const game = await open({ navMesh: navMeshFrom(level) });
    game.crowd.restore(Uint8Array.from(snapshot));
    return playOn(game, 30);
  },
});
