// Random situations for the vision models and the density filter, in metres.
import fc from 'fast-check';

/** Evenly spread, where fast-check's own numbers crowd round zero and the bounds. */
const between = (low, high) =>
  fc.noBias(fc.integer({ min: 0, max: 1e6 })).map((step) => low + ((high - low) * step) / 1e6);
const polar = (least, most) =>
  fc
    .tuple(between(least, most), between(-Math.PI, Math.PI))
    .map(([size, angle]) => [size * Math.cos(angle), size * Math.sin(angle)]);

const anyHeight = fc.oneof(between(0.3, 2.2), fc.constant(1.8));

const neighbour = fc
  .tuple(polar(0.45, 5), fc.oneof(polar(0.3, 1.6), polar(0.3, 1.6), fc.constant([0, 0])), between(0.15, 0.4), anyHeight)
  .map(([[x, z], [velocityX, velocityZ], radius, height]) => ({ x, z, velocityX, velocityZ, radius, height }));

/** A box that moves and turns, and never holds the agent. */
const mover = fc
  .tuple(polar(1.7, 4), polar(1, 1), polar(0, 1), between(0.1, 1.5), between(0.1, 0.5), between(-2, 2))
  .map(([[x, z], [cosine, sine], [velocityX, velocityZ], halfX, halfZ, spin]) => ({
    x,
    z,
    cosine,
    sine,
    velocityX,
    velocityZ,
    halfX,
    halfZ,
    spin,
  }));

/** The agent is on a wall's left. */
const wall = fc
  .tuple(polar(0.2, 4), polar(0.2, 4))
  .map(([a, b]) => (a[0] * b[1] - a[1] * b[0] > 0 ? [...a, ...b] : [...b, ...a]));

/** The heading and speed of the last decision, as an angle from the velocity and a speed; or none, at the first. */
const lastDecision = fc.option(fc.tuple(between(-0.5, 0.5), between(0, 1.5)), { nil: undefined });

const self = fc
  .tuple(
    polar(0, 1.8),
    polar(0.2, 1.3),
    between(0.5, 12),
    between(1 / 60, 0.1),
    between(0, 0.2),
    lastDecision,
    between(0, 0.5),
  )
  .map(
    ([
      [velocityX, velocityZ],
      [preferredX, preferredZ],
      targetDistance,
      interval,
      wallRadius,
      last,
      personalSpace,
    ]) => ({
      radius: 0.25,
      height: 1.8,
      scale: 1,
      speed: 1.3,
      maxSpeed: 2,
      velocityX,
      velocityZ,
      preferredX,
      preferredZ,
      targetDistance,
      interval,
      wallRadius,
      personalSpace,
      memory0: last ? Math.cos(Math.atan2(velocityZ, velocityX) + last[0]) : 0,
      memory1: last ? Math.sin(Math.atan2(velocityZ, velocityX) + last[0]) : 0,
      memory2: last ? last[1] : 0,
    }),
  );

export const situations = fc.record({
  self,
  neighbours: fc.array(neighbour, { maxLength: 30, size: 'max' }),
  walls: fc.array(wall, { maxLength: 3 }),
  movers: fc.array(mover, { maxLength: 1 }),
});

/** The same situation in a world with `unit` units to the metre. */
export function inUnits({ self, neighbours, walls, movers = [] }, unit) {
  const scaled = (fields) =>
    Object.fromEntries(
      Object.entries(fields).map(([name, value]) => [
        name,
        /interval|memory|sine|spin/.test(name) ? value : value * unit,
      ]),
    );
  return {
    self: scaled(self),
    neighbours: neighbours.map(scaled),
    movers: movers.map(scaled),
    walls: walls.map((ends) => ends.map((value) => value * unit)),
  };
}
