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
  const meanOf = (values) =>
    Array.isArray(values[0]) ? values[0].map((_, bin) => mean(values.map((bins) => bins[bin]))) : mean(values);
  return {
    ...Object.fromEntries(Object.keys(all[0]).map((name) => [name, meanOf(valuesOf(name))])),
    stripeAngle: meanLineAngle(valuesOf('stripeAngle')),
  };
}

/**
 * Runs a scene with seeds 1 to `seeds`. Returns the mean metrics, and the first seed's scene and tracks.
 * `measureMore(tracks)` may return further metrics.
 */
export async function runTrials(sceneName, { seeds, label, measureMore, ...options }) {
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
    all.push({ ...metrics, ...measureMore?.(tracks) });
  }
  showProgress('');
  return { ...first, metrics: meanMetrics(all) };
}
