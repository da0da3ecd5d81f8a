// Three twins play the same random game. One only plays. One also looks at everything, all the time, and checks the
// invariants. One is saved and restored: rolled back after doing other things, or moved to a new world.
import { addComponent, addEntity, createWorld, getAllEntities } from 'bitecs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { openSnapshot, unpack } from '../../systems/snapshot/format.js';
import { at, buildYard, open, positionOf, run } from '../crowd/level.js';
import { CAPACITY, MARKERS, operation, perform, SCRIPTED } from './operations.js';
import { Referee } from './referee.js';

const navMesh = await buildYard();

async function newGame(ownStores, seed) {
  const world = createWorld();
  const components = ownStores
    ? {
        Position: { x: [], y: [], z: [] },
        Velocity: Object.fromEntries(['x', 'y', 'z'].map((axis) => [axis, new Float64Array(400)])),
      }
    : {};
  const game = await open({ navMesh, capacity: CAPACITY, entityCapacity: 400, components, seed }, world);
  for (const _ of MARKERS) addComponent(world, addEntity(world), game.Position);
  placeMarkers(game, [at(5, 5), at(20, 5)]);
  return { ...game, made: { obstacles: [], areas: [], links: [], benched: [] } };
}

function placeMarkers({ Position }, points) {
  for (const [k, { x, y, z }] of points.entries()) {
    [Position.x[MARKERS[k]], Position.y[MARKERS[k]], Position.z[MARKERS[k]]] = [x, y, z];
  }
}

/** All that a game can see, with faults as their messages. */
function viewOf({ crowd, events, world }) {
  const { Position, Velocity, Goal, Status, Body, Locomotion, Avoidance, PreviousPosition, Facing } = crowd.components;
  const shown = [Position, Velocity, Goal, Status, Body, Locomotion, Avoidance, PreviousPosition, Facing].flatMap(
    Object.values,
  );
  return JSON.stringify({
    checksum: crowd.checksum(),
    entities: getAllEntities(world).toSorted((a, b) => a - b),
    agents: crowd.agents.map((entity) => [entity, ...shown.map((store) => store[entity])]),
    events: events.splice(0).map((event) => event.map((part) => part?.message ?? part)),
  });
}

/** Only to say which field differs, once something does. */
function recordsOf({ crowd }) {
  const { header, arrays } = unpack(openSnapshot(crowd.save()));
  const words = [...arrays.get('records')].map((word, k) => `${header.fields[k % header.fields.length]} ${word}`);
  return { words, queue: [...arrays.get('queue')] };
}

function lookAround({ crowd }, n) {
  crowd.nearestPoint(at(n % 30, n % 20));
  if (n % 4 === 0) crowd.navMeshGeometry();
  crowd.agentsNear(at(13, 5), 10);
  const entity = crowd.agents[n % crowd.agents.length];
  if (entity === undefined) return;
  for (const query of ['inspect', 'routeOf', 'stateOf', 'velocitiesOf', 'remainingDistance']) crowd[query](entity);
  expect(() => crowd.addAgent({ position: at(-90, 0), model: SCRIPTED[n % 4], filter: { costs: { 9: 2 } } })).toThrow();
  crowd.nearestPoint(at(1, 1));
}

/** The game saves and restores what is its own: its markers and its lists. */
async function interrupt(game, { ownStores }, { how, meanwhile }) {
  const bytes = game.crowd.save();
  const [made, markers] = [structuredClone(game.made), MARKERS.map((marker) => positionOf(game.crowd, marker))];
  if (how === 'move') {
    game.crowd.dispose();
    game = await newGame(ownStores, 99);
  } else {
    for (const [k, other] of meanwhile.entries()) {
      perform(game, other);
      if (k % 2) run(game.crowd, 4);
    }
  }
  placeMarkers(game, markers);
  game.crowd.restore(bytes, { models: SCRIPTED });
  // Faults stay in the process where they arose; they are not what is being compared.
  game.events.length = 0;
  return { ...game, made };
}

async function play(setting, rounds) {
  const twins = await Promise.all([0, 1, 2].map(() => newGame(setting.ownStores, setting.seed)));
  const referee = new Referee(twins[1]);
  let looks = 0;
  const performAll = (done) => {
    for (const [k, twin] of twins.entries()) {
      const entities = perform(twin, done);
      if (k === 1) for (const entity of entities) referee.note(done[0], entity);
    }
    lookAround(twins[1], looks++);
  };
  for (const round of rounds) {
    round.before.forEach(performAll);
    if (round.how) twins[2] = await interrupt(twins[2], setting, round);
    round.after.forEach(performAll);
    for (let tick = 0; tick < round.ticks; tick++) {
      if (tick === 0) {
        for (const [stage, name] of Object.keys(twins[0].crowd.systems).entries()) {
          for (const { crowd, world } of twins) crowd.systems[name](world);
          if (stage === round.stage) round.during.forEach(performAll);
          if (stage < 6) lookAround(twins[1], looks++);
        }
      } else {
        twins[0].crowd.step();
        for (const part of [0.3, 0.7]) twins[1].crowd.update(part / 30);
        twins[2].crowd.update(1 / 30);
      }
      referee.checkTick(tick === 0 && round.during.length > 0);
      const [plain, ...views] = twins.map(viewOf);
      for (const [k, name] of ['the watched twin', 'the restored twin'].entries()) {
        if (views[k] === plain) continue;
        expect(recordsOf(twins[k + 1]), name).toEqual(recordsOf(twins[0]));
        expect(JSON.parse(views[k]), name).toEqual(JSON.parse(plain));
      }
    }
  }
  for (const { crowd } of twins) crowd.dispose();
}

const operations = (maxLength) => fc.array(operation, { maxLength, size: 'max' });
const round = fc.record({
  before: operations(8),
  how: fc.constantFrom(undefined, 'roll back', 'roll back', 'move'),
  meanwhile: operations(6),
  after: operations(2),
  stage: fc.nat(5),
  during: operations(2),
  ticks: fc.noBias(fc.integer({ min: 1, max: 40 })),
});

test('any sequence of operations keeps the invariants, and neither looking nor restoring changes anything', async () => {
  const setting = fc.record({ ownStores: fc.boolean(), seed: fc.nat(1000) });
  await fc.assert(fc.asyncProperty(setting, fc.array(round, { maxLength: 24, size: 'max' }), play), {
    seed: Number(process.env.SEED ?? 1),
    numRuns: Number(process.env.RUNS ?? 12),
    endOnFailure: !process.env.SHRINK,
  });
});
