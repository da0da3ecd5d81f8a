// Crowds in built places. The papers name these scenes and give no sizes, so the sizes are ours.
import type { PlaneVector } from '../../index.js';
import { at, formation, type Layout, march, nudged, QUADRANTS, type Random, rectangle, walker } from './parts.js';

/** A quarter turn about the middle, so many times. */
const turned = (place: PlaneVector, quarters: number): PlaneVector =>
  quarters === 0 ? place : turned(at(-place.z, place.x), quarters - 1);

const QUARTERS = [0, 1, 2, 3];

export const fourGroups = (random: Random): Layout => ({
  description: 'Four groups of 25 go straight over a crossing of two streets 10 m wide.',
  floor: rectangle(44, 44),
  boxes: QUADRANTS.map(({ x, z }) => rectangle(17, 17, at(13.5 * x, 13.5 * z))),
  agents: QUARTERS.flatMap((group) =>
    march(formation(turned(at(-16, 0), group), 5, 5, 1.4), turned(at(32, 0), group), { group, slack: 0.3, random }),
  ),
  leaveAtGoal: true,
  timeLimit: 100,
});

export function crosswalks(random: Random): Layout {
  // The road is closed to walkers: its middle, and each arm beyond the crosswalk.
  const arms = [-1, 1].flatMap((side) => [rectangle(7, 14, at(14.5 * side, 0)), rectangle(14, 7, at(0, 14.5 * side))]);
  const party = (quarters: number, side: number, group: number): Layout['agents'] => {
    const places = formation(at(14 * side, 9), 4, 3, 1.1).map((place) => turned(place, quarters));
    return march(places, turned(at(-28 * side, 0), quarters), { group, slack: 0.2, random });
  };
  return {
    description: 'Twelve agents set out from each end of the four crosswalks of a junction, which are 4 m wide.',
    floor: rectangle(36, 36),
    boxes: [rectangle(14, 14), ...arms],
    agents: QUARTERS.flatMap((quarters) =>
      [party(quarters, -1, 2 * quarters), party(quarters, 1, 2 * quarters + 1)].flat(),
    ),
    leaveAtGoal: true,
    timeLimit: 100,
  };
}

export const room = (random: Random): Layout => ({
  description: '30 agents cross a room with five pillars, and leave it by a door 2.5 m wide.',
  floor: rectangle(30, 12),
  boxes: [
    ...[-1, 1].map((side) => rectangle(0.4, 4.75, at(6, 3.625 * side))),
    ...[...formation(at(-4, 0), 1, 2, 4), ...formation(at(0, 0), 1, 3, 4)].map((place) => rectangle(0.8, 0.8, place)),
  ],
  agents: formation(at(-10.5, 0), 5, 6, 1.5).map((place) => walker(nudged(place, 0.25, random), at(12, 0), 0)),
  leaveAtGoal: true,
  timeLimit: 100,
});
