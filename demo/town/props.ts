// The small things in the streets. Each stands at the origin and faces +z.
import { type Kit, type Paint, ring, shaded, type Triple } from '../kit.js';
import type { Random } from '../random.js';
import { DARK_STONE, IRON, PALE_STONE, type Site, STONE, TIMBER } from './site.js';

const LEAVES = ['#6da544', '#5b9640', '#86b34a', '#4f8a45', '#6da544', '#d9a23a'];
const CLOTH = ['#cf4436', '#2f7fb5', '#e5a02d', '#3e9468', '#8d55a3'];
const PRODUCE = ['#e04a32', '#f0962c', '#8fba3e', '#f2d04a', '#8a4a8f', '#d9b27c'];
const CANVAS = '#faf1dc';
const WOOD = '#a9794c';
const WATER = '#58b7d4';

function clump(kit: Kit, centre: Triple, radius: number, paint: Paint): void {
  const profile = [
    [0.45, -0.75],
    [0.95, -0.3],
    [0.92, 0.3],
    [0.5, 0.78],
    [0, 0.9],
  ];
  kit.lathe(
    centre,
    profile.map(([out, up]) => [out * radius, up * radius]),
    7,
    paint,
  );
}

export function tree(kit: Kit, random: Random, size = 1): void {
  const leaves = random.pick(LEAVES);
  kit.lathe(
    [0, 0, 0],
    [
      [0.28 * size, 0],
      [0.15 * size, 3.2 * size],
    ],
    6,
    TIMBER,
  );
  clump(kit, [0, 4.4 * size, 0], 1.65 * size, leaves);
  for (const [x, , z] of ring([0, 0, 0], 1.1 * size, 3)) {
    clump(
      kit,
      [x, random.between(3.2, 3.9) * size, z],
      random.between(1, 1.3) * size,
      shaded(leaves, random.between(0.85, 1.05)),
    );
  }
}

export function fir(kit: Kit, random: Random, size: number): void {
  const needles = shaded('#3f7a4c', random.between(0.85, 1.15));
  kit.lathe(
    [0, 0, 0],
    [
      [0.25 * size, 0],
      [0.2 * size, 1.4 * size],
    ],
    4,
    TIMBER,
  );
  for (let tier = 0; tier < 3; tier++) {
    kit.lathe(
      [0, (1.2 + 1.4 * tier) * size, 0],
      [
        [(2 - 0.5 * tier) * size, 0],
        [0, 2.8 * size],
      ],
      6,
      needles,
    );
  }
}

export function plantedTree(site: Site): void {
  site.scenery.lathe(
    [0, 0, 0],
    [
      [0.95, 0],
      [0.95, 0.4],
    ],
    8,
    STONE,
  );
  site.scenery.lathe(
    [0, 0.4, 0],
    [
      [0.75, 0],
      [0.5, 0.1],
    ],
    8,
    '#5f8f3e',
  );
  site.at([0, 0, 0], site.random.between(0, 6), () => tree(site.scenery, site.random, site.random.between(0.95, 1.15)));
  site.roundBlock([0, 0, 0], 1.01);
}

export function lamp(site: Site): void {
  site.scenery.lathe(
    [0, 0, 0],
    [
      [0.16, 0],
      [0.06, 0.6],
      [0.05, 3],
    ],
    6,
    IRON,
  );
  site.scenery.lathe(
    [0, 3, 0],
    [
      [0.14, 0],
      [0.25, 0.45],
    ],
    4,
    '#ffe2a0',
  );
  site.scenery.lathe(
    [0, 3.45, 0],
    [
      [0.34, 0],
      [0, 0.28],
    ],
    4,
    IRON,
  );
  site.roundBlock([0, 0, 0], 0.16);
}

export function stall(site: Site): void {
  const { scenery, random } = site;
  const cloth = random.pick(CLOTH);
  const stripes = 7;
  const width = 3.4;
  scenery.box([0, 0, 0.35], [3, 0.85, 1.1], WOOD, shaded(WOOD, 1.15));
  for (const x of [-1.05, -0.35, 0.35, 1.05])
    scenery.lathe(
      [x, 0.85, 0.5],
      [
        [0.32, 0],
        [0.28, 0.16],
        [0, 0.3],
      ],
      6,
      random.pick(PRODUCE),
    );
  for (const x of [-1.5, 1.5]) {
    for (const z of [-0.9, 0.85]) scenery.box([x, 0, z], [0.1, 2.35, 0.1], TIMBER);
    scenery.lathe(
      [x * 0.6, 0, -0.6],
      [
        [0.26, 0],
        [0.33, 0.4],
        [0.26, 0.8],
      ],
      8,
      shaded(WOOD, 0.8),
    );
  }
  scenery.at([0, 0, 0], Math.PI / 2, () => {
    for (let stripe = 0; stripe < stripes; stripe++) {
      const from = (stripe / stripes - 0.5) * width;
      scenery.extrude(
        [
          [-1.25, 2.1],
          [-1.25, 2.35],
          [0, 2.95],
          [1.15, 2.35],
          [1.15, 2.1],
        ],
        from,
        from + width / stripes,
        stripe % 2 ? CANVAS : cloth,
      );
    }
  });
  site.block([0, 0, 0], 3.1, 1.9);
  for (const x of [-1, 0, 1]) site.sight([x, 0, 1.5]);
}

export function tent(site: Site): void {
  const cloth = site.random.pick(CLOTH);
  const [foot, eaves] = [ring([0, 0, 0], 2.8, 12), ring([0, 2.3, 0], 2.6, 12)];
  foot.forEach((corner, side) => {
    const next = (side + 1) % foot.length;
    const paint = side % 2 ? CANVAS : cloth;
    site.scenery.face([corner, foot[next], eaves[next], eaves[side]], [0, 1, 0], paint);
    site.scenery.face([eaves[side], eaves[next], [0, 4.6, 0]], [0, 1, 0], paint);
  });
  site.scenery.panel([0, 0, 2.72], 1.1, 1.9, '#4a3328');
  site.at([0, 4.5, 0], 0, () => flag(site.scenery, cloth));
  site.roundBlock([0, 0, 0], 2.8);
  for (const x of [-0.9, 0, 0.9]) site.sight([x, 0, 3.5]);
}

export function flag(kit: Kit, paint: Paint): void {
  kit.box([0, 0, 0], [0.07, 1.7, 0.07], IRON);
  kit.extrude(
    [
      [0, 1],
      [1.5, 1.3],
      [0, 1.7],
    ],
    -0.02,
    0.02,
    paint,
  );
}

/** A sagging line of pennants along x. */
export function bunting(kit: Kit, length: number, height: number): void {
  const count = Math.round(length / 0.55);
  const onLine = (index: number, drop = 0): [number, number] => {
    const along = index / count - 0.5;
    return [along * length, height + 3 * along * along - 0.75 - drop];
  };
  for (let index = 0; index < count; index++) {
    kit.extrude([onLine(index), onLine(index + 1), onLine(index + 0.5, 0.5)], -0.01, 0.01, CLOTH[index % CLOTH.length]);
  }
}

/** Water that leaves a bowl's rim, along x, and falls in an arc. */
function spout(kit: Kit, radius: number, height: number, reach: number, fall: number): void {
  const at = (time: number, thickness: number): [number, number] => [
    radius + reach * time + thickness,
    height - fall * time * time + thickness,
  ];
  for (let step = 0; step < 5; step++) {
    const [from, to] = [step / 5, (step + 1) / 5];
    kit.extrude([at(from, 0), at(to, 0), at(to, 0.06), at(from, 0.06)], -0.05, 0.05, '#d5f1fb');
  }
}

export function fountain(site: Site): void {
  const { scenery } = site;
  const [outer, inner] = [ring([0, 0, 0], 4.2, 12), ring([0, 0, 0], 3.7, 12)];
  outer.forEach((corner, side) => {
    const next = (side + 1) % outer.length;
    const foot = [corner, outer[next], inner[next], inner[side]];
    scenery.loft(
      foot,
      foot.map(([x, , z]) => [x, 0.7, z]),
      STONE,
      PALE_STONE,
    );
  });
  scenery.lathe(
    [0, 0, 0],
    [
      [3.8, 0],
      [3.8, 0.5],
    ],
    12,
    WATER,
  );
  scenery.lathe(
    [0, 0.5, 0],
    [
      [1, 0],
      [0.9, 0.35],
      [0.45, 0.6],
      [0.4, 1.3],
    ],
    8,
    DARK_STONE,
  );
  for (const [height, radius, fall] of [
    [1.8, 1.8, 1.8],
    [3.3, 0.85, 1.5],
  ]) {
    scenery.lathe(
      [0, height, 0],
      [
        [0.35, 0],
        [radius * 0.9, 0.3],
        [radius, 0.5],
      ],
      12,
      PALE_STONE,
    );
    scenery.lathe(
      [0, height + 0.5, 0],
      [
        [radius - 0.15, 0],
        [radius - 0.15, 0.02],
      ],
      12,
      WATER,
    );
    for (let index = 0; index < 8; index++) {
      scenery.at([0, 0, 0], (index * Math.PI) / 4, () =>
        spout(scenery, radius - 0.1, height + 0.5, radius * 0.55, fall),
      );
    }
  }
  scenery.lathe(
    [0, 2.3, 0],
    [
      [0.35, 0],
      [0.2, 1],
      [0.16, 2],
    ],
    8,
    STONE,
  );
  clump(scenery, [0, 4.5, 0], 0.33, '#e9b93c');
  site.roundBlock([0, 0, 0], 4.2);
  for (const point of ring([0, 0, 0], 4.8, 22)) site.sight(point);
}

export function crate(kit: Kit, size: number): void {
  const batten = size / 8;
  const edge = (size - batten) / 2;
  kit.box([0, 0, 0], [size - batten / 2, size - batten / 4, size - batten / 2], '#c8975a');
  for (let side = 0; side < 4; side++) {
    kit.at([0, 0, 0], (side * Math.PI) / 2, () => {
      kit.box([edge, 0, edge], [batten, size, batten], '#8c6238');
      for (const y of [0, size - batten]) kit.box([0, y, edge], [size - 2 * batten, batten, batten], '#8c6238');
      kit.extrude(
        [
          [-edge, batten],
          [batten - edge, batten],
          [edge, size - batten],
          [edge - batten, size - batten],
        ],
        edge,
        size / 2 - 0.01,
        '#9c7043',
      );
    });
  }
}
