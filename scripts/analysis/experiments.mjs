// The corridor and door experiments of the Jülich recordings, as scenes, and the same measures.
import { runScene } from 'bitecs-crowd/analysis';
import { mean } from './command.mjs';
import { navMeshFor } from './trials.mjs';

/** Measured in the HERMES experiments (Forschungszentrum Jülich, 2009): [people/m², m/s] and [door m, people/s]. */
export const RECORDED = {
  oneWay: [
    [0.5, 1.34],
    [1.14, 1.2],
    [1.68, 0.96],
    [2.06, 0.65],
    [3.06, 0.33],
  ],
  twoWay: [
    [0.44, 1.49],
    [0.86, 1.25],
    [1.55, 0.84],
    [1.94, 0.66],
  ],
  doors: [
    [0.7, 1.62],
    [1.2, 2.32],
    [3, 7.17],
  ],
  /** Kept out of the fit: the doors by which people came into the corridor, counted 1 m beyond them. */
  entrances: [
    [0.5, 1.22],
    [1, 2.53],
    [1.8, 3.12],
  ],
};

/** Reads between the points, and holds the ends. */
export function interpolate(points, x) {
  const next = points.findIndex(([known]) => known >= x);
  if (next <= 0) return points.at(next)[1];
  const [[x0, y0], [x1, y1]] = points.slice(next - 1);
  return y0 + ((y1 - y0) * (x - x0)) / (x1 - x0);
}

function randomNumbers(seed) {
  let state = (seed * 7919 + 104_729) % 2_147_483_647;
  return () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
}

const centred = (length, width) => ({ minX: -length / 2, maxX: length / 2, minZ: -width / 2, maxZ: width / 2 });

/** Scatters people evenly but in no pattern: each takes the roomiest of a few random places across the area. */
function fill({ minX, maxX, minZ, maxZ }, count, random) {
  const places = [];
  for (let index = 0; index < count; index++) {
    const recent = places.slice(-60);
    const candidates = Array.from({ length: 12 }, () => {
      const x = minX + ((maxX - minX) * (index + random())) / count;
      const z = minZ + 0.3 + (maxZ - minZ - 0.6) * random();
      return { x, z, room: Math.min(...recent.map((other) => (other.x - x) ** 2 + (other.z - z) ** 2)) };
    });
    const { x, z } = candidates.reduce((best, candidate) => (candidate.room > best.room ? candidate : best));
    places.push({ x, y: 0, z });
  }
  return places;
}

const person = (position, goal, group) => ({ position, goal, group, radius: 0.2, speed: 1.34 });
const SCENE = { name: 'experiment', description: '', boxes: [], movingObstacles: [], leaveAtGoal: true };

async function run(scene, { walkers, seed, meshRadius = 0.2 }) {
  // Each seed has its own people.
  const agent = walkers.agent && ((index) => walkers.agent(index + 1000 * seed));
  const navMesh = await navMeshFor(scene, meshRadius);
  return { scene, ...(await runScene(scene, { ...walkers, agent, seed, navMesh })) };
}

const FILLED_LENGTH = 80;
const MEASURED_LENGTH = 10;
const STEADY = { from: 10, to: 24 };
const SAMPLES_A_SECOND = 10;
/** Speed is the displacement over 0.4 s each way. */
const HALF_SPAN = 4;

/** Density and speed in the middle of the corridor, after the start has settled and before the ends are felt. */
function measureMiddle(tracks, width) {
  const speeds = [];
  for (const { x, z, group } of tracks) {
    const last = Math.min(STEADY.to * SAMPLES_A_SECOND, x.length - HALF_SPAN);
    for (let sample = STEADY.from * SAMPLES_A_SECOND; sample < last; sample++) {
      if (Math.abs(x[sample]) > MEASURED_LENGTH / 2) continue;
      const [dx, dz] = [x, z].map((axis) => axis[sample + HALF_SPAN] - axis[sample - HALF_SPAN]);
      const perSecond = SAMPLES_A_SECOND / (2 * HALF_SPAN);
      speeds.push({ speed: Math.hypot(dx, dz) * perSecond, headway: (group ? -dx : dx) * perSecond });
    }
  }
  return {
    density: speeds.length / ((STEADY.to - STEADY.from) * SAMPLES_A_SECOND * MEASURED_LENGTH * width),
    speed: mean(speeds.map(({ speed }) => speed)) ?? 0,
    headway: mean(speeds.map(({ headway }) => headway)) ?? 0,
  };
}

/** A corridor filled to a density. In two-way flow the directions start mixed. `toTheEnd` runs until all have left. */
export async function corridor({ density, twoWay, width = twoWay ? 3.6 : 1.8, toTheEnd = false, ...setup }) {
  const random = randomNumbers(setup.seed);
  const places = fill(centred(FILLED_LENGTH, width), Math.round(density * FILLED_LENGTH * width), random);
  const agents = places.map((position) => {
    const group = twoWay && random() < 0.5 ? 1 : 0;
    return person(position, { ...position, x: (group ? -1 : 1) * (FILLED_LENGTH / 2 + 8) }, group);
  });
  const floor = centred(FILLED_LENGTH + 20, width);
  const result = await run({ ...SCENE, floor, agents, timeLimit: toTheEnd ? 400 : STEADY.to + 1 }, setup);
  return { ...result, ...measureMiddle(result.tracks, width) };
}

/** A room that empties through a door in a wall 0.3 m thick. The flow is between the 10th and 90th percentile to pass. */
export async function door({ width, count = Math.round(60 + 50 * width), ...setup }) {
  const roomWidth = Math.max(6, width + 5);
  const depth = count / (2 * roomWidth);
  const room = { ...centred(0, roomWidth), minX: -depth - 1, maxX: -1 };
  const agents = fill(room, count, randomNumbers(setup.seed)).map((place) => person(place, { x: 8, y: 0, z: 0 }, 0));
  const wall = centred(0.3, roomWidth);
  const boxes = [
    { ...wall, maxZ: -width / 2 },
    { ...wall, minZ: width / 2 },
  ];
  const floor = { ...room, minX: room.minX - 1, maxX: 10 };
  const result = await run({ ...SCENE, floor, boxes, agents, timeLimit: 120 }, setup);
  const times = result.tracks.map(({ time, x }) => time[x.findIndex((value) => value > 0)] ?? Infinity);
  times.sort((a, b) => a - b);
  const [first, last] = [0.1, 0.9].map((part) => Math.round(part * count));
  return { ...result, flow: Number.isFinite(times[last]) ? (last - first) / (times[last] - times[first]) : 0 };
}
