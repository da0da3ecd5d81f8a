// Large crowds with scattered goals.
import type { PlaneVector } from '../../index.js';
import { shuffled } from '../../src/math/random.js';
import { at, between, formation, isNear, type Layout, nudged, type Random, rectangle, walker } from './parts.js';
import type { Rectangle, SceneAgent } from './scene.js';

const AREA_PER_AGENT = 4;
const PLACE_SPACING = 1.25;
const TREE_SPACING = 6;

const sideFor = (count: number): number => Math.max(12, Math.ceil(Math.sqrt(count * AREA_PER_AGENT)));

/** Starts and goals all over a square, no two alike and none in a box. */
function scattered(count: number, boxes: readonly Rectangle[], random: Random): SceneAgent[] {
  const ranks = Math.floor(sideFor(count) / PLACE_SPACING);
  const places = formation(at(0, 0), ranks, ranks, PLACE_SPACING)
    .map((place) => nudged(place, 0.25, random))
    .filter((place) => !boxes.some((box) => isNear(box, place, 0.6)));
  const goals = shuffled(places, random);
  const starts = shuffled(places, random).slice(0, count);
  return starts.map((start, index) => walker(start, goals[index], index));
}

export function randomGoals(random: Random, count = 1000): Layout {
  const side = sideFor(count);
  return {
    description: `${count} agents walk to random goals on open ground.`,
    floor: rectangle(side + 4, side + 4),
    agents: scattered(count, [], random),
    timeLimit: 30 + 2 * side,
  };
}

export function forest(random: Random, count = 2000): Layout {
  const side = sideFor(count);
  const ranks = Math.floor(side / TREE_SPACING);
  const trees = formation(at(0, 0), ranks, ranks, TREE_SPACING);
  const boxes = trees.map((place) => rectangle(0.8, 0.8, nudged(place, 1.8, random)));
  return {
    description: `${count} agents walk to random goals among trees.`,
    floor: rectangle(side + 4, side + 4),
    boxes,
    agents: scattered(count, boxes, random),
    timeLimit: 30 + 2 * side,
  };
}

const PARK_GATES = [-18, 18].flatMap((along) => [at(along, -34), at(along, 34), at(-44, along), at(44, along)]);
const VISITORS_A_SECOND = 12;

/** A fence with gaps 6 m wide at the gates. */
const parkFence = (): Rectangle[] =>
  [-1, 1].flatMap((side) => [
    rectangle(30, 4, at(0, 33 * side)),
    rectangle(4, 30, at(43 * side, 0)),
    ...[-1, 1].flatMap((end) => [rectangle(24, 4, at(33 * end, 33 * side)), rectangle(4, 10, at(43 * side, 26 * end))]),
  ]);

export function park(random: Random, count = 1000): Layout {
  const inGate = (gate: PlaneVector): PlaneVector => {
    const across = between(random, -2.2, 2.2);
    return Math.abs(gate.x) > Math.abs(gate.z) ? at(gate.x, gate.z + across) : at(gate.x + across, gate.z);
  };
  const visitor = (_: unknown, index: number): SceneAgent => {
    const [entry, exit] = shuffled(PARK_GATES, random);
    const agent = walker(inGate(entry), inGate(exit), PARK_GATES.indexOf(entry), between(random, 1, 1.6));
    return { ...agent, startTime: index / VISITORS_A_SECOND };
  };
  const pond = rectangle(14, 10);
  const flowerBeds = formation(at(0, 0), 2, 2, 28).map((place) => rectangle(7, 5, place));
  const kiosks = [at(-30, 0), at(30, 0), at(0, -21), at(0, 21)].map((place) => rectangle(3, 3, place));
  return {
    description: `${count} visitors enter a park by one of eight gates and leave by another.`,
    floor: rectangle(90, 70),
    boxes: [...parkFence(), pond, ...flowerBeds, ...kiosks],
    agents: Array.from({ length: count }, visitor),
    leaveAtGoal: true,
    timeLimit: Math.ceil(count / VISITORS_A_SECOND) + 180,
  };
}
