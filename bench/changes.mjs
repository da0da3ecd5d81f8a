// What a change to the level costs: obstacles, and a navmesh swapped under walkers.
import { buildNavMesh } from 'bitecs-crowd';
import { ours } from './crowd/engines.mjs';
import { town } from './crowd/fields.mjs';
import { advance, median, rounded, time } from './crowd/race.mjs';

const WALKERS = 5000;
const SHED = [-1, 0, 24, -1, 2.5, 24, 1, 2.5, 24, -1, 0, 24, 1, 2.5, 24, 1, 0, 24];
const spot = (k, half, y = 0) => ({
  x: half * (2 * ((k * 0.754877) % 1) - 1),
  y,
  z: half * (2 * ((k * 0.56984) % 1) - 1),
});
const crateAt = (position, angle) => ({ position, size: { x: 0.8, y: 1, z: 0.8 }, angle });
const timesOf = (count, action) => Array.from({ length: count }, (_, k) => time(() => action(k)));

/** An open floor of twice `half` a side, with people who are crossing it. */
async function yard(half, count) {
  const side = half + 2;
  const positions = [-side, 0, -side, -side, 0, side, side, 0, side, -side, 0, -side, side, 0, side, side, 0, -side];
  const people = Array.from({ length: count }, (_, k) => ({
    position: spot(k + 0.5, half),
    goal: spot(7 * k + 0.3, half),
  }));
  const { crowd } = await ours({ geometry: { positions }, people }, { capacity: 6000 });
  crowd.step();
  return crowd;
}

async function amongCrates(crates, half) {
  const crowd = await yard(half, 1000);
  const appear = time(() => {
    for (let k = 0; k < crates; k++) crowd.addObstacle(crateAt(spot(k, half, 0.5), k));
    crowd.step();
  });
  advance(crowd, 120);
  const tick = median(timesOf(60, () => crowd.step()));
  const change = (k) => crowd.addObstacle(crateAt(spot(crates + k, half, 0.5), k));
  const withChange = median(timesOf(60, (k) => [change(k), crowd.step()]));
  const withAgent = median(timesOf(200, (k) => [change(60 + k), crowd.addAgent({ position: spot(k + 0.25, half) })]));
  const { memoryBytes } = crowd.stats;
  crowd.dispose();
  return {
    crates,
    'floor m': 2 * half,
    'all appear ms': Math.round(appear),
    'tick ms': rounded(tick),
    'with one more crate ms': rounded(withChange),
    'addObstacle and addAgent ms': rounded(withAgent),
    'kernel MB': Math.round(memoryBytes / 1e6),
  };
}

export async function benchmarkObstacles() {
  return [await amongCrates(1000, 48), await amongCrates(5000, 100), await amongCrates(49_000, 300)];
}

/** The cost is that of the call, and whatever the next tick takes beyond a usual one. */
export async function benchmarkSwapping() {
  const level = town(WALKERS);
  const { positions, indices } = level.geometry;
  const shed = Array.from({ length: SHED.length / 3 }, (_, k) => positions.length / 3 + k);
  const rows = [];
  for (const crates of [0, 100, 1000]) {
    const { crowd } = await ours(level);
    const geometry = { positions: [...positions, ...SHED], indices: [...indices, ...shed] };
    const navMeshes = [await buildNavMesh(geometry, { previous: crowd.navMesh }), crowd.navMesh];
    advance(crowd, 60);
    for (let k = 0; k < crates; k++) crowd.addObstacle(crateAt({ ...level.people[k].position, y: 0.5 }, k));
    advance(crowd, 150);
    const tick = median(timesOf(45, () => crowd.step()));
    const rounds = Array.from({ length: 11 }, (_, k) => {
      advance(crowd, 30);
      return [time(() => crowd.setNavMesh(navMeshes[k % 2])), time(() => crowd.step())];
    });
    const [swap, next] = [0, 1].map((part) => median(rounds.map((round) => round[part])));
    crowd.dispose();
    rows.push({
      walkers: WALKERS,
      crates,
      'tick ms': rounded(tick),
      'setNavMesh ms': rounded(swap),
      'next tick ms': rounded(next),
      'cost in ticks': rounded((swap + next - tick) / tick),
    });
  }
  return rows;
}
