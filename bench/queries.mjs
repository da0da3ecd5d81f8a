// A game's questions, beside recast-navigation's own answers on the very same navmesh.
import { createWorld } from 'bitecs';
import { createCrowd } from 'bitecs-crowd';
import { init, NavMeshQuery } from 'recast-navigation';
import { generateTiledNavMesh } from 'recast-navigation/generators';
import { median, rounded, time } from './crowd/race.mjs';
import { mazeRows, seededRandom, trianglesOfRows } from './maze.mjs';

const PAIRS = 300;
const ROUNDS = 7;
const RAY_LENGTH = 10;
/** Its defaults would cut long paths short. */
const DETOUR_LIMITS = { maxPathPolys: 4096, maxStraightPathPoints: 2048 };
const BAKING = { cs: 0.25, ch: 0.1, tileSize: 128, walkableRadius: 1, walkableHeight: 18, walkableClimb: 4 };

const lengthOf = (points) =>
  points.slice(1).reduce((sum, { x, z }, k) => sum + Math.hypot(x - points[k].x, z - points[k].z), 0);

function toward(from, to) {
  const part = RAY_LENGTH / Math.hypot(to.x - from.x, to.z - from.z);
  return { x: from.x + part * (to.x - from.x), y: from.y, z: from.z + part * (to.z - from.z) };
}

/** Microseconds a call, for two functions in turns. */
function race(query, pairs, ours, theirs) {
  const rounds = Array.from({ length: ROUNDS }, () =>
    [ours, theirs].map((ask) => time(() => pairs.forEach(([from, to]) => ask(from, to)))),
  );
  const [own, other] = [0, 1].map((k) => (1000 * median(rounds.map((round) => round[k]))) / pairs.length);
  return {
    query,
    'ours µs': rounded(own),
    'recast-navigation µs': rounded(other),
    'times as fast': rounded(other / own),
  };
}

async function raceInMaze(side) {
  const positions = trianglesOfRows(mazeRows({ side, width: 3, loops: 0.05 }));
  const { navMesh } = generateTiledNavMesh(
    positions,
    Array.from({ length: positions.length / 3 }, (_, k) => k),
    BAKING,
  );
  const detour = new NavMeshQuery(navMesh, { maxNodes: 65535 });
  const crowd = await createCrowd(createWorld(), { navMesh, threads: 1 });
  const random = seededRandom(1);
  const pairs = Array.from({ length: PAIRS }, () => [0, 1].map(() => crowd.randomPoint({ random })));
  const computePath = (from, to) => detour.computePath(from, to, DETOUR_LIMITS).path;
  const lengths = pairs.map(
    ([from, to]) => lengthOf(crowd.findPath(from, to).points) / lengthOf(computePath(from, to)),
  );
  const rows = [
    {
      ...race('findPath', pairs, (from, to) => crowd.findPath(from, to), computePath),
      'mean length over theirs': Number((lengths.reduce((a, b) => a + b) / PAIRS).toFixed(3)),
      longest: Number(Math.max(...lengths).toFixed(3)),
    },
    race(
      'raycast',
      pairs.map(([from, to]) => [from, toward(from, to)]),
      (from, to) => crowd.raycast(from, to),
      (from, to) => detour.raycast(detour.findNearestPoly(from).nearestRef, from, to),
    ),
    race(
      'randomPoint',
      pairs,
      () => crowd.randomPoint(),
      () => detour.findRandomPoint(),
    ),
  ];
  crowd.dispose();
  return rows.map((row) => ({ 'maze m': 4 * side, ...row }));
}

export async function benchmarkQueries() {
  await init();
  return [...(await raceInMaze(40)), ...(await raceInMaze(80))];
}
