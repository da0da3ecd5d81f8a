// Where everything in the town stands.
import { rectangle, ring } from '../kit.js';
import { houseBlock } from './houses.js';
import { AVENUE_HALF, blockSpans, FAIR, pavedHalf, type Span, SQUARE_HALF, TERRACE } from './plan.js';
import { bunting, fir, fountain, lamp, plantedTree, stall, tent, tree } from './props.js';
import { Site } from './site.js';
import { terraces, townWall } from './stonework.js';

const QUARTER_TURN = Math.PI / 2;

function square(site: Site): void {
  fountain(site);
  for (const side of [-1, 1]) {
    for (const z of [-10.7, -7.2, 7.2]) site.at([side * 15, 0, z], -side * QUARTER_TURN, () => stall(site));
    for (const x of [7.2, 10.7]) site.at([side * x, 0, -16], 0, () => stall(site));
    for (const [x, z] of [
      [16.5, -16.5],
      [15, 10.2],
    ])
      site.at([side * x, 0, z], 0, () => plantedTree(site));
  }
  for (const point of ring([0, 0, 0], 10.5, 4)) site.at(point, 0, () => lamp(site));
  for (const turn of [1, 2, 3]) {
    site.at([0, 0, 0], turn * QUARTER_TURN, () => {
      for (const z of [26, 33, 40]) site.at([0, 0, z], 0, () => bunting(site.scenery, 2 * AVENUE_HALF, 5.3));
    });
  }
}

function fair(site: Site): void {
  for (const x of [-19, -10, 10, 19]) site.at([x, 0, FAIR.back - 5], Math.PI, () => tent(site));
  for (const x of [-14.5, -7, 7, 14.5]) site.at([x, 0, FAIR.front + 3], 0, () => stall(site));
  site.at([0, 0, FAIR.back - 4], 0, () => plantedTree(site));
}

function smallMarket(site: Site): void {
  plantedTree(site);
  for (let side = 0; side < 4; side++)
    site.at([0, 0, 0], side * QUARTER_TURN, () => site.at([0, 0, 2.9], 0, () => stall(site)));
}

function block(site: Site, [west, east]: Span, [south, north]: Span): void {
  const [x, z] = [(west + east) / 2, (south + north) / 2];
  const onAxis = Math.abs(x) < SQUARE_HALF;
  const isSquare = onAxis && Math.abs(z) < SQUARE_HALF;
  const isTerrace = onAxis && north === TERRACE.back;
  const isFair = onAxis && south === FAIR.front;
  if (isSquare || isTerrace || isFair) return;
  const isSuburb = Math.max(Math.abs(x), Math.abs(z)) > FAIR.front;
  site.at([x, 0, z], 0, () =>
    isSuburb && site.random.chance(0.25) ? smallMarket(site) : houseBlock(site, east - west, north - south),
  );
}

function countryside({ scenery, random }: Site, half: number): void {
  for (let index = 0; index < 420; index++) {
    const [x, z] = [random.between(-1, 1) * (half + 70), random.between(-1, 1) * (half + 70)];
    const inTown =
      Math.max(Math.abs(x), Math.abs(z)) < half + 4 || (Math.abs(x) < FAIR.half + 4 && z > 0 && z < FAIR.back + 4);
    const grow = random.chance(0.6) ? fir : tree;
    if (!inTown) scenery.at([x, 0, z], random.between(0, 6), () => grow(scenery, random, random.between(1.1, 1.8)));
  }
  for (const [x, , z] of ring([0, 0, 0], half * 1.4 + 190, 18)) {
    const [radius, height] = [random.between(70, 110), random.between(18, 42)];
    scenery.lathe(
      [x, -1, z],
      [
        [radius, 0],
        [radius * 0.55, height * 0.7],
        [radius * 0.2, height],
        [0, height * 1.04],
      ],
      9,
      '#7fa55a',
    );
  }
}

export function layOutTown(suburbs: number): Site {
  const site = new Site();
  const half = pavedHalf(suburbs);
  site.floor(rectangle([0, 0, 0], 2 * half, 2 * half));
  site.floor(rectangle([0, 0, (FAIR.front + FAIR.back) / 2], 2 * FAIR.half, FAIR.back - FAIR.front));
  square(site);
  terraces(site);
  townWall(site);
  fair(site);
  const spans = blockSpans(suburbs);
  for (const across of spans) for (const along of spans) block(site, across, along);
  countryside(site, half);
  return site;
}
