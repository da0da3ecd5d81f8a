// A game server: the main entry and the analysis entry, in plain Node and without Babylon.
import { createWorld } from 'bitecs';
import { buildNavMesh, createCrowd } from 'bitecs-crowd';
import { createScene, populateScene, sceneGeometry } from 'bitecs-crowd/analysis';

const scene = createScene('circle-12');
const crowd = await createCrowd(createWorld(), { navMesh: await buildNavMesh(sceneGeometry(scene)), threads: 2 });
const run = populateScene(crowd, scene);
while (!run.done) run.step();
const babylon = await import('@babylonjs/core/scene.js').then(
  () => 'installed',
  () => 'absent',
);
console.log(JSON.stringify({ arrived: run.metrics().arrived, threads: crowd.stats.threads, babylon }));
crowd.dispose();
