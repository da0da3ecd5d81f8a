// The README's snippet, imported as a game would, and a way for the test to see what became of it.
import { createWorld } from 'bitecs';
import { createCrowd } from 'bitecs-crowd';
import { level, scene } from './game.js';
import { addCrowd } from './quick-start.js';

const crowd = await addCrowd(scene, level);
const engine = scene.getEngine();
engine.stopRenderLoop();

async function picture() {
  scene.render();
  await scene.whenReadyAsync();
  scene.render();
  return new Uint32Array((await engine.readPixels(0, 0, 320, 200)).buffer);
}

async function walkWithThreads(threads: number) {
  const other = await createCrowd(createWorld(), { navMesh: crowd.navMesh, threads });
  for (let at = 0; at < 400; at++) {
    const [x, z] = [(at % 20) - 9.5, Math.floor(at / 20) - 9.5];
    other.addAgent({ position: { x, y: 0, z }, goal: { x: -x, y: 0, z: -z } });
  }
  for (let tick = 0; tick < 30; tick++) other.step();
  const outcome = { threads: other.stats.threads, checksum: other.checksum() };
  other.dispose();
  return outcome;
}

async function report() {
  const before = await picture();
  engine.runRenderLoop(() => scene.render());
  const ticksAtFirst = crowd.stats.ticks;
  while (crowd.stats.ticks < ticksAtFirst + 3) await new Promise(requestAnimationFrame);
  engine.stopRenderLoop();
  for (let tick = 0; tick < 40 * 30; tick++) crowd.step();
  const after = await picture();
  return {
    states: crowd.agents.map((agent) => crowd.stateOf(agent)),
    changedPixels: after.filter((pixel, at) => pixel !== before[at]).length,
    alone: await walkWithThreads(1),
    together: await walkWithThreads(2),
  };
}

Object.assign(globalThis, { report });
