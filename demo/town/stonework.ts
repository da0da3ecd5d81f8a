// The terraces with their stairs and bridge, the clock tower, and the town wall with its gates.
import { type Kit, rectangle, shaded, type Triple } from '../kit.js';
import { AVENUE_HALF, BRIDGE, GATE_WIDTH, POSTERN, STAIRS, TERRACE, WALL, WALL_THICKNESS } from './plan.js';
import { flag, lamp, plantedTree, stall } from './props.js';
import { DARK_STONE, IRON, PALE_STONE, type Site, STONE } from './site.js';

const SLATE = '#54708c';
const BANNER = '#c23b32';
const WALL_HEIGHT = 6;
export const GATE_HEIGHT = 5;

/** Picks out single blocks on both faces of a wall along x, so that it reads as masonry. */
function masonry({ scenery, random }: Site, length: number, height: number, thickness: number): void {
  const course = 0.55;
  for (const turn of [0, Math.PI]) {
    scenery.at([0, 0, 0], turn, () => {
      for (let row = 0; (row + 1) * course <= height + 0.01; row++) {
        for (let x = 0.6 + (row % 2) * 0.55 - length / 2; x < length / 2 - 0.55; x += 1.1) {
          if (random.chance(0.3))
            scenery.panel(
              [x, row * course + 0.06, thickness / 2 + 0.02],
              1.02,
              course - 0.07,
              shaded(STONE, random.between(0.82, 1.04)),
            );
        }
      }
    });
  }
}

/** The stone over an opening along x, from an elliptical soffit up to `top`. */
function arch(kit: Kit, width: number, springing: number, crown: number, top: number, depth: number): void {
  const stones = 13;
  const onCurve = (index: number, out = 0): [number, number] => {
    const angle = (Math.PI * index) / stones;
    return [(width / 2 + out) * Math.cos(angle), springing + (crown - springing + out) * Math.sin(angle)];
  };
  for (let index = 0; index < stones; index++) {
    const [from, to] = [onCurve(index), onCurve(index + 1)];
    kit.extrude([from, to, [to[0], top], [from[0], top]], -depth / 2, depth / 2, STONE);
    const voussoir = [onCurve(index, -0.02), onCurve(index + 1, -0.02), onCurve(index + 1, 0.45), onCurve(index, 0.45)];
    kit.extrude(voussoir, -depth / 2 - 0.06, depth / 2 + 0.06, index % 2 ? PALE_STONE : DARK_STONE);
  }
}

/** A low wall from one point to another, which may slope. */
function parapet(site: Site, from: Triple, to: Triple): void {
  const length = Math.hypot(to[0] - from[0], to[2] - from[2]);
  const rise = to[1] - from[1];
  site.at(from, -Math.atan2(to[2] - from[2], to[0] - from[0]), () => {
    const band = (low: number, high: number): [number, number][] => [
      [0, low],
      [length, rise + low],
      [length, rise + high],
      [0, high],
    ];
    site.scenery.extrude(
      [
        [0, 0],
        [length, 0],
        [length, rise + 0.7],
        [0, 0.7],
      ],
      -0.18,
      0.18,
      STONE,
    );
    site.scenery.extrude(band(0.7, 0.85), -0.25, 0.25, PALE_STONE);
    for (const [x, y] of [
      [0, 0],
      [length, rise],
    ])
      site.scenery.box([x, y, 0], [0.62, 1.15, 0.62], STONE, PALE_STONE);
    site.block([length / 2, 0, 0], length + 0.6, 0.6, rise + 1.5);
  });
}

function stairs(site: Site, x: number): void {
  const { width, foot, steps } = STAIRS;
  const { front, height } = TERRACE;
  const tread = (front - foot) / steps;
  for (let step = 0; step < steps; step++) {
    const top = shaded(PALE_STONE, step % 2 ? 0.9 : 0.95);
    site.scenery.box(
      [x, 0, foot + (step + 0.5) * tread],
      [width, ((step + 1) * height) / steps, tread],
      shaded(STONE, 0.92),
      top,
    );
  }
  // People walk a ramp through the middle of the treads.
  const [left, right] = [x - width / 2, x + width / 2];
  const [start, end] = [foot - tread / 2, front - tread / 2];
  site.floor([
    [left, 0, start],
    [right, 0, start],
    [right, height, end],
    [left, height, end],
  ]);
  site.floor(rectangle([x, height, front], width, tread));
  site.block([x, 0, (foot + 3 + front) / 2], width, front - foot - 3, 1);
  for (const edge of [left, right]) parapet(site, [edge, 0, foot], [edge, height, front]);
}

/** `side` is -1 for the western one and 1 for the eastern. */
function terrace(site: Site, side: number): void {
  const { inner, outer, front, back, height } = TERRACE;
  const [width, depth] = [outer - inner, back - front];
  const [x, z] = [(side * (inner + outer)) / 2, (front + back) / 2];
  site.at([x, 0, z], 0, () => {
    site.scenery.box([0, 0, 0], [width, height, depth], STONE, '#d2c0a4');
    masonry(site, width, height, depth);
    site.at([0, 0, 0], Math.PI / 2, () => masonry(site, depth, height, width));
    site.block([0, 0, 0], width, depth);
    site.floor(rectangle([0, height, 0], width, depth));
  });
  stairs(site, side * STAIRS.x);

  const rails = [
    [
      [STAIRS.x - STAIRS.width / 2, front],
      [inner, front],
      [inner, BRIDGE.front],
    ],
    [
      [inner, BRIDGE.back],
      [inner, back],
      [outer, back],
      [outer, front],
      [STAIRS.x + STAIRS.width / 2, front],
    ],
  ];
  for (const rail of rails) {
    const posts = rail.map(([out, north]): Triple => [side * out, height, north]);
    for (let post = 1; post < posts.length; post++) parapet(site, posts[post - 1], posts[post]);
  }
  site.at([side * (outer - 1.4), height, 33], 0, () => plantedTree(site));
  site.at([side * (inner + 0.9), height, BRIDGE.back + 0.9], 0, () => lamp(site));
  for (let north = 35.5; north < 41; north += 1.5) site.sight([side * (inner + 0.9), height, north]);
}

function bridge(site: Site): void {
  const { height } = TERRACE;
  const depth = BRIDGE.back - BRIDGE.front;
  site.at([0, 0, (BRIDGE.front + BRIDGE.back) / 2], 0, () => {
    arch(site.scenery, 2 * AVENUE_HALF, 2, height - 0.5, height, depth + 0.36);
    site.floor(rectangle([0, height, 0], 2 * AVENUE_HALF, depth));
    for (const z of [-depth / 2, depth / 2]) parapet(site, [-AVENUE_HALF, height, z], [AVENUE_HALF, height, z]);
  });
}

function clockTower(site: Site): void {
  const { scenery } = site;
  const [width, height] = [4.6, 12];
  scenery.box([0, 0, 0], [width, height, width], STONE);
  for (const y of [6.6, height]) scenery.box([0, y, 0], [width + 0.5, 0.35, width + 0.5], PALE_STONE);
  scenery.lathe(
    [0, height + 0.35, 0],
    [
      [3.9, 0],
      [1.7, 1.8],
      [0, 6],
    ],
    4,
    SLATE,
  );
  site.at([0, height + 6, 0], 0, () => flag(scenery, BANNER));
  const disc = (radius: number): [number, number][] =>
    Array.from({ length: 16 }, (_, at) => [
      radius * Math.cos((at * Math.PI) / 8),
      9.4 + radius * Math.sin((at * Math.PI) / 8),
    ]);
  for (let face = 0; face < 4; face++) {
    site.at([0, 0, 0], (face * Math.PI) / 2, () => {
      if (face < 2) masonry(site, width, 6.6, width);
      scenery.extrude(disc(1.55), width / 2, width / 2 + 0.08, '#c9992e');
      scenery.extrude(disc(1.35), width / 2, width / 2 + 0.12, '#fbf4e2');
      scenery.panel([0, 9.3, width / 2 + 0.15], 0.14, 1.2, IRON);
      scenery.panel([-0.35, 9.32, width / 2 + 0.15], 0.9, 0.16, IRON);
      scenery.panel([0, 3.8, width / 2 + 0.05], 0.6, 1.6, IRON);
    });
  }
  site.block([0, 0, 0], width, width);
}

export function terraces(site: Site): void {
  for (const side of [-1, 1]) terrace(site, side);
  bridge(site);
  site.at([-13.8, TERRACE.height, 38.8], 0, () => clockTower(site));
  for (const x of [11.2, 14.7]) site.at([x, TERRACE.height, 40.6], Math.PI, () => stall(site));
}

function roundTower(site: Site, radius: number, height: number): void {
  const { scenery } = site;
  scenery.lathe(
    [0, 0, 0],
    [
      [radius, 0],
      [radius * 0.92, height - 1.6],
      [radius * 1.1, height - 1.1],
      [radius * 1.1, height],
    ],
    12,
    STONE,
  );
  scenery.lathe(
    [0, height, 0],
    [
      [radius * 1.3, 0],
      [0, radius * 1.9],
    ],
    12,
    SLATE,
  );
  site.at([0, height + radius * 1.8, 0], 0, () => flag(scenery, BANNER));
  for (let face = 0; face < 4; face++)
    site.at([0, 0, 0], (face * Math.PI) / 2, () => scenery.panel([0, height - 3.6, radius * 0.93], 0.35, 1.3, IRON));
  site.roundBlock([0, 0, 0], radius);
}

/** One side of the wall, along x. Each opening is a middle and a width, in order. */
function rampart(site: Site, openings: readonly (readonly [number, number])[]): void {
  const ends = [-WALL, ...openings.flatMap(([x, width]) => [x - width / 2, x + width / 2]), WALL];
  for (let at = 0; at < ends.length; at += 2) {
    const length = ends[at + 1] - ends[at];
    site.at([ends[at] + length / 2, 0, 0], 0, () => {
      site.scenery.box([0, 0, 0], [length, WALL_HEIGHT, WALL_THICKNESS], STONE);
      masonry(site, length, WALL_HEIGHT, WALL_THICKNESS);
      site.block([0, 0, 0], length, WALL_THICKNESS);
    });
  }
  for (const [x, width] of openings) {
    const crown = width === GATE_WIDTH ? GATE_HEIGHT : 4;
    site.at([x, 0, 0], 0, () => arch(site.scenery, width, 2.4, crown, WALL_HEIGHT, WALL_THICKNESS));
  }
  for (let x = 1 - WALL; x < WALL; x += 2) {
    for (const z of [-0.8, 0.8]) site.scenery.box([x, WALL_HEIGHT, z], [1.1, 0.8, 0.4], STONE, PALE_STONE);
  }
  for (const side of [-1, 1]) site.at([side * (GATE_WIDTH / 2 + 2.5), 0, 0], 0, () => roundTower(site, 2.3, 10));
  site.at([WALL, 0, 0], 0, () => roundTower(site, 3, 10.5));
}

export function townWall(site: Site): void {
  const gate = [0, GATE_WIDTH] as const;
  for (let side = 0; side < 4; side++) {
    const openings =
      side === 0 ? [[-POSTERN.x, POSTERN.width] as const, gate, [POSTERN.x, POSTERN.width] as const] : [gate];
    site.at([0, 0, 0], (side * Math.PI) / 2, () => site.at([0, 0, WALL], 0, () => rampart(site, openings)));
  }
  site.scenery.box([0, WALL_HEIGHT, WALL], [GATE_WIDTH + 2, 3, WALL_THICKNESS + 0.3], STONE);
  site.at([0, 0, WALL], Math.PI, () =>
    site.scenery.panel([0, WALL_HEIGHT + 0.3, WALL_THICKNESS / 2 + 0.2], 1.6, 2.4, BANNER),
  );
}

export function portcullis(kit: Kit): void {
  for (let x = 0.25 - GATE_WIDTH / 2; x < GATE_WIDTH / 2; x += 0.5) kit.box([x, 0, 0], [0.12, GATE_HEIGHT, 0.12], IRON);
  for (let y = 0.5; y < GATE_HEIGHT; y += 0.7) kit.box([0, y, 0], [GATE_WIDTH, 0.12, 0.16], IRON);
}
