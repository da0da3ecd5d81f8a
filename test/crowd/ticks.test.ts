import { pipe, removeEntity } from 'bitecs';
import { describe, expect, test } from 'vitest';
import { at, buildYard, crossYards, distance, open, positionOf, run } from './level.js';

const navMesh = await buildYard();

/** One tick, with the game's own system after the stage that is named. */
function tickWith({ crowd, world }, after, system) {
  for (const [name, stage] of Object.entries(crowd.systems)) {
    stage(world);
    if (name === after) system();
  }
}

describe('frame times', () => {
  test('a hidden tab comes back to a quarter of a second of ticks, and no debt', async () => {
    const { crowd } = await open();
    expect([crowd.update(600), crowd.update(0), crowd.update(1 / 30), crowd.update(Infinity)]).toEqual([7, 0, 1, 8]);
  });

  test.each([0, -1, NaN, -Infinity])('%f changes nothing', async (seconds) => {
    const { crowd } = await open();
    crowd.update(0.05);
    expect([crowd.update(seconds), crowd.alpha, crowd.update(1 / 60)]).toEqual([0, expect.closeTo(0.5), 1]);
  });

  test('interpolating by alpha gives even motion at any frame rate', async () => {
    const { crowd, Position, PreviousPosition } = await open();
    const entity = crowd.addAgent({ position: at(0, 0), goal: at(99, 0), speed: 1 });
    run(crowd, 90);
    const drawn = Array.from({ length: 40 }, () => {
      crowd.update(1 / 144);
      return PreviousPosition.x[entity] + (Position.x[entity] - PreviousPosition.x[entity]) * crowd.alpha;
    });
    for (let frame = 1; frame < 40; frame++) expect(drawn[frame] - drawn[frame - 1]).toBeCloseTo(1 / 144, 4);
  });
});

describe('the stages as systems', () => {
  test('in a pipeline they give the same bits as step', async () => {
    const [piped, stepped] = [await open({ navMesh }), await open({ navMesh })];
    const tick = pipe(...Object.values(piped.crowd.systems));
    for (const { crowd } of [piped, stepped]) crossYards(crowd, 30);
    for (let count = 0; count < 100; count++) expect(tick(piped.world)).toBe(piped.world);
    run(stepped.crowd, 100);
    expect(piped.crowd.checksum()).toBe(stepped.crowd.checksum());
  });

  test('out of turn they are refused, and the tick can go on', async () => {
    const game = await open();
    const { crowd, world } = game;
    expect(() => crowd.systems.move(world)).toThrow(/move was called when gather is due/);
    tickWith(game, 'plan', () => {
      for (const call of ['step', 'save', 'checksum']) expect(() => crowd[call]()).toThrow(/when follow is due/);
      expect(() => crowd.update(0.2)).toThrow(/when follow is due/);
    });
    expect([crowd.stats.ticks, crowd.update(0)]).toEqual([1, 0]);
  });

  describe.each(['gather', 'plan', 'follow', 'perceive', 'avoid', 'move'])('after %s', (stage) => {
    test('writes to Position and Goal are not lost', async () => {
      const game = await open({ navMesh });
      const { crowd, Position, Goal } = game;
      const [moved, sent] = [2, 9].map((z) => crowd.addAgent({ position: at(2, z), goal: at(10, z) }));
      run(crowd, 20);
      tickWith(game, stage, () => {
        Position.x[moved] = 8;
        Goal.x[sent] = 1;
      });
      expect(Position.x[moved]).toBe(8);
      run(crowd, 120);
      expect([Position.x[moved], Position.x[sent]]).toEqual([expect.closeTo(10, 0), expect.closeTo(1, 0)]);
      expect(game.heard('arrived')).toHaveLength(2);
    });

    test('an id that is reused gets nothing of the agent that is in the tick', async () => {
      const game = await open({ navMesh, decisionInterval: 0 });
      const { crowd, world, Velocity } = game;
      const entity = crowd.addAgent({ position: at(2, 2), goal: at(10, 2) });
      tickWith(game, stage, () => {
        removeEntity(world, entity);
        crowd.addAgent({ position: at(2, 2) });
      });
      expect([crowd.stateOf(entity), Velocity.x[entity]]).toEqual(['idle', 0]);
      run(crowd, 30);
      expect([distance(positionOf(crowd, entity), at(2, 2)) < 0.3, game.events]).toEqual([true, []]);
    });
  });

  test('an order given in the tick in which the old one ends is not taken for done', async () => {
    const game = await open({ decisionInterval: 0 });
    const { crowd, Waypoints } = game;
    const [first, second] = [0, 20].map((z) => crowd.addAgent({ position: at(0, z) }));
    crowd.setGoal(first, at(0, 0));
    crowd.setWaypoints(second, [at(0, 20), at(9, 20)]);
    tickWith(game, 'move', () => {
      crowd.setWaypoints(first, [at(5, 0), at(9, 0)]);
      crowd.setGoal(second, at(9, 20));
    });
    expect([Waypoints.index[first], game.events]).toEqual([0, [['arrived', first]]]);
  });
});

test('looking between two edits of the navmesh changes nothing', async () => {
  const [watched, unwatched] = [await open({ navMesh }), await open({ navMesh })];
  for (const { crowd } of [watched, unwatched]) {
    crossYards(crowd, 30);
    run(crowd, 30);
    const obstacle = crowd.addObstacle({ position: at(8, 8), size: at(6, 10, 2) });
    if (crowd === watched.crowd) {
      expect(distance(crowd.nearestPoint(at(8, 8)), at(8, 8))).toBeGreaterThan(3);
      crowd.navMeshGeometry();
      crowd.save();
    }
    crowd.removeObstacle(obstacle);
    run(crowd, 30);
  }
  expect(watched.crowd.checksum()).toBe(unwatched.crowd.checksum());
});
