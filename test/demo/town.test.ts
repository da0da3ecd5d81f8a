import { NullEngine } from '@babylonjs/core/Engines/nullEngine.js';
import { Scene } from '@babylonjs/core/scene.js';
import { createWorld } from 'bitecs';
import { createCrowd } from 'bitecs-crowd';
import { navMeshFromMeshes } from 'bitecs-crowd/babylon';
import { beforeAll, expect, test } from 'vitest';
import { Player } from '../../demo/people/player.js';
import { MOST_PEOPLE } from '../../demo/state.js';
import { townErrands } from '../../demo/town/errands.js';
import { northGate } from '../../demo/town/gate.js';
import { layOutTown } from '../../demo/town/layout.js';
import { BRIDGE, CELL_SIZE, GATE_WIDTH, POSTERN, STAIRS, suburbsFor, TERRACE, WALL } from '../../demo/town/plan.js';

async function bakeTown(people, cellSize = CELL_SIZE) {
  const { collision, sights } = layOutTown(suburbsFor(people));
  const engine = new NullEngine();
  const navMesh = await navMeshFromMeshes(collision.toMesh('collision', new Scene(engine)), { cellSize });
  engine.dispose();
  return { navMesh, sights };
}

let town;
beforeAll(async () => {
  town = await bakeTown(1000);
});

test('a thousand people keep moving: over the bridge, under it and through the gate', async () => {
  const crowd = await createCrowd(createWorld(), { navMesh: town.navMesh });
  const errands = townErrands(crowd, town.sights, 1000);
  const { Position, Velocity } = crowd.components;
  const [over, under, through] = [new Set(), new Set(), new Set()];
  const troubles = [];
  for (const event of ['unreachable', 'stuck', 'fault'] as const)
    crowd.on(event, (entity) => troubles.push([event, entity]));
  for (let tick = 0; tick < 90 * 30; tick++) {
    crowd.step();
    errands.afterTick();
    for (const agent of tick % 15 ? [] : crowd.agents) {
      if (Math.abs(Position.x[agent]) > 3) continue;
      if (Math.abs(Position.z[agent] - BRIDGE.front - 3) < 3) (Position.y[agent] > 2 ? over : under).add(agent);
      if (Math.abs(Position.z[agent] - WALL) < 1) through.add(agent);
    }
  }
  expect(troubles).toEqual([]);
  for (const passers of [over, under, through]) expect(passers.size).toBeGreaterThan(20);
  expect(errands.completed).toBeGreaterThan(1000);
  expect(crowd.agents.filter((agent) => Math.hypot(Velocity.x[agent], Velocity.z[agent]) > 0.6).length).toBeGreaterThan(
    800,
  );
  crowd.dispose();
});

test('closing the gate sends people through a postern, and opening it brings them back', async () => {
  const crowd = await createCrowd(createWorld(), { navMesh: town.navMesh });
  const engine = new NullEngine();
  const gate = northGate(new Scene(engine));
  const agent = crowd.addAgent({ position: { x: 0, y: 0, z: WALL - 6 }, goal: { x: 0, y: 0, z: WALL + 6 } });
  const widestSwing = (closed) => {
    gate.setClosed(crowd, closed);
    for (let tick = 0; tick < 150; tick++) crowd.step();
    return Math.max(...crowd.routeOf(agent).map(({ x }) => Math.abs(x)));
  };
  expect(widestSwing(true)).toBeGreaterThan(POSTERN.x - POSTERN.width / 2);
  expect(widestSwing(false)).toBeLessThan(GATE_WIDTH);
  crowd.dispose();
  engine.dispose();
});

test('the player climbs the stairs, and the parapet holds it', async () => {
  const crowd = await createCrowd(createWorld(), { navMesh: town.navMesh });
  const player = new Player(crowd, { x: STAIRS.x, y: 0, z: STAIRS.foot - 2 });
  const walk = (direction, seconds) => {
    player.direction = direction;
    for (let tick = 0; tick < seconds * 30; tick++) {
      crowd.step();
      player.afterTick();
    }
  };
  walk({ x: 0, z: 1 }, 7);
  walk({ x: 1, z: 0 }, 6);
  expect(player.position.y).toBeCloseTo(TERRACE.height, 0);
  expect(player.position.x).toBeGreaterThan(TERRACE.outer - 1);
  expect(player.position.x).toBeLessThan(TERRACE.outer);
  crowd.dispose();
});

test('the largest town has a place for each of the most people, and some to spare', async () => {
  // Coarse voxels bake quickly, and only lose room.
  const { navMesh, sights } = await bakeTown(MOST_PEOPLE, 0.4);
  const crowd = await createCrowd(createWorld(), { navMesh, capacity: MOST_PEOPLE, threads: 1 });
  townErrands(crowd, sights, MOST_PEOPLE);
  const { Goal } = crowd.components;
  expect(new Set(crowd.agents.map((agent) => `${Goal.x[agent]} ${Goal.z[agent]}`)).size).toBe(MOST_PEOPLE);
  crowd.dispose();
});
