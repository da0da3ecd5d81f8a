import { type Kit, type Paint, shaded } from '../kit.js';
import { DARK_STONE, type Site, STONE, TIMBER } from './site.js';

const PLASTER = ['#f4e6c8', '#f0d199', '#e9b48c', '#f6efe0', '#dfa58d', '#c5d3bc', '#b9cdd6', '#f1dca8'];
const TILES = ['#c05a3a', '#b04a34', '#cf7446', '#a5533c', '#c9663f', '#5f7083'];
const SHUTTERS = ['#3f7a6a', '#456c99', '#9a4036', '#6b4630', '#6f8a45'];
const FLOWERS = ['#e0475b', '#f2b134', '#e77fb0'];
const GLASS = '#38495e';
const STOREY = 2.7;
const HOUSE_WIDTH = 6;

interface Style {
  storeys: number;
  plaster: Paint;
  shutters: Paint;
  timbered: boolean;
}

function windowAt({ scenery, random }: Site, x: number, y: number, style: Style): void {
  if (!style.timbered) scenery.panel([x, y, 0.02], 1.6, 1.2, style.shutters);
  scenery.panel([x, y - 0.08, 0.04], 0.94, 1.36, style.timbered ? TIMBER : '#faf5e8');
  const glass = random.chance(0.12) ? '#ffd58a' : GLASS;
  for (const side of [-1, 1]) scenery.panel([x + side * 0.2, y, 0.06], 0.34, 1.2, glass);
  if (random.chance(0.2)) scenery.box([x, y - 0.25, 0.14], [1, 0.28, 0.28], '#4f7a3a', random.pick(FLOWERS));
}

function doorAt(site: Site, x: number, style: Style): void {
  site.scenery.panel([x, 0, 0.07], 1.5, 2.35, STONE);
  site.scenery.panel([x, 0, 0.09], 1.1, 2.15, style.shutters);
  site.scenery.box([x, 2.35, 0.25], [1.8, 0.12, 0.5], TIMBER);
  site.sight([x, 0, 0.8]);
}

/** Decorates a wall that lies in the plane z = 0 and faces +z. */
function facade(site: Site, width: number, style: Style, hasDoor: boolean): void {
  const bays = Math.floor(width / 1.95);
  const bay = width / bays;
  const door = hasDoor ? Math.floor(site.random.between(0, bays)) : -1;
  site.scenery.panel([0, 0, 0.05], width + 0.1, 0.6, DARK_STONE);
  for (let storey = 0; storey < style.storeys; storey++) {
    for (let index = 0; index < bays; index++) {
      const x = (index + 0.5) * bay - width / 2;
      if (storey === 0 && index === door) doorAt(site, x, style);
      else windowAt(site, x, storey * STOREY + 0.95, style);
    }
    if (storey > 0)
      site.scenery.panel(
        [0, storey * STOREY - 0.1, 0.03],
        width,
        0.2,
        style.timbered ? TIMBER : shaded(style.plaster, 0.88),
      );
  }
  if (!style.timbered) return;
  for (let post = 0; post <= bays; post++) {
    const x = (post / bays - 0.5) * (width - 0.2);
    site.scenery.panel([x, STOREY, 0.03], 0.2, (style.storeys - 1) * STOREY, TIMBER);
  }
}

/** Its ridge runs along z. The tiles lie in overlapping courses. */
function gableRoof(kit: Kit, span: number, length: number, rise: number, plaster: Paint, tiles: Paint): void {
  const courses = 5;
  const eaves = 0.4;
  kit.extrude(
    [
      [-span / 2, 0],
      [span / 2, 0],
      [0, rise],
    ],
    -length / 2,
    length / 2,
    plaster,
  );
  for (const side of [-1, 1]) {
    const onSlope = (course: number, lift: number): [number, number] => {
      const out = ((span / 2 + eaves) * course) / courses;
      return [side * out, rise * (1 - out / (span / 2)) + lift];
    };
    for (let course = 0; course < courses; course++) {
      const outline = [onSlope(course, 0), onSlope(course, 0.14), onSlope(course + 1, 0.26), onSlope(course + 1, 0)];
      kit.extrude(
        outline,
        -length / 2 - 0.3,
        length / 2 + 0.3,
        shaded(tiles, course % 2 ? 0.94 : 1),
        shaded(tiles, 0.7),
      );
    }
  }
  for (const turn of [0, Math.PI])
    kit.at([0, 0, 0], turn, () => kit.panel([0, rise * 0.2, length / 2 + 0.03], 0.6, 0.8, GLASS));
}

/** Faces +z. `openSides` are those, -1 or 1 along x, that have no neighbour. */
function house(site: Site, width: number, depth: number, openSides: readonly number[]): void {
  const { scenery, random } = site;
  const style: Style = {
    storeys: random.chance(0.4) ? 3 : 2,
    plaster: random.pick(PLASTER),
    shutters: random.pick(SHUTTERS),
    timbered: random.chance(0.4),
  };
  const height = style.storeys * STOREY + random.between(0, 0.5);
  scenery.box([0, 0, 0], [width, height, depth], style.plaster);
  site.at([0, 0, depth / 2], 0, () => facade(site, width, style, true));
  for (const side of openSides) {
    site.at([(side * width) / 2, 0, 0], (side * Math.PI) / 2, () => facade(site, depth, style, random.chance(0.5)));
  }

  const gableToStreet = random.chance(0.6);
  const [span, length] = gableToStreet ? [width, depth] : [depth, width];
  const rise = random.between(2.4, 3.3);
  scenery.at([0, height, 0], gableToStreet ? 0 : Math.PI / 2, () => {
    gableRoof(scenery, span, length, rise, style.plaster, random.pick(TILES));
    scenery.box([span / 5, 0, random.between(-1.5, 1.5)], [0.7, rise + 0.5, 0.7], '#b98a6c', '#4a3b35');
  });
}

/** Two rows of houses, back to back, filling a rectangle about the origin. */
export function houseBlock(site: Site, width: number, depth: number): void {
  site.block([0, 0, 0], width, depth);
  const alongX = width === depth ? site.random.chance(0.5) : width > depth;
  const [length, across] = alongX ? [width, depth] : [depth, width];
  const count = Math.round(length / HOUSE_WIDTH);
  for (const row of [0, Math.PI]) {
    site.at([0, 0, 0], row + (alongX ? 0 : Math.PI / 2), () => {
      for (let index = 0; index < count; index++) {
        const openSides = [...(index === 0 ? [-1] : []), ...(index === count - 1 ? [1] : [])];
        const x = ((index + 0.5) / count - 0.5) * length;
        site.at([x, 0, across / 4], 0, () => house(site, length / count, across / 2, openSides));
      }
    });
  }
}
