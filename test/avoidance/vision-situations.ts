// Random situations for the vision models and the density filter, in metres.
import fc from 'fast-check';

/** Evenly spread, where fast-check's own numbers crowd round zero and the bounds. */
const between = (low, high) =>
  fc.noBias(fc.integer({ min: 0, max: 1e6 })).map((step) => low + ((high - low) * step) / 1e6);
const polar = (least, most) =>
  fc
    .tuple(between(least, most), between(-Math.PI, Math.PI))
    .map(([size, angle]) => [size * Math.cos(angle), size * Math.sin(angle)]);

const neighbour = fc
  .tuple(polar(0.45, 5), fc.oneof(polar(0.3, 1.6), polar(0.3, 1.6), fc.constant([0, 0])), between(0.15, 0.4))
  .map(([[x, z], [velocityX, velocityZ], radius]) => ({ x, z, velocityX, velocityZ, radius }));

/** The agent is on a wall's left. */
const wall = fc
  .tuple(polar(0.2, 4), polar(0.2, 4))
  .map(([a, b]) => (a[0] * b[1] - a[1] * b[0] > 0 ? [...a, ...b] : [...b, ...a]));

const self = fc
  .tuple(polar(0, 1.8), polar(0.2, 1.3), between(0.5, 12), between(1 / 60, 0.1), between(0, 0.2))
  .map(([[velocityX, velocityZ], [preferredX, preferredZ], targetDistance, interval, wallRadius]) => ({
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
  }));

export const situations = fc.record({
  self,
  neighbours: fc.array(neighbour, { maxLength: 30, size: 'max' }),
  walls: fc.array(wall, { maxLength: 3 }),
});

/** The same situation in a world with `unit` units to the metre. */
export function inUnits({ self, neighbours, walls }, unit) {
  const scaled = (fields) =>
    Object.fromEntries(
      Object.entries(fields).map(([name, value]) => [name, name === 'interval' ? value : value * unit]),
    );
  return {
    self: scaled(self),
    neighbours: neighbours.map(scaled),
    walls: walls.map((ends) => ends.map((value) => value * unit)),
  };
}
