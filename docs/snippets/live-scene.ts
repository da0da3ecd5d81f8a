import { createWorld } from 'bitecs';
import { buildNavMesh, createCrowd } from 'bitecs-crowd';
import { createScene, populateScene, type RunMetrics, sceneGeometry } from 'bitecs-crowd/analysis';

const scene = createScene('hallway');
const navMesh = await buildNavMesh(sceneGeometry(scene));
const crowd = await createCrowd(createWorld(), { navMesh });
const run = populateScene(crowd, scene);

/** Call it until `run.done`. For one tick at a time, `run.step()` does the first two lines. */
export function onFrame(seconds: number): RunMetrics {
  crowd.update(seconds);
  run.sync();
  return run.metrics();
}
