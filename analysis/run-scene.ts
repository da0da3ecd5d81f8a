import { createWorld } from 'bitecs';
import { buildNavMesh, type CrowdOptions, createCrowd } from '../index.js';
import { type PopulateOptions, populateScene, type RunMetrics, type SceneRun } from './scene-run.js';
import { RADIUS } from './scenes/parts.js';
import { type Scene, sceneGeometry } from './scenes/scene.js';
import type { Track } from './track.js';

/** Without a `navMesh`, one is built from the scene. `threads` is 1 unless given. */
export interface RunOptions extends PopulateOptions, Omit<CrowdOptions, 'capacity' | 'entityCapacity' | 'components'> {
  /** Called after each simulated second. */
  onProgress?: (run: SceneRun) => void;
}

/** Runs a scene to its end in a crowd of its own. */
export async function runScene(
  scene: Scene,
  options: RunOptions = {},
): Promise<{ tracks: readonly Track[]; metrics: RunMetrics }> {
  const { agent, routes, clock, onProgress, ...crowdOptions } = options;
  const navMesh = crowdOptions.navMesh ?? (await buildNavMesh(sceneGeometry(scene), { agentRadius: RADIUS }));
  const capacity = Math.max(1, scene.agents.length + scene.movingObstacles.length);
  const crowd = await createCrowd(createWorld(), { threads: 1, ...crowdOptions, navMesh, capacity });
  try {
    const run = populateScene(crowd, scene, { agent, routes, clock });
    for (let second = 1; !run.done; second++) {
      while (!run.done && run.time < second) run.step();
      onProgress?.(run);
    }
    return { tracks: run.tracks, metrics: run.metrics() };
  } finally {
    crowd.dispose();
  }
}
