// Copies a recast-navigation NavMesh out of the bytes of its Detour tiles.
import type { NavMesh as RecastNavMesh } from 'recast-navigation';
import { LARGEST } from '../check.js';
import type { Point } from '../math/point.js';
import { flatten, originFor } from './flatten.js';
import { type AgentSize, type Connection, createNavMesh, LEAST_HEIGHT, type NavMeshData } from './nav-mesh-data.js';
import { BORDER, type Outline, reversed, WALL } from './outline.js';
import { stitch } from './stitch.js';

interface Copy extends AgentSize {
  cellSize: number;
  outlines: Outline[];
  links: Connection[];
}

const EXTERNAL_EDGE = 0x8000;
const HEADER_WORDS = 25;

/** What a tile's dtMeshHeader says of its voxels and of the agents that it was baked for. */
export interface TileHeader extends AgentSize {
  cellSize: number;
  min: Point;
  max: Point;
}

export function headerOf(tile: Uint8Array): TileHeader {
  const floats = new Float32Array(tile.buffer, 0, HEADER_WORDS);
  const [agentHeight, agentRadius, maxClimb] = floats.subarray(15);
  const [min, max] = [18, 21].map((at) => ({ x: floats[at], y: floats[at + 1], z: floats[at + 2] }));
  return { agentHeight, agentRadius, maxClimb, cellSize: 1 / floats[24], min, max };
}

export function tilesOf({ raw }: RecastNavMesh): Uint8Array[] {
  const tiles: Uint8Array[] = [];
  for (let k = 0, count = raw.getMaxTiles(); k < count; k++) {
    const tile = raw.getTile(k);
    // Byte by byte, since only the copy of recast-navigation that made the mesh knows its heap.
    const bytes = new Uint8Array(tile.dataSize);
    for (let at = 0; at < bytes.length; at++) bytes[at] = tile.get_data(at);
    if (bytes.length > 0) tiles.push(bytes);
  }
  return tiles;
}

/** `size` is for tiles whose headers do not give it in world units. */
export function copyDetourTiles(tiles: readonly Uint8Array[], size?: AgentSize): NavMeshData {
  if (tiles.length === 0) {
    throw new RangeError('The recast-navigation NavMesh has no polygons; give one that is built and not destroyed.');
  }
  const copy: Copy = { ...headerOf(tiles[tiles.length - 1]), ...size, outlines: [], links: [] };
  // Recast takes a walkableHeight of 0, and our tolerances need a height.
  if (!(copy.agentHeight >= LEAST_HEIGHT)) copy.agentHeight = Math.max(2 * copy.cellSize, LEAST_HEIGHT);
  copy.agentHeight = Math.min(copy.agentHeight, LARGEST);
  copy.agentRadius = Math.max(copy.agentRadius, 0);
  copy.maxClimb = Math.max(copy.maxClimb, 0);
  for (const tile of tiles) readTile(tile, copy);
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
  // In words. The arrays after Detour's own links are found from the end, as a link's size depends on the build.
  const vertices = HEADER_WORDS;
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
      const [start, end] = [pointAt(vertexAt(0)), pointAt(vertexAt(1))];
      if (flags) copy.links.push({ start, end, bidirectional, area, manual: false, flags });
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
