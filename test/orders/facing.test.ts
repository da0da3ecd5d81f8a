import { addComponent, addComponents, addEntity, hasComponent, removeEntity } from 'bitecs';
import { expect, test } from 'vitest';
import { at, open, positionOf, run, write } from '../crowd/level.js';
import { between, degreesOff, EAST } from './support.js';

test('an agent starts with the facing that it is given, else toward its goal, and then faces the way that it walks', async () => {
  const { crowd, Facing, Velocity } = await open();
  const given = crowd.addAgent({ position: at(0, 0), facing: { x: 0, z: -7 } });
  const walker = crowd.addAgent({ position: at(5, 0), goal: at(20, 0) });
  expect([Facing.x[given], Facing.z[given], Facing.x[walker], Facing.z[walker]]).toEqual([0, -1, 1, 0]);
  crowd.step();
  crowd.setGoal(walker, at(5, 9));
  run(crowd, 180);
  const way = { x: Velocity.x[walker], z: Velocity.z[walker] };
  expect(way.z).toBeGreaterThan(1.2);
  expect(degreesOff(crowd, walker, way)).toBeLessThan(1);
  expect(degreesOff(crowd, given, { x: 0, z: -1 })).toBe(0);
});

test.each([
  [1, 90, 1 / 30],
  [3, 180, 1 / 30],
  [6, -135, 1 / 10],
  [0.5, -20, 1 / 120],
])('at %s radians a second it turns %s degrees on time, and stops there', async (turnRate, degrees, timeStep) => {
  const { crowd } = await open({ timeStep });
  const angle = (degrees * Math.PI) / 180;
  const point = at(Math.cos(angle), degrees === 180 ? 0 : Math.sin(angle));
  const entity = crowd.addAgent({ position: at(0, 0), facing: EAST, turnRate });
  crowd.face(entity, point);
  const ticks = Math.ceil(Math.abs(angle) / turnRate / timeStep);
  run(crowd, ticks - 1);
  expect(degreesOff(crowd, entity, point)).toBeGreaterThan(0.01);
  for (let tick = 0; tick < 3; tick++) {
    crowd.step();
    expect(degreesOff(crowd, entity, point)).toBeLessThan(0.001);
  }
});

test('a turn rate of zero never turns, a huge one turns at once, and so does writing Facing', async () => {
  const { crowd, Facing } = await open();
  const [post, top] = [0, 1e6].map((turnRate, k) => crowd.addAgent({ position: at(0, 3 * k), facing: EAST, turnRate }));
  for (const entity of [post, top]) crowd.face(entity, at(-5, 3));
  crowd.step();
  expect([Facing.x[post], Facing.x[top]]).toEqual([1, -1]);
  [Facing.x[post], Facing.z[post]] = [0, 4];
  crowd.step();
  expect([Facing.x[post], Facing.z[post]]).toEqual([0, 1]);
});

test('facing an entity outlasts orders, until it is ended', async () => {
  const { crowd } = await open();
  const other = crowd.addAgent({ position: at(0, 4), goal: at(-9, 4) });
  const entity = crowd.addAgent({ position: at(0, 0) });
  crowd.face(entity, other);
  crowd.setGoal(entity, at(20, 0));
  run(crowd, 60);
  expect(degreesOff(crowd, entity, between(positionOf(crowd, entity), positionOf(crowd, other)))).toBeLessThan(2);
  crowd.face(entity, null);
  run(crowd, 30);
  expect(degreesOff(crowd, entity, EAST)).toBeLessThan(1);
});

test('a target that is removed is reported once, even if its id is reused, and the order stands', async () => {
  const { crowd, world, events, Position, Face } = await open();
  const marker = addEntity(world);
  addComponent(world, marker, Position);
  const [walker, follower] = [3, 6].map((z) => crowd.addAgent({ position: at(0, z), goal: at(20, z) }));
  crowd.follow(follower, marker);
  for (const entity of [walker, follower]) crowd.face(entity, marker);
  run(crowd, 5);
  removeEntity(world, marker);
  expect(crowd.addAgent({ position: at(-9, 0) })).toBe(marker);
  run(crowd, 5);
  expect(events).toEqual([walker, follower].map((entity) => ['targetLost', entity, marker]));
  expect([crowd.stateOf(walker), hasComponent(world, walker, Face)]).toEqual(['moving', false]);
});

test('an agent that is put together by hand gets a facing too', async () => {
  const { crowd, world, Position, Velocity, Goal, PersonalSpace, Facing } = await open();
  const entity = addEntity(world);
  addComponents(world, entity, [Position, Velocity, Goal, PersonalSpace]);
  write(Goal, entity, at(-5, 0));
  crowd.step();
  expect([hasComponent(world, entity, Facing), Facing.x[entity]]).toEqual([true, -1]);
});

test('bad input names the value and the cure', async () => {
  const { crowd, Face, Facing, faults } = await open();
  const entity = crowd.addAgent({ position: at(0, 0), facing: EAST });
  expect(() => crowd.addAgent({ position: at(1, 0), facing: { x: 0, z: 0 } })).toThrow(
    /facing is \(0, 0\); give a direction/,
  );
  expect(() => crowd.configure(entity, { turnRate: -1 })).toThrow(/turnRate is -1; give a number from 0/);
  for (const target of [entity, 99, undefined, 'north'])
    expect(() => crowd.face(entity, target as number)).toThrow(/target is .*; give a point, another entity/);
  expect(() => crowd.face(entity, at(NaN, 0))).toThrow(/target.x is NaN/);
  crowd.face(entity, at(0, 5));
  Face.x[entity] = NaN;
  crowd.step();
  Facing.z[entity] = NaN;
  crowd.step();
  expect(faults()).toEqual([expect.stringMatching(/Facing.z of entity 1 is NaN/)]);
  expect([crowd.agents.length, Facing.x[entity], Facing.z[entity]]).toEqual([1, 1, 0]);
});
