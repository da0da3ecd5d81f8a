// The levels and crowds that are timed. Each is { geometry, people: [{ position, goal }] }.

export function seeded(state) {
  return () => (state = (state * 48271) % 0x7fffffff) / 0x7fffffff;
}

const at = (x, z) => ({ x, y: 0, z });

/** A square floor with solid blocks [x0, z0, x1, z1] on it, wound as Recast reads it. */
function geometryOf(half, blocks) {
  const quad = (a, b, c, d) => [a, b, c, a, c, d].flat();
  const ring = ([x0, z0, x1, z1], y) => [
    [x0, y, z0],
    [x0, y, z1],
    [x1, y, z1],
    [x1, y, z0],
  ];
  const sides = (block) =>
    ring(block, 0).flatMap((foot, k) =>
      quad(foot, ring(block, 0)[(k + 1) % 4], ring(block, 1.5)[(k + 1) % 4], ring(block, 1.5)[k]),
    );
  const positions = [
    ...quad(...ring([-half, -half, half, half], 0)),
    ...blocks.flatMap((block) => [...quad(...ring(block, 1.5)), ...sides(block)]),
  ];
  return {
    positions: Float32Array.from(positions),
    indices: Uint32Array.from({ length: positions.length / 3 }, (_, k) => k),
  };
}

function lattice(half, gap, shake, random) {
  const across = Math.floor((2 * half) / gap);
  const place = (index) => (index + 0.5) * gap - half + shake * (2 * random() - 1);
  return Array.from({ length: across * across }, (_, k) => at(place(k % across), place(Math.floor(k / across))));
}

const shuffled = (list, random) =>
  list
    .map((item) => [random(), item])
    .sort((a, b) => a[0] - b[0])
    .map(([, item]) => item);

function scatter(half, count, blocks, gap, random) {
  const isClear = ({ x, z }) =>
    !blocks.some(([x0, z0, x1, z1]) => x > x0 - 0.5 && x < x1 + 0.5 && z > z0 - 0.5 && z < z1 + 0.5);
  const spots = () => shuffled(lattice(half, gap, (gap - 0.6) / 2, random).filter(isClear), random).slice(0, count);
  const goals = spots();
  return spots().map((position, k) => ({ position, goal: goals[k % goals.length] }));
}

/** People at 0.3 per m² with random goals, in the open or among trees 1 m wide and 8 m apart. */
export function park(count, { trees = true } = {}) {
  const random = seeded(11);
  const half = Math.sqrt(count / 0.3) / 2;
  const blocks = trees ? lattice(half, 8, 2, random).map(({ x, z }) => [x - 0.5, z - 0.5, x + 0.5, z + 0.5]) : [];
  return { geometry: geometryOf(half + 3, blocks), people: scatter(half, count, blocks, 1.65, random) };
}

/** People at 4 per m², all pressing toward the far side. */
export function crush(count) {
  const across = Math.ceil(Math.sqrt(count));
  const place = (k) =>
    at(
      0.465 * (Math.floor(k / across) - across / 2),
      0.537 * ((k % across) + (Math.floor(k / across) % 2) / 2 - across / 2),
    );
  const people = Array.from({ length: count }, (_, k) => ({ position: place(k), goal: at(0.5 * across, place(k).z) }));
  const wall = 0.2325 * across + 0.3;
  return {
    geometry: geometryOf(across, [
      [wall, -across, wall + 1, -3],
      [wall, 3, wall + 1, across],
    ]),
    people,
  };
}

/** 250 by 250 m of houses, 14 m wide with streets of 11 m, and a wall down the middle with five gates. */
export function town(count) {
  const random = seeded(5);
  const houses = lattice(125, 25, 0, random).map(({ x, z }) => [x - 7, z - 7, x + 7, z + 7]);
  const wall = [-150, -100, -50, 0, 50, 100].map((z) => [-0.5, Math.max(z + 4, -125), 0.5, Math.min(z + 46, 125)]);
  const blocks = [...houses, ...wall];
  const gate = { position: { x: 0, y: 1, z: 0 }, size: { x: 1, y: 2, z: 9 } };
  return { geometry: geometryOf(125, blocks), people: scatter(124, count, blocks, 1.6, random), gate };
}
