import { at, distance } from '../behaviour/stage.js';

export const EAST = { x: 1, z: 0 };

export const middleOf = (points) =>
  at(
    ...(['x', 'z'].map((axis) => points.reduce((sum, point) => sum + point[axis], 0) / points.length) as [
      number,
      number,
    ]),
  );

export const extentOf = (points, axis) =>
  Math.max(...points.map((point) => point[axis])) - Math.min(...points.map((point) => point[axis]));

export function spreadOf(points) {
  const middle = middleOf(points);
  return Math.max(...points.map((point) => distance(point, middle)));
}

/** Between the way that an agent faces and a direction. */
export function degreesOff({ components: { Facing } }, entity, { x, z }) {
  const [ahead, aside] = [Facing.x[entity] * x + Facing.z[entity] * z, Facing.x[entity] * z - Facing.z[entity] * x];
  return (Math.abs(Math.atan2(aside, ahead)) * 180) / Math.PI;
}

export const between = (from, to) => ({ x: to.x - from.x, z: to.z - from.z });
