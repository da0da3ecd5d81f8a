// Random encounters for the models' property tests, and the plane geometry that their oracles are written in.
import fc from 'fast-check';
import { programOf } from '../../src/avoidance/model.js';
import { decide } from '../support/decide.js';

export const add = (a, b) => ({ x: a.x + b.x, z: a.z + b.z });
export const subtract = (a, b) => ({ x: a.x - b.x, z: a.z - b.z });
export const times = (a, factor) => ({ x: a.x * factor, z: a.z * factor });
export const dot = (a, b) => a.x * b.x + a.z * b.z;
export const cross = (a, b) => a.x * b.z - a.z * b.x;
export const size = (a) => Math.hypot(a.x, a.z);
export const distance = (a, b) => size(subtract(a, b));
export const unit = (a) => times(a, 1 / size(a));
export const polar = (angle, length = 1) => ({ x: length * Math.cos(angle), z: length * Math.sin(angle) });
export const angleOf = (a) => Math.atan2(a.z, a.x);
export const leftOf = (a) => ({ x: -a.z, z: a.x });
export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
export const shorten = (a, most) => (size(a) > most ? times(unit(a), most) : a);
export const ZERO = { x: 0, z: 0 };

export const velocityOf = (body) => ({ x: body.velocityX ?? 0, z: body.velocityZ ?? 0 });
export const preferredOf = (self) => ({ x: self.preferredX ?? 0, z: self.preferredZ ?? 0 });

export function nearestOnWall([startX, startZ, endX, endZ]) {
  const start = { x: startX, z: startZ };
  const along = { x: endX - startX, z: endZ - startZ };
  return add(start, times(along, clamp(-dot(start, along) / dot(along, along), 0, 1)));
}

/** The textbook quadratic for a point leaving the origin and a disc: both roots, or undefined for a miss. */
export function discTimes(centre, reach, velocity) {
  const [a, b, c] = [dot(velocity, velocity), -2 * dot(centre, velocity), dot(centre, centre) - reach ** 2];
  const root = Math.sqrt(b * b - 4 * a * c);
  return root > 0 ? [(-b - root) / (2 * a), (-b + root) / (2 * a)] : undefined;
}

export function collisionTime(centre, reach, velocity) {
  const roots = discTimes(centre, reach, velocity);
  return roots && dot(centre, velocity) > 0 ? Math.max(roots[0], 0) : Infinity;
}

/** Both bodies and the personal space, or half of a narrower gap. */
export function reachOf(self, other) {
  const bodies = self.radius + other.radius;
  return bodies + clamp(0.5 * (size(other) - bodies), 0, self.personalSpace);
}

export const overlaps = (self, other) => size(other) < 0.95 * (self.radius + other.radius);
export const horizonOf = (self, horizon) => Math.min(horizon, Math.max(self.targetDistance / self.speed, 1));

/** The soonest collisions of a desired velocity with those in view. An overlap comes first, with a time of -1. */
export function threatsOf({ self, neighbours }, desired, { fieldOfView, timeHorizon, maxThreats }) {
  const inView = (other) => dot(unit(other), unit(preferredOf(self))) >= Math.cos((fieldOfView * Math.PI) / 360);
  const timeOf = (other) => {
    if (overlaps(self, other)) return -1;
    return inView(other) ? collisionTime(other, reachOf(self, other), subtract(desired, velocityOf(other))) : Infinity;
  };
  return neighbours
    .map((other) => ({ ...other, time: timeOf(other) }))
    .filter(({ time }) => time <= horizonOf(self, timeHorizon))
    .sort((a, b) => a.time - b.time)
    .slice(0, maxThreats);
}

// Unbiased, because the round numbers that fast-check favours sit on the oracles' ties.
const between = (low, high) =>
  fc.noBias(fc.integer({ min: 0, max: 1e6 })).map((step) => low + ((high - low) * step) / 1e6);
const vector = (shortest, longest) =>
  fc.tuple(between(0, 2 * Math.PI), between(shortest, longest)).map((pair) => polar(...pair));

const neighbour = (nearest, farthest) =>
  fc
    .tuple(vector(nearest, farthest), vector(0, 1.6), between(0.2, 0.3), fc.constantFrom(0.5, 0.5, 1, 0.25, 0.75))
    .map(([at, velocity, radius, share]) => ({ ...at, velocityX: velocity.x, velocityZ: velocity.z, radius, share }));

const wall = fc.tuple(vector(0.02, 1.2), between(-1.5, 0.5), between(0.2, 3)).map(([foot, from, length]) => {
  const along = leftOf(unit(foot));
  const [start, end] = [add(foot, times(along, from)), add(foot, times(along, from + length))];
  return [start.x, start.z, end.x, end.z];
});

/** A walker among up to ten others whose centres are `nearest` to `farthest` away, and up to three walls. */
export const encounters = (nearest, farthest) =>
  fc
    .record({
      velocity: vector(0.1, 1.6),
      preferred: vector(0.3, 1.6),
      personalSpace: between(0, 0.4),
      targetDistance: between(0.3, 20),
      memory0: between(0, 1),
      neighbours: fc.noBias(fc.array(neighbour(nearest, farthest), { maxLength: 10 })),
      walls: fc.array(wall, { maxLength: 3 }),
    })
    .map(({ velocity, preferred, neighbours, walls, ...rest }) => ({
      self: walker({
        ...rest,
        velocityX: velocity.x,
        velocityZ: velocity.z,
        preferredX: preferred.x,
        preferredZ: preferred.z,
      }),
      neighbours: neighbours.toSorted((a, b) => size(a) - size(b)),
      walls,
    }));

export const looseAndDense = fc.oneof(encounters(0.6, 5), encounters(0.4, 1.5));

export function walker(fields) {
  const body = { radius: 0.25, scale: 1, personalSpace: 0.2, speed: 1.3, maxSpeed: 2, wallRadius: 0 };
  return {
    ...body,
    targetDistance: 100,
    interval: 0.1,
    velocityX: 0,
    velocityZ: 0,
    preferredX: 0,
    preferredZ: 0,
    ...fields,
  };
}

export const forAll = (arbitrary, check, numRuns = 400) =>
  fc.assert(fc.property(arbitrary, check), { seed: 4, numRuns, endOnFailure: true });

/** A fixed sequence in [0, 1). */
export function sequence(state = 1) {
  return () => (state = (state * 48271) % 2147483647) / 2147483647;
}

/** One decision of any model, whether it runs in the kernel or in TypeScript. */
export function decideAny(model, situation) {
  const script = programOf(model).decide;
  if (!script) return decide(model, situation);
  const { self, neighbours = [], walls = [] } = situation;
  const column = (name, usual) => Float32Array.from(neighbours, (other) => other[name] ?? usual);
  const [startX, startZ, endX, endZ] = [0, 1, 2, 3].map((index) => Float32Array.from(walls, (ends) => ends[index]));
  const chosen = preferredOf(self);
  const agent = {
    ...self,
    velocity: velocityOf(self),
    preferred: preferredOf(self),
    neighbours: {
      count: neighbours.length,
      x: column('x'),
      z: column('z'),
      velocityX: column('velocityX', 0),
      velocityZ: column('velocityZ', 0),
      radius: column('radius', 0.25),
      share: column('share', 0.5),
    },
    walls: { count: walls.length, radius: self.wallRadius, startX, startZ, endX, endZ },
    random: sequence(),
  };
  script(agent, chosen);
  return chosen;
}

// A line is { point, normal }, and allows the velocities on its normal's side.
export const violation = (line, velocity) => dot(subtract(line.point, velocity), line.normal);

export function wallLines({ self, walls }, horizon) {
  const nearest = walls.map(nearestOnWall);
  const noise = 0.002 * self.radius;
  const hides = (near, [ax, az, bx, bz]) =>
    Math.min(dot(unit(near), { x: ax, z: az }), dot(unit(near), { x: bx, z: bz })) >= size(near) - noise;
  const isExposed = (near, index) =>
    !nearest.some((other) => size(other) < size(near) - noise && hides(other, walls[index]));
  return nearest.filter(isExposed).map((near) => ({
    point: times(unit(near), Math.max(size(near) - self.wallRadius, 0) / horizon),
    normal: times(unit(near), -1),
  }));
}

function crossing(a, b) {
  const along = leftOf(a.normal);
  return add(a.point, times(along, violation(b, a.point) / dot(along, b.normal)));
}

/** Of every projection onto a line and every crossing of lines or the speed limit, the allowed one nearest `wanted`. */
export function nearestAllowed(lines, wanted, maxSpeed, isAllowed) {
  const candidates = lines.flatMap((line, index) => {
    const along = leftOf(line.normal);
    const atLimit = discTimes(times(line.point, -1), maxSpeed, along) ?? [];
    return [
      add(wanted, times(line.normal, violation(line, wanted))),
      ...atLimit.map((t) => add(line.point, times(along, t))),
      ...lines.slice(0, index).map((other) => crossing(line, other)),
    ];
  });
  return [wanted, ...candidates]
    .filter((velocity) => size(velocity) <= maxSpeed + 1e-9 && isAllowed(velocity))
    .sort((a, b) => distance(a, wanted) - distance(b, wanted))[0];
}
