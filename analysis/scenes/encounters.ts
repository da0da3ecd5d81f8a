// Meetings of a few agents.
import { antipodal, at, formation, type Layout, march, nudged, type Random, rectangle, walker } from './parts.js';

export const overtake = (random: Random): Layout => ({
  description: 'An agent catches up with a slower one in a hallway.',
  floor: rectangle(28, 4),
  agents: [walker(nudged(at(-12, 0), 0.05, random), at(12, 0), 0), walker(at(-8, 0), at(6, 0), 1, 0.6)],
  timeLimit: 60,
});

export const squeeze = (random: Random): Layout => ({
  description: 'Two agents meet head-on in a corridor 1.5 m wide.',
  floor: rectangle(20, 6),
  boxes: [rectangle(12, 2.25, at(0, -1.875)), rectangle(12, 2.25, at(0, 1.875))],
  agents: antipodal([at(-8, 0), at(8, 0)], random),
  timeLimit: 60,
});

export const doorway = (random: Random): Layout => ({
  description: 'Two agents side by side reach a door that fits one.',
  floor: rectangle(18, 6),
  boxes: [rectangle(0.5, 2.5, at(0, -1.75)), rectangle(0.5, 2.5, at(0, 1.75))],
  agents: [-1, 1].map((z, group) => walker(nudged(at(-7, z), 0.05, random), at(7, z), group)),
  timeLimit: 60,
});

export const confusion = (random: Random): Layout => ({
  description: 'Four agents cross paths beside an obstacle.',
  floor: rectangle(18, 18),
  boxes: [rectangle(1, 1, at(0.9, 0.6))],
  agents: antipodal([at(-7, 0), at(7, 0), at(0, -7), at(0, 7)], random),
  timeLimit: 60,
});

export const oncomingGroups = (random: Random): Layout => ({
  description: 'Two groups of six meet head-on.',
  floor: rectangle(28, 14),
  agents: [-1, 1].flatMap((side, group) =>
    march(formation(at(10 * side, 0), 2, 3, 1.2), at(-20 * side, 0), { group, slack: 0.15, random }),
  ),
  timeLimit: 60,
});

export const oneAgainstTwo = (random: Random): Layout => ({
  description: 'One agent meets two that walk shoulder to shoulder.',
  floor: rectangle(24, 10),
  agents: [
    walker(nudged(at(-8, 0), 0.05, random), at(10, 0), 0),
    ...march(formation(at(8, 0), 1, 2, 0.8), at(-18, 0), { group: 1, slack: 0.03, random }),
  ],
  timeLimit: 60,
});

export const oneAgainstBlock = (random: Random): Layout => ({
  description: 'One agent meets a block of ten that walk shoulder to shoulder.',
  floor: rectangle(24, 14),
  agents: [
    walker(nudged(at(-8, 0), 0.05, random), at(10, 0), 0),
    ...march(formation(at(8, 0), 2, 5, 0.8), at(-18, 0), { group: 1, slack: 0.03, random }),
  ],
  timeLimit: 60,
});
