// Random obstacles, on and among people, in two sealed rooms and on a loft above them.
import { createWorld } from 'bitecs';
import { buildNavMesh, createCrowd } from 'bitecs-crowd';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { at, distance } from '../behaviour/stage.js';
import { floor, positionOf } from '../crowd/level.js';
import { box } from '../navmesh/support.js';

const LOFT = 2.5;
const level = (...more) => ({
  positions: [
    floor(-9, -7, 9, 7),
    box(-0.05, -7, 0.05, 7),
    box(-6, -1, -3, 1),
    floor(-5, -5, 5, 5, LOFT),
    ...more,
  ].flat(),
});
const NAV_MESHES = [await buildNavMesh(level()), await buildNavMesh(level(box(3, -3, 4, 2), floor(9, -2, 12, 2)))];
/** A fence without thickness, which is an obstacle itself, splits the loft. */
const FENCE = { position: at(0, 0, LOFT + 1), size: at(12, 0, 2) };
const regionOf = ({ x, y, z }) =>
  Math.abs(y) < 0.1 ? `room ${x < 0}` : Math.abs(y - LOFT) < 0.1 ? `loft ${z < 0}` : 'air';

const spot = (k) => {
  const [u, v] = [(k * 0.754877) % 1, (k * 0.56984) % 1];
  return k % 3 === 0 ? at(9 * u - 4.5, 9 * v - 4.5, LOFT) : at(17 * u - 8.5, 13 * v - 6.5);
};
const between = (min, max) => fc.noBias(fc.integer({ min: min * 20, max: max * 20 })).map((k) => k / 20);
const change = fc.record({
  kind: fc.noBias(fc.constantFrom('drop', 'drop', 'drop', 'drive', 'drive', 'jump', 'remove', 'swap')),
  pick: fc.noBias(fc.nat(999)),
  size: fc.record({ x: between(0, 7), y: fc.constant(2), z: between(0, 4) }),
  velocity: fc.record({ x: between(-3, 3), z: between(-3, 3), turn: between(-1, 1) }),
  ticks: fc.noBias(fc.integer({ min: 1, max: 25 })),
});
const changes = fc.array(change, { minLength: 8, maxLength: 24 });

async function newGame(people, options = {}) {
  const crowd = await createCrowd(createWorld(), { navMesh: NAV_MESHES[0], capacity: 300, ...options });
  crowd.addObstacle(FENCE);
  for (let k = 0; k < people; k++) {
    const position = crowd.nearestPoint(spot(k));
    crowd.addAgent({ position, goal: k % 2 ? spot(k + 7) : null, holdGround: k % 8 === 0 });
  }
  return { crowd, obstacles: [] };
}

function move(crowd, obstacle, position, angle) {
  try {
    crowd.moveObstacle(obstacle.id, position, angle);
    Object.assign(obstacle, { position, angle });
  } catch (error) {
    if (!/off the navmesh/.test(error.message)) throw error;
  }
}

/** Does the part of a change that comes before its `tick`th tick. */
function apply({ crowd, obstacles }, { kind, pick, size, velocity }, tick) {
  const chosen = obstacles[pick % obstacles.length];
  if (kind === 'drive' && chosen) {
    const [{ x, y, z }, pace] = [chosen.position, crowd.timeStep * (pick % 4 ? 1 : 0.1)];
    move(crowd, chosen, at(x + velocity.x * pace, z + velocity.z * pace, y), chosen.angle + velocity.turn * pace);
  }
  // A jump waits until the obstacle has come to rest, or it would count as a very fast drive.
  if (tick !== (kind === 'jump' ? 9 : 0)) return;
  const { x, y, z } = positionOf(crowd, crowd.agents[pick % crowd.agents.length]);
  const position = at(x + velocity.x / 4, z + velocity.z / 4, y + 1);
  if (kind === 'drop') {
    const shape = pick % 4 ? { size, angle: pick % 3 ? 0 : pick } : { radius: 0.2 + size.z / 2, height: 2 };
    obstacles.push({
      id: crowd.addObstacle({ position: at(x, z, y + 1), ...shape }),
      position: at(x, z, y + 1),
      angle: shape.angle ?? 0,
    });
  }
  if (kind === 'jump' && chosen) move(crowd, chosen, position, pick);
  if (kind === 'remove' && chosen) crowd.removeObstacle(obstacles.splice(obstacles.indexOf(chosen), 1)[0].id);
  if (kind === 'swap') crowd.setNavMesh(NAV_MESHES[pick % 2]);
}

const forAllChanges = (numRuns, check) =>
  fc.assert(fc.asyncProperty(changes, check), {
    seed: Number(process.env.SEED ?? 1),
    numRuns: Number(process.env.RUNS ?? numRuns),
    endOnFailure: true,
  });

test('nobody is ever across a wall, on another floor, or faster than what pushes them', async () => {
  let [stranded, walkedOut] = [0, 0];
  await forAllChanges(80, async (list) => {
    const game = await newGame(40);
    const { crowd } = game;
    crowd.on('stranded', () => stranded++);
    let before = crowd.agents.map((agent) => positionOf(crowd, agent));
    for (const one of list) {
      for (let tick = 0; tick < one.ticks; tick++) {
        apply(game, one, tick);
        crowd.step();
        const places = crowd.agents.map((agent) => positionOf(crowd, agent));
        places.forEach((place, k) => {
          const step = distance(place, before[k]);
          const isSound = regionOf(place) === regionOf(before[k]) && step < 0.45;
          if (!isSound) expect(place, `agent ${k}, after a ${one.kind}`).toEqual(before[k]);
          if (step > 0 && !crowd.nearestPoint(place, 0.1)) walkedOut++;
        });
        before = places;
      }
    }
    crowd.dispose();
  });
  expect(Math.min(stranded, walkedOut)).toBeGreaterThan(20);
}, 600_000);

test('the bits are the same on two threads, when looked at, and when moved to a new crowd', async () => {
  await forAllChanges(5, async (list) => {
    const games = [await newGame(150), await newGame(150, { threads: 2 }), await newGame(150)];
    for (const one of list) {
      for (let tick = 0; tick < one.ticks; tick++) {
        for (const game of games) apply(game, one, tick);
        games[1].crowd.nearestPoint(at(0, 0));
        if (tick === one.pick % 8) {
          const { crowd } = games[2];
          games[2].crowd = await createCrowd(createWorld(), { navMesh: crowd.navMesh, capacity: 300 });
          games[2].crowd.restore(crowd.save());
          crowd.dispose();
        }
        for (const { crowd } of games) crowd.step();
        expect(new Set(games.map(({ crowd }) => crowd.checksum())).size, `tick ${tick} of a ${one.kind}`).toBe(1);
      }
    }
    for (const { crowd } of games) crowd.dispose();
  });
}, 600_000);
