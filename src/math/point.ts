/** Anything with x, y and z, such as a Babylon `Vector3`. Y is up. */
export interface Point {
  /** Along the ground. */
  x: number;
  /** Up. */
  y: number;
  /** Along the ground, at right angles to x. */
  z: number;
}

/** A velocity, direction or offset in the ground plane. */
export interface PlaneVector {
  /** Along the world's x axis. */
  x: number;
  /** Along the world's z axis. */
  z: number;
}

export const formatPoint = ({ x, y, z }: Point): string => `(${x}, ${y}, ${z})`;
