/** Anything with x, y and z, such as a Babylon `Vector3`. Y is up. */
export interface Point {
  x: number;
  y: number;
  z: number;
}

/** A velocity, direction or offset in the ground plane. */
export interface PlaneVector {
  x: number;
  z: number;
}

export const formatPoint = ({ x, y, z }: Point): string => `(${x}, ${y}, ${z})`;
