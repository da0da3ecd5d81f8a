// A flat level with boxes on it, and a crowd that is watched as it walks.
import { createWorld, removeEntity } from 'bitecs';
import { buildNavMesh, createCrowd } from 'bitecs-crowd';
import { at, distance, EVENTS, floor, positionOf } from '../crowd/level.js';

export { at, distance };

/** A solid block from (x0, z0) to (x1, z1), too low to have a floor inside it. */
function block([x0, z0, x1, z1]) {
  const side = (ax, az, bx, bz) => [ax, 0, az, bx, 0, bz, bx, 1.5, bz, ax, 0, az, bx, 1.5, bz, ax, 1.5, az];
  return [
    floor(x0, z0, x1, z1, 1.5),
    side(x0, z0, x0, z1),
    side(x0, z1, x1, z1),
    side(x1, z1, x1, z0),
    side(x1, z0, x0, z0),
  ].flat();
}

/** A wall across x = 0, from z = -half to half, with doors given as [centre, width] in order of z. */
export function wallWithDoors(half, ...doors) {
  const ends = [-half, ...doors.flatMap(([centre, width]) => [centre - width / 2, centre + width / 2]), half];
  return Array.from({ length: doors.length + 1 }, (_, k) => [-0.25, ends[2 * k], 0.25, ends[2 * k + 1]]);
}

export function grid(x, z, columns, rows, gap = 1) {
  return Array.from({ length: columns * rows }, (_, k) =>
    at(x + ((k % columns) - (columns - 1) / 2) * gap, z + (Math.floor(k / columns) - (rows - 1) / 2) * gap),
  );
}

/** `size` is half the floor's extent in x and z. */
export async function stage({ size: [x, z], boxes = [], floors = [floor(-x, -z, x, z)], ...options }) {
  const navMesh = await buildNavMesh({ positions: [...floors, ...boxes.map(block)].flat() });
  const crowd = await createCrowd(createWorld(), { navMesh, capacity: 300, ...options });
  const events = [];
  for (const name of EVENTS)
    crowd.on(name, (entity, ...details) => events.push({ name, entity, details, time: now() }));
  const now = () => crowd.stats.ticks * crowd.timeStep;
  const where = (entity) => positionOf(crowd, entity);
  const heard = (name) => events.filter((event) => event.name === name).map((event) => event.entity);

  /** Steps until `done` says so, and returns whether it did. */
  function play(seconds, done = () => false) {
    for (let tick = Math.round(seconds / crowd.timeStep); tick > 0; tick--) {
      crowd.step();
      if (done()) return true;
    }
    return false;
  }

  /** The deepest overlap now, as a part of the two radii. */
  function overlap() {
    const { Position, Body } = crowd.components;
    let deepest = 0;
    for (const a of crowd.agents) {
      for (const b of crowd.agents) {
        if (a >= b || Math.abs(Position.x[a] - Position.x[b]) > 2) continue;
        deepest = Math.max(deepest, 1 - distance(where(a), where(b)) / (Body.radius[a] + Body.radius[b]));
      }
    }
    return deepest;
  }

  const gapToBoxes = (point) =>
    Math.min(
      ...boxes.map(([x0, z0, x1, z1]) =>
        Math.hypot(Math.max(x0 - point.x, 0, point.x - x1), Math.max(z0 - point.z, 0, point.z - z1)),
      ),
    );

  /** Plays until everyone has arrived and left. Returns how many are left, and the deepest overlap on the way. */
  function evacuate(seconds, watch = () => {}) {
    let deepest = 0;
    crowd.on('arrived', (entity) => removeEntity(crowd.world, entity));
    play(seconds, () => {
      if (crowd.stats.ticks % 15 === 0) deepest = Math.max(deepest, overlap());
      watch();
      return crowd.agents.length === 0;
    });
    return { left: crowd.agents.length, deepest };
  }

  const send = (points, goalOf, settings = {}) =>
    points.map((position) => crowd.addAgent({ position, goal: goalOf(position), ...settings }));

  return { crowd, events, now, where, heard, play, overlap, gapToBoxes, evacuate, send };
}
