// Groups that meet each other, or obstacles. Where a paper gives no sizes, they follow from its travel times and figures.
import { shuffled } from '../../src/math/random.js';
import {
  antipodal,
  at,
  between,
  formation,
  type Layout,
  march,
  onGround,
  QUADRANTS,
  RADIUS,
  type Random,
  rectangle,
} from './parts.js';

/** The comfort speed in the scenes of Dutra et al. */
const BRISK = 1.5;

export const hallway = (random: Random): Layout => ({
  description: 'Two crowds of 50, each agent at its own speed, pass in a hallway 8 m wide.',
  floor: rectangle(58, 8),
  agents: [-1, 1].flatMap((side, group) => {
    const places = shuffled(formation(at(17 * side, 0), 16, 6, 1.2), random).slice(0, 50);
    const agents = march(places, at(-35 * side, 0), { group, slack: 0.3, random });
    return agents.map((agent) => ({ ...agent, speed: between(random, 1.2, 1.6) }));
  }),
  leaveAtGoal: true,
  timeLimit: 100,
});

export const crossing = (random: Random): Layout => ({
  description: 'Two groups of 50 cross at a right angle.',
  floor: rectangle(68, 68),
  agents: [
    ...march(formation(at(-25, 0), 10, 5, 1.4), at(50, 0), { group: 0, slack: 0.35, random }),
    ...march(formation(at(0, -25), 5, 10, 1.4), at(0, 50), { group: 1, slack: 0.35, random }),
  ],
  timeLimit: 120,
});

export const groupSwap = (random: Random): Layout => ({
  description: 'Two groups of 50 exchange places.',
  floor: rectangle(62, 30),
  agents: [-1, 1].flatMap((side, group) =>
    march(formation(at(25 * side, 0), 5, 10, 1.4), at(-50 * side, 0), { group, slack: 0.2, random }),
  ),
  timeLimit: 120,
});

export function square(random: Random): Layout {
  const side = Array.from({ length: 10 }, (_, rank) => 2 * rank - 10);
  const places = side.flatMap((along) => [at(along, -10), at(10, along), at(-along, 10), at(-10, -along)]);
  return {
    description: '40 agents on the edge of a square walk to the opposite points.',
    floor: rectangle(28, 28),
    agents: antipodal(places, random),
    timeLimit: 90,
  };
}

function onCircle(random: Random, count: number, radius: number): Layout {
  const angles = Array.from({ length: count }, (_, index) => (2 * Math.PI * index) / count);
  const places = angles.map((angle) => at(radius * Math.cos(angle), radius * Math.sin(angle)));
  return {
    description: `${count} agents on a circle walk to the opposite points.`,
    floor: rectangle(2 * radius + 8, 2 * radius + 8),
    agents: antipodal(places, random),
    timeLimit: 30 + 5 * radius,
  };
}

/** Neighbours start at least 1.25 m apart. */
export const circle = (random: Random, count = 100): Layout => onCircle(random, count, Math.max(8, count / 5));

/** The paper's largest crowd on this circle, and a radius in metres at which they just stand clear of each other. */
export const MOST_ON_FIXED_CIRCLE = 1000;
const FIXED_RADIUS = 105;

export const fixedCircle = (random: Random, count = 100): Layout => onCircle(random, count, FIXED_RADIUS);

export const twoBanks = (random: Random): Layout => ({
  description: 'Two banks of 100 walk through each other.',
  floor: rectangle(44, 40),
  agents: [-1, 1].flatMap((side, group) =>
    march(formation(at(15 * side, 0), 5, 20, 1.2), at(-30 * side, 0), { group, slack: 0.15, random }),
  ),
  timeLimit: 100,
});

export const movingObstacle = (random: Random): Layout => ({
  description: 'A line of 25 agents crosses the path of a vehicle that does not give way.',
  floor: rectangle(28, 46),
  agents: march(formation(at(-10, 0), 1, 25, 1.1), at(20, 0), { group: 0, slack: 0.1, random }),
  movingObstacles: [{ position: onGround(at(0, -15)), goal: onGround(at(0, 21)), radius: 1.25, speed: 2 }],
  timeLimit: 60,
});

export const blocks = (random: Random): Layout => ({
  description: 'Four groups of 25 walk to the opposite corners, between four blocks.',
  floor: rectangle(40, 40),
  boxes: QUADRANTS.map(({ x, z }) => rectangle(6, 6, at(5 * x, 5 * z))),
  agents: QUADRANTS.flatMap(({ x, z }, group) =>
    march(formation(at(14 * x, 14 * z), 5, 5, 1.5), at(-28 * x, -28 * z), { group, slack: 0.1, random }),
  ),
  timeLimit: 150,
});

export const columns = (random: Random): Layout => ({
  description: 'Two groups of 20 pass each other among columns.',
  floor: rectangle(40, 20),
  boxes: [...formation(at(0, 0), 3, 4, 4), ...formation(at(0, 0), 2, 3, 4)].map((place) => rectangle(0.8, 0.8, place)),
  agents: [-1, 1].flatMap((side, group) =>
    march(formation(at(14 * side, 0), 4, 5, 1.5), at(-28 * side, 0), { group, slack: 0.2, random, speed: BRISK }),
  ),
  leaveAtGoal: true,
  timeLimit: 80,
});

export function hCorridor(random: Random): Layout {
  // Each wall of walkers is too tight to slip through, and passes the crossbar just as the agents come to it.
  const wallOfWalkers = (x: number, z: number): NonNullable<Layout['movingObstacles']> =>
    formation(at(x, z), 4, 8, 0.7).map((place) => ({
      position: onGround(place),
      goal: onGround(at(place.x, 21)),
      radius: RADIUS,
      speed: 1,
    }));
  return {
    description: 'Twelve agents follow a corridor that two dense groups cross without giving way.',
    floor: rectangle(38, 44),
    boxes: [-12.5, 12.5].flatMap((z) => [
      rectangle(12, 19, at(-13, z)),
      rectangle(6, 19, at(0, z)),
      rectangle(12, 19, at(13, z)),
    ]),
    agents: march(formation(at(-15, 0), 3, 4, 1.2), at(30, 0), { group: 0, slack: 0.15, random, speed: BRISK }),
    movingObstacles: [...wallOfWalkers(-5, -6.5), ...wallOfWalkers(5, -17)],
    leaveAtGoal: true,
    timeLimit: 80,
  };
}
