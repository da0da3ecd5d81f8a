// Everything that a game can do to a crowd, as data that fast-check can draw and shrink.
import { addComponent, addComponents, addEntity, removeComponent, removeEntity } from 'bitecs';
import { defineModel, orca, withDensityFilter } from 'bitecs-crowd';
import fc from 'fast-check';
import { at, BASELINES, ISLAND, JUMP, KERNEL_MODELS, modelNamed, positionOf } from '../crowd/level.js';

const wanderer = defineModel({
  name: 'wanderer',
  decide(agent, chosen) {
    agent.memory[0] = 0.8 * agent.memory[0] + 0.2 * (agent.random() - 0.5);
    chosen.x += agent.memory[0];
  },
});
export const SCRIPTED = [wanderer, ...BASELINES.map(modelNamed)];
const MODELS = [...KERNEL_MODELS.map(modelNamed), withDensityFilter(orca({ maxNeighbours: 6 })), ...SCRIPTED];

/** Entities of the game's own, which have only a Position. They are the first in its world. */
export const MARKERS = [1, 2];
export const CAPACITY = 24;

const SPOTS = [at(2, 2), at(6, 10), at(11, 4), at(13, 4.5), at(13, 15), at(15, 15), at(19, 12), at(24, 10)];
SPOTS.push(at(19.5, 12, 3), at(8, 22, 1.5), at(29.5, 10), ISLAND);
const pick = (list, n) => list[n % list.length];
const spot = (n) => {
  const { x, y, z } = pick(SPOTS, n);
  return { x: x + (n % 7) / 7 - 0.5, y, z: z + (n % 11) / 11 - 0.5 };
};
const write = (store, entity, point) => {
  for (const axis in point) store[axis][entity] = point[axis];
};
const shapeAt = (position, n) =>
  n % 2 ? { position, radius: 0.3 + (n % 5) / 4, height: 2 } : { position, size: at(1, 1 + (n % 4), 2), angle: n };
const take = (list, n) => list.splice(n % list.length, 1)[0];

const SETTINGS = [
  (n) => ({ radius: 0.15 + (n % 5) / 10 }),
  (n) => ({ speed: pick([0, 0.6, 2, 25], n) }),
  (n) => ({ maxSpeed: pick([0, 1, 4], n), acceleration: 1 + (n % 50) }),
  (n) => ({ personalSpace: (n % 4) / 5, arrivalDistance: (n % 3) / 2, height: 1 + (n % 2) }),
  (n) => ({ model: pick(MODELS, n) }),
  (n) => ({ model: pick(MODELS, n), priority: 1 + (n % 4) }),
  (n) => ({ layers: 1 << (n % 2), mask: pick([~0, ~2, 0], n) }),
  (n) => ({ filter: { costs: { 1: pick([1, 5, Infinity], n) } } }),
  (n) => ({ turnRate: pick([0, 1, 1000], n) }),
  (n) => ({ holdGround: n % 3 > 0 }),
  (n) => ({ movedBy: pick(['crowd', 'game', 'physics', 'crowd'], n) }),
];

/** An obstacle may lie on the place, the crowd be full or a radius spoilt. The call must then change nothing, which the twins check. */
function unlessRefused(call) {
  try {
    call();
  } catch (error) {
    if (!/from the navmesh|crowd is full|not on a link|^distance is/.test(error.message)) throw error;
  }
}

function add({ crowd }, a, b, c) {
  const options = { position: spot(a), goal: b % 5 ? spot(b) : null, ...(c % 2 ? pick(SETTINGS, c >> 1)(b) : {}) };
  unlessRefused(() => crowd.addAgent(options));
}

const ON_CROWD = {
  add,
  addFew(game, a, b, c) {
    for (let k = 0; k < 5; k++) add(game, a + 12 * k, b, c + k);
  },
  assemble({ crowd, world, Position, Velocity, Goal, PersonalSpace }, a, b) {
    if (crowd.agents.length === CAPACITY) return;
    const entity = addEntity(world);
    addComponents(world, entity, [Position, Velocity, Goal, PersonalSpace]);
    write(Position, entity, spot(a));
    write(Velocity, entity, at(0, 0));
    write(Goal, entity, spot(b));
  },
  moveMarker: (game, a, b) => write(game.Position, pick(MARKERS, a), spot(b)),
  addObstacle: ({ crowd, made }, a, b) => made.obstacles.push(crowd.addObstacle(shapeAt(spot(a), b))),
  moveObstacle: ({ crowd, made }, a, b) =>
    made.obstacles.length && crowd.moveObstacle(pick(made.obstacles, a), spot(b % 3)),
  removeObstacle: ({ crowd, made }, a) => made.obstacles.length && crowd.removeObstacle(take(made.obstacles, a)),
  addArea: ({ crowd, made }, a, b) => made.areas.push(crowd.addArea(shapeAt(spot(a), b), 1)),
  removeArea: ({ crowd, made }, a) => made.areas.length && crowd.removeArea(take(made.areas, a)),
  addLink({ crowd, made }, a, b, c) {
    const ends = c % 2 ? JUMP : { start: spot(a), end: spot(b) };
    made.links.push(crowd.addLink({ ...ends, manual: a % 3 === 0, bidirectional: b % 4 > 0 }));
  },
  removeLink: ({ crowd, made }, a) => made.links.length && crowd.removeLink(take(made.links, a)),
  rejoin({ crowd, world, made, PersonalSpace }) {
    if (made.benched.length && crowd.agents.length < CAPACITY) addComponent(world, made.benched.pop(), PersonalSpace);
  },
};

export const ON_AGENT = {
  remove: ({ world }, entity) => removeEntity(world, entity),
  replace(game, entity, b, c) {
    removeEntity(game.world, entity);
    add(game, b, c, b + c);
  },
  bench({ world, made, PersonalSpace }, entity) {
    removeComponent(world, entity, PersonalSpace);
    made.benched.push(entity);
  },
  configure: ({ crowd }, entity, b, c) => crowd.configure(entity, pick(SETTINGS, b)(c)),
  setGoal: ({ crowd }, entity, b) => crowd.setGoal(entity, spot(b)),
  aimOffMesh: ({ crowd }, entity, b) => crowd.setGoal(entity, at(pick([-50, 1e9, 27], b), 10)),
  writeGoal: ({ Goal }, entity, b) => write(Goal, entity, spot(b)),
  setWaypoints({ crowd }, entity, b, c) {
    const { x, y, z } = crowd.nearestPoint(spot(b));
    crowd.setWaypoints(entity, [at(x, z, y), at(x + 1, z, y), spot(c)], { loop: c % 2 === 0 });
  },
  follow({ crowd }, entity, b) {
    const target = pick([...MARKERS, ...crowd.agents], b);
    if (target !== entity && Number.isFinite(positionOf(crowd, target).x))
      unlessRefused(() => crowd.follow(entity, target, { surround: b % 3 === 0 }));
  },
  face({ crowd }, entity, b, c) {
    const target = pick([null, spot(c), pick([...MARKERS, ...crowd.agents], c)], b);
    if (target !== entity) crowd.face(entity, target);
  },
  writeFacing: ({ Facing }, entity, b, c) => write(Facing, entity, { x: (b % 3) - 1, z: (c % 3) - 1 }),
  steer: ({ crowd }, entity, b, c) => crowd.steer(entity, { x: (b % 9) - 4, z: (c % 9) - 4 }),
  stop: ({ crowd }, entity) => crowd.stop(entity),
  pause: ({ crowd }, entity) => crowd.pause(entity),
  resume: ({ crowd }, entity) => crowd.resume(entity),
  teleport: ({ crowd }, entity, b) => unlessRefused(() => crowd.teleport(entity, spot(b))),
  writePosition: ({ Position }, entity, b) => write(Position, entity, b % 9 ? spot(b) : at(-40, 0)),
  shove: ({ Velocity }, entity, b) => write(Velocity, entity, { x: (b % 13) - 6 }),
  spoil({ Position, Velocity, Goal, Body, Locomotion, Facing }, entity, b, c) {
    const store = pick([Position.x, Velocity.z, Goal.y, Body.radius, Locomotion.maxSpeed, Facing.x], b);
    store[entity] = pick([NaN, Infinity, -Infinity], c);
  },
  finishLinks({ crowd }) {
    for (const entity of crowd.agents) unlessRefused(() => crowd.finishLink(entity));
  },
};

const FORMATIONS = ['keep', 'line', 'column', 'box', 'wedge', 'friends', 'offsets'];

const ON_SEVERAL = {
  moveGroup({ crowd }, entities, b, c) {
    const name = pick(FORMATIONS, entities.length > 4 && b % 7 === 5 ? 0 : b);
    const formation = name === 'offsets' ? entities.map((_, k) => ({ x: k % 3, z: k })) : name;
    crowd.moveGroup(entities, spot(c), { formation, ...(c % 2 && { spacing: 0.7, facing: { x: 1, z: c % 3 } }) });
  },
  followAsHorde({ crowd }, entities, b) {
    for (const entity of entities) crowd.follow(entity, pick(MARKERS, b), { distance: 1, surround: true });
  },
};

/** Returns the agents that it was done to. */
export function perform(game, [name, a, b, c]) {
  if (name in ON_CROWD) {
    ON_CROWD[name](game, a, b, c);
    return [undefined];
  }
  const several = game.crowd.agents.slice(a % 4).slice(0, 2 + (a % 7));
  if (name in ON_SEVERAL) {
    if (several.length > 0) ON_SEVERAL[name](game, several, b, c);
    return several;
  }
  const entity = pick(game.crowd.agents, a);
  if (entity !== undefined) ON_AGENT[name](game, entity, b, c);
  return [entity];
}

const number = fc.noBias(fc.nat(9999));
const names = [...Object.keys(ON_CROWD), ...Object.keys(ON_AGENT), 'addFew', 'configure', 'configure', 'setGoal'];
names.push(...Object.keys(ON_SEVERAL), 'moveGroup');
export const operation = fc.tuple(fc.noBias(fc.constantFrom(...names)), number, number, number);
