// The level that the crowd's tests share. It imports no test runner, so that pages and scripts can use it too.
import { createWorld } from 'bitecs';
import * as library from 'bitecs-crowd';

export const at = (x, z, y = 0) => ({ x, y, z });

/** A floor from (x0, z0) to (x1, z1) that rises from y0 to y1 along x. */
export const floor = (x0, z0, x1, z1, y0 = 0, y1 = y0) =>
  [
    [x0, y0, z0, x0, y0, z1, x1, y1, z1],
    [x0, y0, z0, x1, y1, z1, x1, y1, z0],
  ].flat();

/** Two yards joined by two lanes, a ramp up to a bridge over the east yard, and an island beyond a gap. */
export const YARD = [
  floor(0, 0, 12, 20),
  floor(12, 3, 14, 6),
  floor(12, 14, 14, 16),
  floor(14, 0, 26, 20),
  floor(0, 20, 4, 23),
  floor(4, 20.6, 12, 23, 0, 3),
  floor(12, 20.6, 21, 23, 3),
  floor(18, 8, 21, 20.6, 3),
  floor(28, 5, 34, 15),
].flat();

export const ISLAND = at(31, 10);
export const JUMP = { start: at(25, 10), end: at(29, 10) };

export const buildYard = () => library.buildNavMesh({ positions: YARD });

const NAMES = 'calm orca hrvo velocitySpace predictive gradientVision densityVision bearingVision pedestrianModel';
export const KERNEL_MODELS = NAMES.split(' ');
export const BASELINES = ['rvo', 'socialForce', 'powerLaw'];
export const modelNamed = (name) => Reflect.get(library, name)();

export function positionOf({ components: { Position } }, entity) {
  return at(Position.x[entity], Position.z[entity], Position.y[entity]);
}

export function write(store, entity, { x, y, z }) {
  [store.x[entity], store.y[entity], store.z[entity]] = [x, y, z];
}

export const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y, a.z - b.z);

export function run(crowd, ticks) {
  for (let tick = 0; tick < ticks; tick++) crowd.step();
}

export const EVENTS = [
  'arrived',
  'unreachable',
  'stuck',
  'stranded',
  'waypoint',
  'linkStart',
  'linkEnd',
  'targetLost',
  'fault',
];

/** A crowd in a new world, and a live list of its events as [name, entity, ...details]. */
export async function open(options = {}, world = createWorld()) {
  const crowd = await library.createCrowd(world, { capacity: 100, ...options });
  const events = [];
  for (const name of EVENTS) crowd.on(name, (...values) => events.push([name, ...values]));
  const heard = (name) => events.filter((event) => event[0] === name).map((event) => event[1]);
  const faults = () => events.filter((event) => event[0] === 'fault').map((event) => event[2].message);
  return { crowd, world, events, heard, faults, ...crowd.components };
}

/** Adds a block of agents to each yard, bound for the other. */
export function crossYards(crowd, count, settings = () => ({})) {
  const side = Math.ceil(Math.sqrt(count / 2));
  return Array.from({ length: count }, (_, k) => {
    const [across, along] = [1 + (10 * ((k >> 1) % side)) / side, 1 + (18 * Math.floor((k >> 1) / side)) / side];
    const [from, to] = k % 2 ? [0, 14] : [14, 0];
    return crowd.addAgent({ position: at(from + across, along), goal: at(to + across, 20 - along), ...settings(k) });
  });
}
