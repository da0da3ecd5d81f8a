import { atan2 } from '../../math/portable.js';
import { floorTestFor, type Level, normalOf } from './level.js';
import type { BakeSettings } from './settings.js';

/** Says why a level gave no polygons. `roomyCells` counts the cells of floor that had enough headroom. */
export function nothingWalkable(
  { triangles, min, max }: Level,
  settings: BakeSettings,
  roomyCells: number,
): RangeError {
  const { agentRadius, agentHeight, maxSlope, winding, cellSize } = settings;
  const isFloor = floorTestFor(settings);
  // Areas in cells, seen from above and along z.
  let [floor, backward, facingZ, gentlest] = [0, 0, 0, Infinity];
  for (let k = 0; k < triangles.length; k += 9) {
    const [x, y, z] = normalOf(triangles, k, cellSize);
    if (!x && !y && !z) continue;
    if (isFloor(x, y, z)) floor += Math.abs(y) / 2;
    else if (isFloor(x, -y, z)) backward += Math.abs(y) / 2;
    if (Math.abs(z) > Math.abs(x) + Math.abs(y)) facingZ += Math.abs(z) / 2;
    gentlest = Math.min(gentlest, (atan2(Math.sqrt(x * x + z * z), Math.abs(y)) * 180) / Math.PI);
  }
  const [width, height, depth] = max.map((high, axis) => Number((high - min[axis]).toPrecision(3)));
  const cause = (): string => {
    if (gentlest === Infinity) return 'no triangle has any area. Check the indices';
    if (facingZ > 2 * floor && depth < Math.min(width, height) / 2)
      return 'it seems to have z up. Turn it so that y is up';
    if (backward > 2 * floor) return `its floors face down for winding "${winding}". Give winding "either"`;
    if (floor === 0) return `it is too steep, at ${gentlest.toFixed(0)}° or more. Raise maxSlope from ${maxSlope}`;
    if (roomyCells < floor / 2) return `its floors have too little headroom. Lower agentHeight from ${agentHeight}`;
    return `its floors are too narrow. Lower agentRadius from ${agentRadius}, or check the level's units`;
  };
  return new RangeError(`Nothing is walkable in the level of ${width} × ${height} × ${depth}: ${cause()}.`);
}
