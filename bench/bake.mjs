// Baking on one thread beside recast-navigation's tiled generator, and baking again after a small change.
import { buildNavMesh } from 'bitecs-crowd';
import { init } from 'recast-navigation';
import { generateTiledNavMesh } from 'recast-navigation/generators';
import { median, rounded } from './crowd/race.mjs';

/** Our default cell size and agent, in the generator's terms. Its ground runs counter-clockwise. */
const VOXELS = {
  cs: 0.25 / 3,
  ch: 0.1,
  walkableRadius: 3,
  walkableHeight: 18,
  walkableClimb: 4,
  walkableSlopeAngle: 45,
};
/** Which is the faster depends on the level, and that one counts. */
const TILE_SIZES = [128, 256];
const ROUNDS = 5;

const quad = (a, b, c, d) => [a, b, c, a, c, d].flat();
const ring = (x0, z0, x1, z1, heightAt) =>
  [
    [x0, z0],
    [x0, z1],
    [x1, z1],
    [x1, z0],
  ].map(([x, z]) => [x, heightAt(x, z), z]);
const floor = (half) => quad(...ring(-half, -half, half, half, () => 0));

function box(x, z, width, depth, height) {
  const [feet, top] = [0, height].map((y) => ring(x, z, x + width, z + depth, () => y));
  return [...quad(...top), ...feet.flatMap((foot, k) => quad(foot, feet[(k + 1) % 4], top[(k + 1) % 4], top[k]))];
}

/** Calls `part` for each square of a grid, with a number from 0 to 1 that varies without a pattern. */
function grid(half, pitch, part) {
  const across = Math.floor((2 * half) / pitch);
  return Array.from({ length: across * across }, (_, k) =>
    part((k % across) * pitch - half, Math.floor(k / across) * pitch - half, (k * 0.618034) % 1),
  ).flat();
}

const hillAt = (x, z) => 3 * Math.sin(x / 9) * Math.cos(z / 7);
const house = (x, z, share) => box(x + 1 + 2 * share, z + 3 - 2 * share, 5 + 3 * share, 8 - 3 * share, 6);
const town = () => [...floor(125), ...grid(125, 12.5, house)];

const LEVELS = {
  town,
  park: () => [...floor(60), ...grid(60, 6, (x, z, share) => box(x + 5 * share, z + 2, 0.6, 0.6, 4))],
  square: () => [...floor(60), ...grid(60, 40, house)],
  hills: () => grid(50, 1, (x, z) => quad(...ring(x, z, x + 1, z + 1, hillAt))),
};

/** Takes turns, so that the machine's noise falls on all alike. Gives each one's median in ms. */
async function timeInTurns(actions) {
  const times = actions.map(() => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [k, action] of actions.entries()) {
      const start = performance.now();
      await action();
      times[k].push(performance.now() - start);
    }
  }
  return times.map(median);
}

export async function benchmarkBaking() {
  await init();
  const rows = [];
  for (const [level, create] of Object.entries(LEVELS)) {
    const positions = Float32Array.from(create());
    const indices = Uint32Array.from({ length: positions.length / 3 }, (_, k) => k);
    const generate = (tileSize) => () =>
      generateTiledNavMesh(positions, indices, { ...VOXELS, tileSize }).navMesh.destroy();
    const [one, all, ...theirs] = await timeInTurns([
      () => buildNavMesh({ positions }, { threads: 1 }),
      () => buildNavMesh({ positions }),
      ...TILE_SIZES.map(generate),
    ]);
    const generator = Math.min(...theirs);
    rows.push({
      level,
      'generator ms': Math.round(generator),
      'one thread ms': Math.round(one),
      'of the generator': rounded(one / generator),
      'all cores ms': Math.round(all),
    });
  }
  return rows;
}

export async function benchmarkRebaking() {
  const level = town();
  const previous = await buildNavMesh({ positions: Float32Array.from(level) });
  const changes = { 'a shed': box(-1, 24, 2, 2, 2.5), 'a shed where four tiles meet': box(47, 47, 2, 2, 2.5) };
  const rows = [];
  for (const [change, added] of Object.entries(changes)) {
    const geometry = { positions: Float32Array.from([...level, ...added]) };
    const [whole, again] = await timeInTurns([
      () => buildNavMesh(geometry, { threads: 1 }),
      () => buildNavMesh(geometry, { threads: 1, previous }),
    ]);
    rows.push({
      change,
      'whole ms': Math.round(whole),
      'again ms': Math.round(again),
      'of the whole': rounded(again / whole, 3),
    });
  }
  return rows;
}
