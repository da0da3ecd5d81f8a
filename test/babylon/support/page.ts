// Runs in the browser: plays a scene by its name, and returns what it saw.
import * as characters from './character-scenes.js';
import * as effects from './effect-scenes.js';
import { createSet } from './set.js';

async function draw(name, api, rightHanded) {
  const set = await createSet(api, rightHanded);
  const { engine, crowd } = set;
  const seen = await { ...characters, ...effects }[name](set);
  const used = engine.isWebGPU ? 'WebGPU' : `WebGL${engine.webGLVersion}`;
  // So that its complaints arrive.
  await engine._device?.queue.onSubmittedWorkDone();
  engine.dispose();
  crowd.dispose();
  return { used, ...seen };
}

Object.assign(window, { draw });
