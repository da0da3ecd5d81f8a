// The town's measurements in metres. The fountain is at the origin, and north is +z.

export const SQUARE_HALF = 24;
export const AVENUE_HALF = 5;
/** From the fountain to the middle of the town wall. */
export const WALL = 51;
export const WALL_THICKNESS = 2;
export const GATE_WIDTH = 6;
/** The small gates either side of the north gate, which stay open. */
export const POSTERN = { x: 20.5, width: 3.6 };
export const TERRACE = { inner: AVENUE_HALF, outer: 17, front: 25, back: 42, height: 4.4 };
export const STAIRS = { x: 11.5, width: 7, foot: 16, steps: 24 };
export const BRIDGE = { front: 27, back: 33 };
/** The green outside the north gate. */
export const FAIR = { half: 24, front: 60, back: 78 };

/** Coarser than the default, since the town has no narrow gaps and is baked on every visit. */
export const CELL_SIZE = 0.15;

const BLOCK = 18;
const STREET = 8;
const SUBURB_START = 60;

export type Span = readonly [number, number];

/** Where blocks of houses lie along either axis, between the streets. */
export function blockSpans(suburbs: number): Span[] {
  const outer = Array.from({ length: suburbs }, (_, index): Span => {
    const start = SUBURB_START + index * (BLOCK + STREET);
    return [start, start + BLOCK];
  });
  const half: Span[] = [[AVENUE_HALF, 17], [SQUARE_HALF, 42], ...outer];
  return [...half.map(([from, to]): Span => [-to, -from]), ...half];
}

/** From the fountain to the edge of the paving. */
export const pavedHalf = (suburbs: number): number => SUBURB_START + suburbs * (BLOCK + STREET);

/** The rings of streets outside the wall that give a crowd about three square metres a head. */
export const suburbsFor = (people: number): number =>
  [1500, 6000, 10_000, 15_000].filter((most) => people > most).length;
