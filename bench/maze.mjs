// A winding level, as rows of cells a metre wide: '.' is floor.

export function seededRandom(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    const mixed = Math.imul(state ^ (state >>> 15), state | 1);
    return (Math.imul(mixed ^ (mixed >>> 13), 0x2c1b3c6d) >>> 0) / 2 ** 32;
  };
}

const STEPS = [
  [1, 0],
  [-1, 0],
  [0, 1],
  [0, -1],
];

/** `side` by `side` rooms of `width` cells. One way joins any two, and the part `loops` of the other walls has a door too. */
export function mazeRows({ side, width, loops = 0, seed = 1 }) {
  const random = seededRandom(seed);
  const pitch = width + 1;
  const cells = Array.from({ length: side * pitch }, (_, z) =>
    Array.from({ length: side * pitch }, (_, x) => (x % pitch < width && z % pitch < width ? '.' : '#')),
  );
  const isRoom = ([x, z]) => Math.min(x, z) >= 0 && Math.max(x, z) < side;
  function join([x, z], [toX, toZ], from, to) {
    const [wallX, wallZ] = [Math.min(x, toX) * pitch, Math.min(z, toZ) * pitch];
    for (let k = from; k < to; k++) cells[wallZ + (x === toX ? width : k)][wallX + (x === toX ? k : width)] = '.';
  }

  const seen = new Set(['0,0']);
  for (const trail = [[0, 0]]; trail.length > 0; ) {
    const room = trail.at(-1);
    const beside = STEPS.map(([x, z]) => [room[0] + x, room[1] + z]).filter(isRoom);
    const unseen = beside.filter((other) => !seen.has(other.join()));
    if (unseen.length === 0) {
      const door = Math.floor(random() * (width - 1));
      if (random() < loops) join(room, beside[Math.floor(random() * beside.length)], door, door + 2);
      trail.pop();
      continue;
    }
    const next = unseen[Math.floor(random() * unseen.length)];
    join(room, next, 0, width);
    seen.add(next.join());
    trail.push(next);
  }
  return cells.map((row) => row.join(''));
}

export const trianglesOfRows = (rows) =>
  rows.flatMap((row, z) =>
    [...row.matchAll(/\.+/g)].flatMap(({ index: x, 0: { length } }) => [
      x,
      0,
      z,
      x,
      0,
      z + 1,
      x + length,
      0,
      z + 1,
      x,
      0,
      z,
      x + length,
      0,
      z + 1,
      x + length,
      0,
      z,
    ]),
  );
