// Kinds of place, each of which makes another layout, crowd and angle from every seed. Metres and seconds.
// A place has `size` (half the floor), `walls` (boxes as [x0, z0, x1, z1]) and `walkers`, and what is asked of them:
// `slack`, the seconds that the mean walker may lose, and `turning`, the degrees that it may turn.

/** People a second through each metre of the narrowest place, with traffic both ways. */
const FLOW = 1.2;
/** The part of a free walk that may be lost on top of the wait there. */
const EASY = 0.15;
const WALK = 1.3;

function diceFor(seed) {
  let state = Math.imul(seed + 0x51ed27, 0x9e3779b1);
  return (low, high) => {
    state = (state + 0x6d2b79f5) | 0;
    const mixed = Math.imul(state ^ (state >>> 15), state | 1);
    return low + ((high - low) * (Math.imul(mixed ^ (mixed >>> 13), 0x2c1b3c6d) >>> 0)) / 2 ** 32;
  };
}

const times = (count, make) => Array.from({ length: Math.round(count) }, (_, k) => make(k));
const spin = ([x, z], angle) => [x * Math.cos(angle) - z * Math.sin(angle), x * Math.sin(angle) + z * Math.cos(angle)];
const quarter = Math.PI / 2;

/** Rows of people along +x from `front`, `width` across. */
function ranks(roll, count, front, width, gap) {
  const abreast = Math.max(Math.floor(width / gap), 1);
  const shake = () => roll(-0.12, 0.12) * gap;
  return times(count, (k) => [
    front + Math.floor(k / abreast) * gap + shake(),
    ((k % abreast) - (abreast - 1) / 2) * gap + shake(),
  ]);
}

/** A crowd in the arm of a crossroads that lies at one angle, bound for the end of the arm at another. */
function stream(roll, { count, front, width, gap = 0.9, reach, spread = width - 1 }, from, to) {
  return ranks(roll, count, front, width - 0.2, gap).map((start) => ({
    start: spin(start, from),
    goal: spin([reach, roll(-spread, spread) / 2], to),
    speed: roll(1.1, 1.5),
  }));
}

const waitAt = (count, width, walk) => EASY * walk + count / width / FLOW / 2;

/** `open` lists the quarter turns at which streets leave the middle, and `trips` pairs of them. */
function streets(roll, widths, open, trips) {
  const [width, end] = [roll(...widths), 20];
  const w = width / 2;
  const corners = [1, -1].flatMap((x) => [1, -1].map((z) => [x * w, z * w, x * end, z * end]));
  const shut = [0, 1, 2, 3].filter((arm) => !open.includes(arm));
  const plugs = shut.map((arm) => [...spin([w, -w], arm * quarter), ...spin([end, w], arm * quarter)]);
  const count = width * roll(5, 10);
  const walkers = trips.flatMap(([from, to]) =>
    stream(roll, { count, front: w + roll(3, 4.5), width, reach: end - 2 }, from * quarter, to * quarter),
  );
  return {
    size: [end, end],
    walls: [...corners, ...plugs],
    walkers,
    slack: waitAt(walkers.length, width, 22),
    turning: 450,
  };
}

const wallWithGap = (depth, width, end) =>
  [1, -1].map((side) => [-depth / 2, (side * width) / 2, depth / 2, side * end]);

function gap(roll, { depth, width, count, front, across, spacing, sides = [0, 2] }) {
  const walkers = sides.flatMap((side) =>
    stream(
      roll,
      { count, front, width: across, gap: spacing, reach: 20, spread: 0.6 * across },
      side * quarter,
      (side + 2) * quarter,
    ),
  );
  return {
    size: [24, 13],
    walls: wallWithGap(depth, width, 13),
    walkers,
    slack: waitAt(walkers.length, width, 22),
    turning: 450,
  };
}

function ring(count, radius) {
  return times(count, (k) => ({
    start: spin([radius, 0], (4 * quarter * k) / count),
    goal: spin([-radius, 0], (4 * quarter * k) / count),
  }));
}

/** A loose block that marches straight through the middle. */
const march = (roll, count, width, angle) =>
  ranks(roll, count, 12, width, 1.5).map(([x, z]) => ({ start: spin([x, z], angle), goal: spin([x - 32, z], angle) }));

function offices(roll) {
  const [door, hall, each] = [roll(1.05, 1.45), roll(2, 3), roll(10, 14)];
  const rooms = times(8, (k) => ({ x: 8 * (k >> 1) - 12, side: k % 2 ? 1 : -1, offset: roll(-2, 2) }));
  const walls = rooms.flatMap(({ x, side, offset }) => {
    const [near, far] = [(side * hall) / 2, side * (hall / 2 + 0.3)];
    return [
      [x - 4, near, x + offset - door / 2, far],
      [x + offset + door / 2, near, x + 4, far],
      [x + 3.85, near, x + 4.15, side * 9],
    ];
  });
  const walkers = rooms.flatMap(({ x, side }, k) =>
    ranks(roll, each, hall / 2 + 2, 6, 1.2).map(([depth, along]) => {
      const other = rooms[(k + Math.floor(roll(1, 8))) % 8];
      const goal = [other.x + roll(-3, 3), other.side * roll(hall / 2 + 1.5, 8)];
      return { start: [x + along, side * depth], goal, speed: roll(1.1, 1.5) };
    }),
  );
  return { size: [16, 9], walls, walkers, slack: 1.5 * waitAt(2 * each, door, 20), turning: 480 };
}

/** Four groups change corners round four houses. */
function houses(roll) {
  const street = roll(1.8, 2.3);
  const walls = [0, 1, 2, 3].map((k) => [...spin([street, street], k * quarter), ...spin([10, 10], k * quarter)]);
  const walkers = [0, 1, 2, 3].flatMap((k) =>
    ranks(roll, 25, 13.4, 6.6, 1.3).map(([x, z]) => ({
      start: spin([x, z + 16], k * quarter),
      goal: spin([x - 32, z - 16], k * quarter),
    })),
  );
  return { size: [22, 22], walls, walkers, slack: 6.6, turning: 320, stay: true };
}

const KINDS = {
  crossroads: (roll) =>
    streets(
      roll,
      [3, 6],
      [0, 1, 2, 3],
      [
        [0, 2],
        [2, 0],
        [1, 3],
        [3, 1],
      ],
    ),
  turnings: (roll) =>
    streets(
      roll,
      [3, 6],
      [0, 1, 2, 3],
      times(4, (k) => [k, (k + Math.floor(roll(1, 4))) % 4]),
    ),
  fork: (roll) =>
    streets(
      roll,
      [2.5, 5],
      [0, 1, 2],
      roll(0, 1) < 0.5
        ? [
            [0, 1],
            [1, 2],
            [2, 0],
          ]
        : [
            [1, 0],
            [2, 1],
            [0, 2],
          ],
    ),
  bend: (roll) =>
    streets(
      roll,
      [2, 5],
      [0, 1],
      [
        [0, 1],
        [1, 0],
      ],
    ),
  alley: (roll) =>
    streets(
      roll,
      [1.6, 4],
      [0, 2],
      [
        [0, 2],
        [2, 0],
      ],
    ),
  street(roll) {
    const walkers = [0, 2].flatMap((side) =>
      ranks(roll, roll(70, 100), 8, 5.2, 1).map(([x, z]) => ({
        start: spin([x, z], side * quarter),
        goal: spin([-30, z], side * quarter),
        speed: roll(1.1, 1.5),
      })),
    );
    return { size: [32, roll(2.8, 3.2)], walls: [], walkers, slack: 3.4, turning: 140 };
  },
  hosts: (roll) =>
    gap(roll, {
      depth: roll(0.5, 8),
      width: roll(3, 6),
      count: roll(120, 230),
      front: 7.5,
      across: roll(14, 22),
      spacing: 0.9,
    }),
  ogres(roll) {
    const place = gap(roll, {
      depth: roll(0.5, 8),
      width: roll(5, 7),
      count: roll(30, 50),
      front: 8,
      across: 20,
      spacing: 2.2,
    });
    for (const walker of place.walkers) if (roll(0, 1) < 0.1) walker.radius = roll(0.6, 0.9);
    return { ...place, slack: 1.5 * place.slack };
  },
  exit(roll) {
    const place = gap(roll, {
      depth: 0.5,
      width: roll(1.1, 2),
      count: roll(70, 110),
      front: 4,
      across: 14,
      spacing: 1,
      sides: [0],
    });
    return { ...place, slack: 0.65 * place.slack, turning: 280 };
  },
  door: (roll) => ({
    ...gap(roll, { depth: 0.5, width: roll(1, 2), count: roll(20, 30), front: 4, across: 6.5, spacing: 1 }),
    turning: 400,
  }),
  tunnel(roll) {
    const depth = roll(3, 10);
    const place = gap(roll, {
      depth,
      width: roll(0.85, 1),
      count: roll(4, 9),
      front: depth / 2 + 3,
      across: 3.5,
      spacing: 1,
    });
    return { ...place, slack: 13, turning: 280 };
  },
  doors(roll) {
    const [width, apart] = [roll(1.1, 1.4), roll(4.5, 6.5)];
    const walls = [
      [-0.25, -10, 0.25, -width / 2],
      [-0.25, width / 2, 0.25, apart - width / 2],
      [-0.25, apart + width / 2, 0.25, 10],
    ];
    const walkers = stream(
      roll,
      { count: roll(80, 110), front: 4.5, width: 10.3, gap: 1, reach: 12, spread: 3 },
      0,
      2 * quarter,
    );
    return { size: [16, 10], walls, walkers, slack: 0.45 * waitAt(walkers.length, width, 18), turning: 400 };
  },
  offices,
  houses,
  pair: (roll) => ({ size: [14, 6], walls: [], walkers: ring(2, roll(9, 11)), slack: 0.5, turning: 20, stay: true }),
  ring: (roll) => ({
    size: [14, 14],
    walls: [],
    walkers: ring(Math.round(roll(14, 26)), 8),
    slack: 3.5,
    turning: 180,
    stay: true,
  }),
  arena: (roll) => ({
    size: [24, 24],
    walls: [],
    walkers: ring(Math.round(roll(110, 140)), 20),
    slack: 13,
    turning: 400,
    stay: true,
  }),
  parade: (roll) => ({
    size: [24, 14],
    walls: [],
    walkers: [0, 2].flatMap((k) => march(roll, 50, 15.1, k * quarter)),
    slack: 0.9,
    turning: 24,
    stay: true,
  }),
  square: (roll) => ({
    size: [30, 30],
    walls: [],
    walkers: [0, 1].flatMap((k) => march(roll, 50, 7.6, k * quarter)),
    slack: 0.9,
    turning: 45,
    stay: true,
  }),
  overtaking(roll) {
    const walkers = times(4, (k) => [
      { start: [-12, 5 * k - 7.5], goal: [-2, 5 * k - 7.5], speed: roll(0.5, 0.9) },
      { start: [-16, 5 * k - 7.5 + roll(-0.1, 0.1) * k], goal: [8, 5 * k - 7.5], speed: 1.5 },
    ]).flat();
    return { size: [18, 10], walls: [], walkers, slack: 0.5, turning: 45 };
  },
  bystanders(roll) {
    const standing = ranks(roll, 49, -2.25, 5.3, 0.75).map((start) => ({ start }));
    const walkers = ranks(roll, 3, -10, 3.7, 1.2).map(([x, z]) => ({ start: [x, z], goal: [10, z] }));
    return { size: [14, 3], walls: [], walkers: [...standing, ...walkers], slack: 8, turning: 200, stay: true };
  },
};

export const KIND_NAMES = Object.keys(KINDS);

/** Walls are lower than a walker, so that no floor is left inside them. */
function trianglesOf({ size: [x, z], walls }, angle) {
  const corner = (point, y) => [spin(point, angle)[0], y, spin(point, angle)[1]];
  const quad = (...corners) => [0, 1, 2, 0, 2, 3].flatMap((k) => corners[k]);
  const outline = ([a, b, c, d]) => {
    const [x0, z0, x1, z1] = [Math.min(a, c), Math.min(b, d), Math.max(a, c), Math.max(b, d)];
    return [
      [x0, z0],
      [x0, z1],
      [x1, z1],
      [x1, z0],
    ];
  };
  const lid = (points, y) => quad(...points.map((point) => corner(point, y)));
  const sides = (points) =>
    points.flatMap((from, k) =>
      quad(corner(from, 0), corner(points[(k + 1) % 4], 0), corner(points[(k + 1) % 4], 1.5), corner(from, 1.5)),
    );
  return [
    ...lid(outline([-x, -z, x, z]), 0),
    ...walls.map(outline).flatMap((points) => [...lid(points, 1.5), ...sides(points)]),
  ];
}

/** The place's triangles, its agents as `addAgent` takes them, and what is asked of them. */
export function makePlace(kind, seed) {
  const roll = diceFor(seed * KIND_NAMES.length + KIND_NAMES.indexOf(kind));
  const { walkers, slack, turning, stay = false, ...layout } = KINDS[kind](roll);
  const angle = roll(0, 4 * quarter);
  const point = (spot) => ({ x: spin(spot, angle)[0], y: 0, z: spin(spot, angle)[1] });
  const agents = walkers.map(({ start, goal, speed = WALK, radius = 0.25 }) => ({
    position: point(start),
    goal: goal && point(goal),
    speed,
    radius,
  }));
  return { positions: trianglesOf(layout, angle), agents, slack, turning, stay };
}
