// What it costs to hand a crowd to Babylon: CPU time a frame, and draw calls, against the number of agents.
// Run `npm run build`, then `node bench/feed.mjs`. There is no GPU here, so the time leaves out the driver's uploads.
import { pathToFileURL } from 'node:url';
import { FreeCamera } from '@babylonjs/core/Cameras/freeCamera.js';
import { NullEngine } from '@babylonjs/core/Engines/nullEngine.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { Logger } from '@babylonjs/core/Misc/logger.js';
import { Scene } from '@babylonjs/core/scene.js';
import { createWorld } from 'bitecs';
import { createCrowd } from 'bitecs-crowd';
import { attachCrowd } from 'bitecs-crowd/babylon';

/** The process's CPU time includes the compiler's threads, so they must have finished. */
const WARM_UP_FRAMES = 600;
const SPACING = 2;
const CLIPS = ['wave', 'strike', 'fall'];

function cpuMilliseconds() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** Agents on a grid, each walking its own way at its own speed. */
async function createWalkers(count, side) {
  const crowd = await createCrowd(createWorld(), { capacity: count, threads: 1 });
  for (let k = 0; k < count; k++) {
    const position = { x: ((k % side) - side / 2) * SPACING, y: 0, z: Math.floor(k / side) * SPACING };
    const goal = { x: position.x + 500 * Math.sin(k), y: 0, z: position.z + 500 * Math.cos(k) };
    crowd.addAgent({ position, goal, speed: 0.8 + (k % 11) / 10 });
  }
  return crowd;
}

/** Keeps everyone in a clip, each at its own rate, so that some begin, fade and end in every frame. */
function keepActing(view, crowd) {
  const act = (entity) => view.play(entity, CLIPS[entity % CLIPS.length], { speed: 0.7 + (entity % 61) / 100 });
  view.on('clipEnd', act);
  crowd.agents.forEach(act);
}

async function measureFeed(count, frames, acting) {
  const engine = new NullEngine({ renderWidth: 1920, renderHeight: 1080 });
  Object.assign(engine.getCaps(), { instancedArrays: true, maxVertexUniformVectors: 1024 });
  let drawCalls = 0;
  engine.drawElementsType = () => drawCalls++;
  const scene = new Scene(engine);
  const side = Math.ceil(Math.sqrt(count));
  // Far enough back to see everyone, since an agent out of view costs less.
  const camera = new FreeCamera('camera', new Vector3(0, side, -side * SPACING - 15), scene);
  camera.setTarget(new Vector3(0, 0, side));
  const crowd = await createWalkers(count, side);
  const view = attachCrowd(scene, crowd, { update: false });
  await scene.whenReadyAsync();
  if (acting) keepActing(view, crowd);

  let spent = 0;
  for (let frame = -WARM_UP_FRAMES; frame < frames; frame++) {
    // While warming up, most frames skip the simulation, which would take most of the time.
    if (frame > -60 || frame % 8 === 0) crowd.update(1 / 60);
    drawCalls = 0;
    const start = cpuMilliseconds();
    scene.render();
    if (frame >= 0) spent += cpuMilliseconds() - start;
  }
  const drawn = view.drawn.near + view.drawn.far;
  engine.dispose();
  crowd.dispose();
  return { agents: count, drawn, 'draw calls': drawCalls, milliseconds: spent / frames };
}

/** A row for each count. The time is the mean of all of `scene.render()`, without the simulation. */
export async function benchmarkFeed({ counts = [100, 1000, 10_000, 20_000], frames = 300 } = {}) {
  Logger.LogLevels = Logger.WarningLogLevel | Logger.ErrorLogLevel;
  const rows = [];
  for (const count of counts) {
    const { milliseconds, ...walking } = await measureFeed(count, frames, false);
    const acting = await measureFeed(count, frames, true);
    rows.push({
      ...walking,
      'CPU ms a frame': Number(milliseconds.toFixed(2)),
      'acting over walking': Number((acting.milliseconds / milliseconds).toFixed(2)),
      'draw calls when acting': acting['draw calls'],
    });
  }
  return rows;
}

if (import.meta.url === pathToFileURL(process.argv[1] ?? '').href) console.table(await benchmarkFeed());
