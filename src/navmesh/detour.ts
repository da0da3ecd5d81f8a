// Copies a recast-navigation NavMesh out of the bytes of its Detour tiles.
import type { NavMesh as RecastNavMesh } from 'recast-navigation';
import { checkRange, LARGEST } from '../check.js';
import type { Point } from '../math/point.js';
import { flatten, originFor } from './flatten.js';
import { type AgentSize, createNavMesh, LEAST_HEIGHT, type NavMeshData } from './nav-mesh-data.js';
import { BORDER, type Outline, reversed, WALL } from './outline.js';
import { stitch } from './stitch.js';
import type { LinkOptions } from './types.js';

interface Copy extends AgentSize {
  cellSize: number;
  outlines: Outline[];
  links: Required<LinkOptions>[];
}

const EXTERNAL_EDGE = 0x8000;

export function copyDetourMesh({ raw }: RecastNavMesh): NavMeshData {
  const copy: Copy = { agentRadius: 0, agentHeight: 0, maxClimb: 0, cellSize: 0, outlines: [], links: [] };
  for (let k = 0, count = raw.getMaxTiles(); k < count; k++) {
    const tile = raw.getTile(k);
    // Byte by byte, since only the copy of recast-navigation that made the mesh knows its heap.
    const bytes = new Uint8Array(tile.dataSize);
    for (let at = 0; at < bytes.length; at++) bytes[at] = tile.get_data(at);
    if (bytes.length > 0) readTile(bytes, copy);
  }
  if (copy.outlines.length === 0) {
    throw new RangeError('The recast-navigation NavMesh has no polygons; give one that is built and not destroyed.');
  }
  checkRange("The recast-navigation NavMesh's walkableHeight", copy.agentHeight, LEAST_HEIGHT, LARGEST);
  const origin = recentre(copy);
  stitch(copy.outlines, 2 * copy.maxClimb + copy.cellSize);
  return createNavMesh(copy, flatten(copy.outlines, origin), copy.links);
}

/** The layout is that of dtCreateNavMeshData: a dtMeshHeader and then one array after another. */
function readTile(bytes: Uint8Array, copy: Copy): void {
  const words = new Int32Array(bytes.buffer);
  const floats = new Float32Array(bytes.buffer);
  const shorts = new Uint16Array(bytes.buffer);
  const [
    polygonCount,
    vertexCount,
    ,
    detailCount,
    detailVertexCount,
    triangleCount,
    nodeCount,
    linkCount,
    groundCount,
  ] = words.subarray(6);
  [copy.agentHeight, copy.agentRadius, copy.maxClimb] = floats.subarray(15);
  copy.cellSize = 1 / floats[24];
  // In words. The arrays after Detour's own links are found from the end, as a link's size depends on the build.
  const vertices = 25;
  const polygons = vertices + 3 * vertexCount;
  const connections = words.length - 9 * linkCount;
  const triangles = connections - 4 * nodeCount - triangleCount;
  const detailVertices = triangles - 3 * detailVertexCount;
  const details = detailVertices - 3 * detailCount;
  const pointAt = (at: number): Point => ({ x: floats[at], y: floats[at + 1], z: floats[at + 2] });
  const first = copy.outlines.length;

  for (let polygon = 0; polygon < polygonCount; polygon++) {
    const at = polygons + 8 * polygon;
    const flags = shorts[2 * at + 14];
    const area = bytes[4 * at + 31] & 63;
    const vertexAt = (k: number): number => vertices + 3 * shorts[2 * at + 2 + k];
    if (polygon >= groundCount) {
      const bidirectional = (bytes[4 * (connections + 9 * (polygon - groundCount)) + 30] & 1) === 1;
      if (flags)
        copy.links.push({ start: pointAt(vertexAt(0)), end: pointAt(vertexAt(1)), bidirectional, area, manual: false });
      continue;
    }
    const corners = Array.from({ length: bytes[4 * at + 30] }, (_, k) => {
      const neighbour = shorts[2 * at + 8 + k];
      return {
        ...pointAt(vertexAt(k)),
        beyond: neighbour & EXTERNAL_EDGE ? BORDER : neighbour ? first + neighbour - 1 : WALL,
      };
    });
    const detail = details + 3 * polygon;
    const surface: number[] = [];
    for (let k = 0; k < 3 * bytes[4 * detail + 9]; k++) {
      const vertex = bytes[4 * (triangles + words[detail + 1] + Math.floor(k / 3)) + (k % 3)];
      const from =
        vertex < corners.length ? vertexAt(vertex) : detailVertices + 3 * (words[detail] + vertex - corners.length);
      surface.push(floats[from], floats[from + 1], floats[from + 2]);
    }
    copy.outlines.push({ corners: reversed(corners), triangles: surface, area, flags });
  }
}

/** Moves the outlines to an origin, and makes equal the coordinates that each tile has rounded in its own way. */
function recentre({ outlines, cellSize }: Copy): Point {
  const corners = outlines.flatMap((outline) => outline.corners);
  const axes = ['x', 'y', 'z'] as const;
  const sorted = axes.map((axis) => Float64Array.from(corners, (corner) => corner[axis]).sort());
  const origin = originFor(
    sorted.map((values) => values[0]),
    sorted.map((values) => values[values.length - 1]),
    8 * cellSize,
  );
  axes.forEach((axis, offset) => {
    const welded = new Map<number, number>();
    let kept = -Infinity;
    for (const value of sorted[offset]) {
      if (value - kept > Math.min(cellSize / 64 + Math.abs(value) * 4e-7, cellSize / 3)) kept = value;
      welded.set(value, kept);
    }
    const moved = (value: number): number => Math.fround((welded.get(value) ?? value) - origin[axis]);
    for (const corner of corners) corner[axis] = moved(corner[axis]);
    for (const { triangles } of outlines)
      for (let k = offset; k < triangles.length; k += 3) triangles[k] = moved(triangles[k]);
  });
  return origin;
}
