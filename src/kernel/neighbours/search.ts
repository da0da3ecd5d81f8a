// Finding the agents within a circle, and the nearest few of them.
import { Floats, Ints, recordAt } from '../core/arrays';
import { least, lengthSquared4, minus, most, splat } from '../core/math';
import { packLanes } from '../core/packing';
import { candidateDistancesScratch, candidateIndicesScratch, pieceScratch, rankScratch } from '../core/scratch';
import { Agent } from '../state/agent';
import { simulation } from '../state/simulation';
import { bodyAt } from './bodies';
import { columnOf, rowOf } from './grid';
import { agentInSlot, cellStarts, slotLayers, slotX, slotY, slotZ } from './slots';

/** A search stops at this many, which only a heap of agents on one spot reaches. */
const MAX_CANDIDATES = 1000;
/** It looks at no more than four times this many. */
const MAX_PIECES = 8188;
/** Ranking takes time by the square, so longer lists are thinned first. A power of two. */
const MAX_RANKED = 64;

export function candidateIndices(): Ints {
  return changetype<Ints>(candidateIndicesScratch());
}

export function candidateDistancesSquared(): Floats {
  return changetype<Floats>(candidateDistancesScratch());
}

/** Appends the lanes that `keep` marks to the candidates, and returns their new number. */
function pack(count: i32, keep: v128, indices: v128, distancesSquared: v128): i32 {
  const mask = i32x4.bitmask(keep);
  candidateIndices().setLanes(count, packLanes(indices, mask));
  candidateDistancesSquared().setLanes(count, packLanes(distancesSquared, mask));
  return count + popcnt(mask);
}

/** Four slots in a row, and where the run that they belong to ends. */
@unmanaged
class Piece {
  slot: i32;
  end: i32;
}

function pieceAt(index: i32): Piece {
  return recordAt<Piece>(pieceScratch(), index);
}

/** Most runs have three pieces or fewer. Writing that many whether they count or not spares a branch that is hard to predict. */
function cutRun(count: i32, start: i32, end: i32): i32 {
  const pieces = min((end - start + 3) >> 2, MAX_PIECES - count);
  const two = i32x4.add(i32x4(start, end, start, end), i32x4(0, 0, 4, 0));
  v128.store(changetype<usize>(pieceAt(count)), two);
  v128.store(changetype<usize>(pieceAt(count + 2)), i32x4.add(two, i32x4(8, 0, 8, 0)));
  for (let piece = 4; piece < pieces; piece++) {
    pieceAt(count + piece).slot = start + 4 * piece;
    pieceAt(count + piece).end = end;
  }
  return count + pieces;
}

/** Lists the slots of the cells that a square touches, and returns the number of pieces. */
function listPieces(x: f32, z: f32, radius: f32): i32 {
  const shared = simulation();
  const columns = shared.gridColumns;
  const lastRow = shared.gridRows - 1;
  const starts = cellStarts();
  const firstRow = rowOf(z - radius);
  const endRow = firstRow + (min((rowOf(z + radius) - firstRow) as u32, lastRow as u32) as i32) + 1;
  const firstColumn = columnOf(x - radius);
  const width = min((columnOf(x + radius) - firstColumn) as u32, (columns - 1) as u32) + 1;
  let count = 0;
  // A span that crosses the grid's edge is searched in two parts.
  for (let from = firstColumn & (columns - 1), left = width as i32; left > 0; from = 0) {
    const span = min(left, columns - from);
    left -= span;
    for (let row = firstRow; row !== endRow; row++) {
      const cell = (row & lastRow) * columns + from;
      count = cutRun(count, starts[cell], starts[cell + span]);
    }
  }
  return count;
}

/** Lists the others within `radius` of (x, z) that are on the agent's floor and that it avoids. */
export function collectInRange(agent: Agent, ownIndex: i32, x: f32, z: f32, radius: f32): i32 {
  const pieces = listPieces(x, z, radius);
  const centreX = splat(x);
  const centreY = splat(agent.motion.y);
  const centreZ = splat(z);
  const limit = splat(radius * radius);
  const height = splat(agent.settings.height);
  const mask = i32x4.splat(agent.settings.mask);
  const own = i32x4.splat(ownIndex);

  let count = 0;
  for (let piece = 0; piece < pieces && count < MAX_CANDIDATES; piece++) {
    const slot = pieceAt(piece).slot;
    const indices = agentInSlot().lanes(slot);
    const distancesSquared = lengthSquared4(minus(slotX().lanes(slot), centreX), minus(slotZ().lanes(slot), centreZ));
    const sameFloor = f32x4.lt(f32x4.abs(minus(slotY().lanes(slot), centreY)), height);
    const inRun = i32x4.gt_s(i32x4.splat(pieceAt(piece).end - slot), i32x4(0, 1, 2, 3));
    const near = v128.and(v128.and(f32x4.le(distancesSquared, limit), sameFloor), inRun);
    const ignored = v128.or(i32x4.eq(v128.and(slotLayers().lanes(slot), mask), i32x4.splat(0)), i32x4.eq(indices, own));
    count = pack(count, v128.andnot(near, ignored), indices, distancesSquared);
  }
  return count;
}

/**
 * The same, but by the gap between the bodies: each counts as being where one of the agent's own size would leave that
 * gap. So a small agent sees a large one coming, however many small ones stand nearer than its centre.
 */
function collectByGap(agent: Agent, ownIndex: i32, x: f32, z: f32, radius: f32): i32 {
  const shared = simulation();
  const count = collectInRange(agent, ownIndex, x, z, radius + shared.largestRadius - agent.radius);
  if (shared.smallestRadius === shared.largestRadius || count >= MAX_CANDIDATES) return count;
  let kept = 0;
  for (let index = 0; index < count; index++) {
    const other = candidateIndices()[index];
    const distance = most(sqrt<f32>(candidateDistancesSquared()[index]) + agent.radius - bodyAt(other).radius, 0);
    candidateIndices()[kept] = other;
    candidateDistancesSquared()[kept] = distance * distance;
    kept += i32(distance <= radius);
  }
  return kept;
}

/** A search starts from last time's radius, a little wider so that it seldom needs a second round. */
function firstRadius(agent: Agent, range: f32): f32 {
  const last = agent.senses.searchRadius;
  return least(last > 0 ? most(last * 1.18, agent.radius) : 8 * agent.radius, range);
}

function countWithin(count: i32, limit: f32): i32 {
  let within = 0;
  for (let index = 0; index < count; index++) within += i32(candidateDistancesSquared()[index] <= limit);
  return within;
}

/** Drops the farthest candidates until between `wanted` and `atMost` are left. */
function thin(count: i32, radiusSquared: f32, wanted: i32, atMost: i32): i32 {
  let low: f32 = 0;
  let high = radiusSquared;
  for (let round = 0, within = count; round < 24 && within > atMost; round++) {
    const middle = (low + high) / 2;
    const found = countWithin(count, middle);
    if (found < wanted) {
      low = middle;
    } else {
      high = middle;
      within = found;
    }
  }
  let kept = 0;
  for (let index = 0; index < count && kept < atMost; index++) {
    candidateIndices()[kept] = candidateIndices()[index];
    candidateDistancesSquared()[kept] = candidateDistancesSquared()[index];
    kept += i32(candidateDistancesSquared()[index] <= high);
  }
  return kept;
}

/**
 * Writes the candidates to `sorted`, nearest first, and returns the squared distance of the one at `rank`. A candidate's
 * place is the number of smaller keys: no branches. Keys are distances, made distinct by an index in their last bits.
 */
function rankCandidates(count: i32, sorted: Ints, rank: i32): f32 {
  const keys = changetype<Ints>(rankScratch());
  const places = changetype<Ints>(rankScratch() + 1024);
  const sortedDistances = changetype<Floats>(rankScratch() + 2048);
  for (let first = 0; first < count; first += 4) {
    const coarse = v128.andnot(candidateDistancesSquared().lanes(first), i32x4.splat(MAX_RANKED - 1));
    keys.setLanes(first, v128.or(coarse, i32x4.add(i32x4.splat(first), i32x4(0, 1, 2, 3))));
  }
  for (let first = 0; first < count; first += 16) {
    const a = keys.lanes(first);
    const b = keys.lanes(first + 4);
    const c = keys.lanes(first + 8);
    const d = keys.lanes(first + 12);
    let placesA = i32x4.splat(0);
    let placesB = placesA;
    let placesC = placesA;
    let placesD = placesA;
    for (let index = 0; index < count; index++) {
      const key = i32x4.splat(keys[index]);
      placesA = i32x4.sub(placesA, i32x4.gt_s(a, key));
      placesB = i32x4.sub(placesB, i32x4.gt_s(b, key));
      placesC = i32x4.sub(placesC, i32x4.gt_s(c, key));
      placesD = i32x4.sub(placesD, i32x4.gt_s(d, key));
    }
    places.setLanes(first, placesA);
    places.setLanes(first + 4, placesB);
    places.setLanes(first + 8, placesC);
    places.setLanes(first + 12, placesD);
  }
  for (let index = 0; index < count; index++) {
    sorted[places[index]] = candidateIndices()[index];
    sortedDistances[places[index]] = candidateDistancesSquared()[index];
  }
  return sortedDistances[rank];
}

/** Writes the `wanted` nearest within `range` to `sorted`. It leaves in the agent's senses the radius within which it missed nobody. */
export function findNearest(agent: Agent, ownIndex: i32, x: f32, z: f32, wanted: i32, range: f32, sorted: Ints): i32 {
  let radius = firstRadius(agent, range);
  let count = collectByGap(agent, ownIndex, x, z, radius);
  while (count < wanted && radius < range) {
    radius = least(radius * 1.4, range);
    count = collectByGap(agent, ownIndex, x, z, radius);
  }
  while (count >= MAX_CANDIDATES && radius > agent.radius) {
    radius *= 0.7;
    count = collectByGap(agent, ownIndex, x, z, radius);
  }
  if (count > MAX_RANKED) count = thin(count, radius * radius, wanted, MAX_RANKED);
  const lastSquared = rankCandidates(count, sorted, wanted - 1);
  agent.senses.searchRadius = count < wanted ? radius : sqrt<f32>(lastSquared);
  return min(count, wanted);
}

/** Writes everyone within `range` to `found`, in no order. With more than `atMost`, the range shrinks. */
export function findAll(agent: Agent, ownIndex: i32, x: f32, z: f32, atMost: i32, range: f32, found: Ints): i32 {
  let radius = firstRadius(agent, range);
  let count = collectByGap(agent, ownIndex, x, z, radius);
  while (count * 2 < atMost && radius < range) {
    radius = least(radius * 1.4, range);
    count = collectByGap(agent, ownIndex, x, z, radius);
  }
  while (count > atMost && radius > agent.radius) {
    radius *= 0.85;
    count = collectByGap(agent, ownIndex, x, z, radius);
  }
  count = min(count, atMost);
  memory.copy(changetype<usize>(found), candidateIndicesScratch(), count * 4);
  agent.senses.searchRadius = radius;
  return count;
}
