// Lists of the navmesh as it is now, made when first needed after a change. Their order never depends on the numbers
// that pieces happen to have.
import { Ints } from '../core/arrays';
import { HUGE, scramble } from '../core/math';
import { bucketAt, cellOf } from '../navmesh/locate';
import { costOf, edgeAt, polygonAt } from '../navmesh/mesh';
import { simulation } from '../state/simulation';

let revision = -1;
let walkedCount = 0;
let linkCount = 0;
let linkDigest: u32 = 0;
let anyClosed = false;
let nearCount = 0;
let visit = 0;

/** One direction of a link. */
@unmanaged
export class LinkWay {
  edge: i32;
  from: i32;
  /** The next of those that lead to the same polygon, plus one. */
  next: i32;
}

export function linkWayAt(index: i32): LinkWay {
  return changetype<LinkWay>(simulation().linkWays + index * offsetof<LinkWay>());
}

function listLinksOf(polygonIndex: i32): void {
  const polygon = polygonAt(polygonIndex);
  for (let link = 0; link < polygon.linkCount; link++) {
    const way = linkWayAt(linkCount++);
    way.edge = polygon.firstEdge + polygon.edgeCount + link;
    way.from = polygonIndex;
    linkDigest += scramble(
      scramble(edgeAt(way.edge).info) + reinterpret<u32>(edgeAt(way.edge).startX + edgeAt(way.edge).endZ),
    );
    way.next = simulation().linksInto[edgeAt(way.edge).beyond];
    simulation().linksInto[edgeAt(way.edge).beyond] = linkCount;
  }
}

function listPieces(index: i32): void {
  const polygon = polygonAt(index);
  for (let piece = 0; piece < polygon.pieceCount; piece++) listPieces(polygon.firstPiece + piece);
  if (polygon.pieceCount >= 0) return;
  simulation().walked[walkedCount++] = index;
  anyClosed = anyClosed || costOf(0, index) >= HUGE;
  listLinksOf(index);
}

export function takeCensus(): void {
  const shared = simulation();
  if (revision === shared.meshRevision) return;
  revision = shared.meshRevision;
  walkedCount = linkCount = linkDigest = visit = 0;
  anyClosed = false;
  memory.fill(changetype<usize>(shared.linksInto), 0, shared.polygonCount * 4);
  memory.fill(changetype<usize>(shared.visits), 0, shared.bakedCount * 4);
  for (let index = 0; index < shared.bakedCount; index++) listPieces(index);
}

/** The length of `Simulation.walked`. */
export function countWalked(): i32 {
  return walkedCount;
}

export function countLinkWays(): i32 {
  return linkCount;
}

export function digestOfLinks(): i32 {
  return linkDigest;
}

/** A Recast mesh may have polygons without flags, which even the default filter forbids. */
export function hasClosedPolygons(): bool {
  return anyClosed;
}

function listPiecesNear(index: i32, x: f32, z: f32, half: f32): void {
  const polygon = polygonAt(index);
  if (polygon.minX > x + half || polygon.maxX < x - half || polygon.minZ > z + half || polygon.maxZ < z - half) return;
  for (let piece = 0; piece < polygon.pieceCount; piece++) listPiecesNear(polygon.firstPiece + piece, x, z, half);
  if (polygon.pieceCount < 0) simulation().polygonList[nearCount++] = index;
}

function listBucket(bucket: i32, x: f32, z: f32, half: f32): void {
  const shared = simulation();
  const visits: Ints = shared.visits;
  for (let item = shared.bucketStarts[bucket]; item < shared.bucketStarts[bucket + 1]; item++) {
    const index = shared.bucketItems[item];
    if (visits[index] !== visit) listPiecesNear(index, x, z, half);
    visits[index] = visit;
  }
}

/** Fills `Simulation.polygonList` with the polygons that may reach into a square, and returns their number. */
export function listPolygonsNear(x: f32, z: f32, half: f32): i32 {
  const shared = simulation();
  const across = half / shared.bucketSize;
  nearCount = 0;
  if (across * across * 8 > (shared.bakedCount as f32) || abs(x) + abs(z) > 1e9 * shared.bucketSize) {
    for (let index = 0; index < shared.bakedCount; index++) listPiecesNear(index, x, z, half);
    return nearCount;
  }
  visit++;
  for (let cellZ = cellOf(z - half), lastZ = cellOf(z + half); cellZ <= lastZ; cellZ++) {
    for (let cellX = cellOf(x - half), lastX = cellOf(x + half); cellX <= lastX; cellX++)
      listBucket(bucketAt(cellX, cellZ), x, z, half);
  }
  return nearCount;
}
