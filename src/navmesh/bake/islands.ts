import { after, type Outline, turn } from '../outline.js';

const areaOf = ({ corners }: Outline): number =>
  corners.reduce(
    (sum, a, k) => sum + turn(corners[0].x, corners[0].z, a.x, a.z, after(corners, k).x, after(corners, k).z) / 2,
    0,
  );

/** Empties the outlines of every island that is smaller than `leastArea`, such as a table top, so that `flatten` drops them. */
export function clearSmallIslands(outlines: Outline[], leastArea: number): void {
  const isSeen = new Uint8Array(outlines.length);
  for (let first = 0; first < outlines.length; first++) {
    if (isSeen[first]) continue;
    const island = new Set([first]);
    let area = 0;
    for (const polygon of island) {
      isSeen[polygon] = 1;
      area += areaOf(outlines[polygon]);
      for (const { beyond } of outlines[polygon].corners) if (beyond >= 0) island.add(beyond);
    }
    if (area < leastArea) for (const polygon of island) outlines[polygon].corners = [];
  }
}
