// A walled yard with three gates, in a field with boulders.
import type { Point } from 'bitecs-crowd';
import { Kit, shaded } from '../kit.js';

export const FIELD_HALF = 30;
export const YARD = { width: 26, depth: 20 };
export const PLAYER_START = { x: 0, y: 0, z: -3 };
export const POSTS: Point[] = Array.from({ length: 10 }, (_, k) => ({
  x: (k % 5) - 2,
  y: 0,
  z: -6 - Math.floor(k / 5),
}));
export const LAIRS: Point[] = [
  { x: -26, y: 0, z: 8 },
  { x: 3, y: 0, z: 25 },
  { x: 26, y: 0, z: -6 },
];

const STONE = '#b3a894';
const GATE = 3.2;
/** Low enough to see over. */
const WALL_HEIGHT = 1.3;
const THICKNESS = 0.7;
/** Each one's x, z and radius. */
const BOULDERS = [
  [-19, 3, 1.4],
  [-17, -9, 1],
  [-6, 17, 1.2],
  [8, 16, 1.6],
  [19, 4, 1.1],
  [20, -12, 1.5],
  [-3, -17, 1.1],
];

/** Along the x axis, with merlons. */
function wall(kit: Kit, from: number, to: number): void {
  kit.box([(from + to) / 2, 0, 0], [to - from, WALL_HEIGHT, THICKNESS], STONE, shaded(STONE, 1.1));
  for (let x = from + 1.2; x < to - 0.8; x += 1.3)
    kit.box([x, WALL_HEIGHT, 0], [0.65, 0.35, THICKNESS], STONE, shaded(STONE, 1.1));
}

function side(kit: Kit, length: number, hasGate: boolean): void {
  const tower = [
    [1.1, 0],
    [1, 2.6],
    [1.3, 2.6],
    [0, 4],
  ] as const;
  kit.lathe([length / 2, 0, 0], tower.slice(0, 2), 8, shaded(STONE, 0.92));
  kit.lathe([length / 2, 0, 0], tower.slice(2), 8, '#b5704f');
  if (!hasGate) return wall(kit, -length / 2, length / 2);
  wall(kit, -length / 2, -GATE / 2);
  wall(kit, GATE / 2, length / 2);
  for (const hand of [-1, 1]) kit.box([hand * (GATE / 2 + 0.4), 0, 0], [0.9, 2.1, 1], shaded(STONE, 0.92));
}

export function buildFort(): Kit {
  const kit = new Kit();
  const { width, depth } = YARD;
  kit.at([0, 0, depth / 2], 0, () => side(kit, width, true));
  kit.at([0, 0, -depth / 2], Math.PI, () => side(kit, width, false));
  kit.at([width / 2, 0, 0], Math.PI / 2, () => side(kit, depth, true));
  kit.at([-width / 2, 0, 0], -Math.PI / 2, () => side(kit, depth, true));
  for (const [x, z, radius] of BOULDERS) {
    const profile = [
      [radius, 0],
      [0.9 * radius, 0.8 * radius],
      [0, 1.7 * radius],
    ] as const;
    kit.at([x, 0, z], x, () => kit.lathe([0, 0, 0], profile, 6, '#8f8d86'));
  }
  return kit;
}
