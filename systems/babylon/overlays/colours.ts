/** Red, green, blue and opacity, each from 0 to 1. */
export type Colour = readonly [number, number, number, number];

export const withOpacity = ([red, green, blue]: Colour, opacity: number): Colour => [red, green, blue, opacity];

export const COLOURS = {
  navMesh: [0.1, 0.65, 0.95, 0.35],
  navMeshEdge: [0.02, 0.25, 0.5, 0.35],
  route: [0.85, 0.1, 0.5, 0.55],
  preferred: [0.05, 0.7, 0.25, 1],
  chosen: [1, 0.45, 0, 1],
  personalSpace: [0.6, 0.2, 0.9, 0.8],
  selected: [1, 1, 1, 1],
  neighbour: [1, 0.85, 0.1, 0.95],
  wall: [0.05, 0.85, 0.95, 1],
  velocities: [0.05, 0.07, 0.12, 0.6],
  forbidden: [1, 0.25, 0.3, 0.9],
} as const satisfies Record<string, Colour>;

/** From blue through green and yellow to red. */
const HEAT_STOPS = [
  [0.15, 0.35, 0.95],
  [0.1, 0.8, 0.55],
  [1, 0.88, 0.15],
  [1, 0.45, 0.1],
  [0.85, 0.05, 0.15],
];

/** `level` runs from 0, cold, to 1. */
export function heat(level: number, opacity: number): Colour {
  const place = Math.min(Math.max(level, 0), 1) * (HEAT_STOPS.length - 1);
  const below = Math.min(Math.floor(place), HEAT_STOPS.length - 2);
  const mix = (channel: number): number =>
    HEAT_STOPS[below][channel] + (place - below) * (HEAT_STOPS[below + 1][channel] - HEAT_STOPS[below][channel]);
  return [mix(0), mix(1), mix(2), opacity];
}

/**
 * Gives each cost its rank among `costs`, from 0 to 1. Costs differ in unit from model to model, and a few huge ones
 * would leave the rest all one colour.
 */
export function rankAmong(costs: ArrayLike<number>): (cost: number) => number {
  const distinct = [...new Set(Float64Array.from(costs).sort())];
  const ranks = new Map(distinct.map((cost, rank) => [cost, rank / Math.max(distinct.length - 1, 1)]));
  return (cost) => ranks.get(cost) ?? 1;
}
