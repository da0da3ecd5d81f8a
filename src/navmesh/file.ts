// A navmesh as bytes; docs/limits.md gives the layout. Only what cannot be worked out again is stored, which leaves
// little for a damaged file to get wrong.
import type { NavMesh as RecastNavMesh } from 'recast-navigation';
import { floatsOf, wordsOf } from '../bytes/checksum.js';
import { corrupt, type Format, seal, unseal } from '../bytes/envelope.js';
import { LARGEST } from '../check.js';
import { AREA_COUNT } from '../kernel/constants.js';
import type { Point } from '../math/point.js';
import { PolygonField as P, TriangleField as T } from '../wasm/layout.generated.js';
import { type Face, finishMesh, isConvex, reconcileEdges, windingOf, writeFaces } from './flatten.js';
import { dataOf } from './nav-mesh.js';
import { type Connection, createNavMesh, LEAST_HEIGHT, numbersOf } from './nav-mesh-data.js';
import { Records } from './records.js';
import type { NavMesh } from './types.js';

const FORMAT: Format = { name: 'navmesh', magic: 'BCNM', version: 2 };
const FACE_WORDS = 6;
const CORNER_WORDS = 4;

/**
 * Turns a navmesh into bytes for `loadNavMesh`. A crowd's obstacles, areas and links are in its snapshots, not here.
 */
export function saveNavMesh(navMesh: NavMesh | RecastNavMesh): Uint8Array<ArrayBuffer> {
  const data = dataOf(navMesh);
  const { flatMesh, links, polygonCount } = data;
  const records = new Records(flatMesh);
  const numbers = wordsOf(numbersOf(data, flatMesh, links));
  const outlines = Array.from({ length: polygonCount }, (_, polygon) => records.cornersOf(polygon));
  const start = 2 + numbers.length + links.length;
  const size = outlines.reduce(
    (sum, { length }) => sum + FACE_WORDS + CORNER_WORDS * length,
    start + flatMesh.triangles.length,
  );
  return seal(FORMAT, size, (words) => {
    const floats = floatsOf(words);
    words.set([polygonCount, links.length]);
    words.set(numbers, 2);
    words.set(
      links.map(({ flags }) => flags ?? 0),
      2 + numbers.length,
    );
    let at = start;
    outlines.forEach((corners, polygon) => {
      for (const field of [P.edgeCount, P.triangleCount, P.area, P.flags, P.minY, P.maxY])
        words[at++] = records.get(polygon, field);
      for (const { x, y, z, beyond } of corners) {
        for (const value of [x, y, z]) floats[at++] = value;
        words[at++] = beyond;
      }
      const first = records.get(polygon, P.firstTriangle) * T.WORDS;
      for (let k = 0; k < records.get(polygon, P.triangleCount) * T.WORDS; k++)
        floats[at++] = flatMesh.triangles[first + k];
    });
  });
}

/** Makes a navmesh from the bytes that `saveNavMesh` gave, in this release or an earlier one. */
export function loadNavMesh(bytes: Uint8Array | ArrayBuffer): NavMesh {
  const { version, body } = unseal(FORMAT, bytes);
  const reader = new Reader(body);
  const polygonCount = reader.integer('the count of polygons', 1, reader.wordsLeft / FACE_WORDS);
  const linkCount = reader.integer('the count of links', 0, reader.wordsLeft / 16);
  const size = {
    agentRadius: reader.double('agentRadius', 0),
    agentHeight: reader.double('agentHeight', LEAST_HEIGHT),
    maxClimb: reader.double('maxClimb', 0),
  };
  const point = (name: string): Point => ({ x: reader.double(name), y: reader.double(name), z: reader.double(name) });
  const origin = point('the origin');
  const links = Array.from(
    { length: linkCount },
    (): Connection => ({
      start: point("a link's start"),
      end: point("a link's end"),
      bidirectional: reader.double("a link's direction", 0, 1) > 0,
      area: Math.floor(reader.double("a link's area", 0, AREA_COUNT - 1)),
      manual: false,
    }),
  );
  for (const link of version > 1 ? links : []) {
    const flags = reader.integer("a link's flags", 0, 0xffff);
    if (flags) link.flags = flags;
  }
  const records = writeFaces(Array.from({ length: polygonCount }, () => readFace(reader, polygonCount, origin)));
  if (reader.wordsLeft > 0) throw corrupt(FORMAT, 'it goes on after its last polygon');
  if (reconcileEdges(records, polygonCount)) throw corrupt(FORMAT, 'two neighbouring polygons do not meet');
  return createNavMesh(size, finishMesh(records, origin), links);
}

function readFace(reader: Reader, polygonCount: number, origin: Point): Face {
  const cornerCount = reader.integer('a count of corners', 3, reader.wordsLeft / CORNER_WORDS);
  const triangleCount = reader.integer('a count of triangles', 0, reader.wordsLeft / T.WORDS);
  const area = reader.integer('an area', 0, AREA_COUNT - 1);
  const flags = reader.integer('a set of flags', 0, 0xffff);
  const minY = reader.float('a height');
  const maxY = reader.float('a height', minY);
  const corners = Array.from({ length: cornerCount }, () => ({
    x: reader.float('a coordinate'),
    y: reader.float('a height'),
    z: reader.float('a coordinate'),
    beyond: reader.integer('a neighbour', -1, polygonCount - 1),
  }));
  if (!isConvex(corners, origin)) throw corrupt(FORMAT, 'a polygon is not convex');
  const triangles = Array.from({ length: triangleCount * T.WORDS }, (_, k) =>
    k % 3 === 1 ? reader.float('a height', minY, maxY) : reader.float('a coordinate'),
  );
  for (let k = 0; k < triangles.length; k += T.WORDS) {
    if (windingOf(triangles, k) <= 0) throw corrupt(FORMAT, 'a triangle has no area');
  }
  return { corners, triangles, area, flags, minY, maxY };
}

/** Reads one number after another, and refuses any that is out of its range or past the end. */
class Reader {
  private readonly view: DataView;
  private at = 0;

  constructor(words: Int32Array) {
    this.view = new DataView(words.buffer, words.byteOffset, words.byteLength);
  }

  get wordsLeft(): number {
    return (this.view.byteLength - this.at) / 4;
  }

  integer(name: string, min: number, max: number): number {
    return within(name, this.view.getInt32(this.take(4), true), min, max);
  }

  float(name: string, min = -LARGEST, max = LARGEST): number {
    return within(name, this.view.getFloat32(this.take(4), true), min, max);
  }

  double(name: string, min = -LARGEST, max = LARGEST): number {
    return within(name, this.view.getFloat64(this.take(8), true), min, max);
  }

  private take(byteCount: number): number {
    this.at += byteCount;
    if (this.at > this.view.byteLength) throw corrupt(FORMAT, 'it ends before its last polygon');
    return this.at - byteCount;
  }
}

function within(name: string, value: number, min: number, max: number): number {
  if (value >= min && value <= max) return value;
  throw corrupt(FORMAT, `${name} is ${value}`);
}
