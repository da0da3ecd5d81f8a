import { buildNavMesh } from 'bitecs-crowd';
import { createScene, runScene, sceneGeometry } from 'bitecs-crowd/analysis';
import { mean, processorClock, showProgress } from './command.mjs';

const navMeshes = new Map();

/** Baking takes longer than a small scene's run, so models and seeds share the mesh. */
export function navMeshFor(scene, agentRadius = 0.25) {
  const key = JSON.stringify([scene.floor, scene.boxes, agentRadius]);
  if (!navMeshes.has(key)) navMeshes.set(key, buildNavMesh(sceneGeometry(scene), { agentRadius }));
  return navMeshes.get(key);
}

/** Stripes at 179° and 1° are nearly the same, so the angles are averaged as doubled directions. */
function meanLineAngle(angles) {
  const doubled = angles.filter((angle) => angle !== undefined).map((angle) => (angle * Math.PI) / 90);
  if (!doubled.length) return undefined;
  return ((Math.atan2(mean(doubled.map(Math.sin)), mean(doubled.map(Math.cos))) * 90) / Math.PI + 180) % 180;
}

function meanMetrics(all) {
  const valuesOf = (name) => all.map((metrics) => metrics[name]);
  return {
    ...Object.fromEntries(Object.keys(all[0]).map((name) => [name, mean(valuesOf(name))])),
    speedHistogram: all[0].speedHistogram.map((_, bin) => mean(valuesOf('speedHistogram').map((bins) => bins[bin]))),
    stripeAngle: meanLineAngle(valuesOf('stripeAngle')),
  };
}

/** Runs a scene with seeds 1 to `seeds`. Returns the mean metrics, and the first seed's scene and tracks. */
export async function runTrials(sceneName, { seeds, label, ...options }) {
  const all = [];
  let first;
  for (let seed = 1; seed <= seeds; seed++) {
    const scene = createScene(sceneName, { seed });
    const onProgress = (run) => {
      const arrived = Math.round(100 * run.metrics().arrived);
      showProgress(`${label}, seed ${seed} of ${seeds}: ${Math.round(run.time)} s, ${arrived}% arrived`);
    };
    const navMesh = await navMeshFor(scene);
    const { tracks, metrics } = await runScene(scene, { ...options, navMesh, seed, onProgress, clock: processorClock });
    first ??= { scene, tracks };
    all.push(metrics);
  }
  showProgress('');
  return { ...first, metrics: meanMetrics(all) };
}
