// Measures the landmarks' distances, a little on each tick after the baked navmesh or its links have changed. Searches use
// those that `Simulation.surveyWork` has paid for, so a snapshot needs only that number for a crowd to go on alike.
import { LANDMARKS, SURVEY_ADDRESS, SURVEY_LABELS } from '../constants';
import { Ints } from '../core/arrays';
import { length } from '../core/math';
import { edgeAt, polygonAt } from '../navmesh/mesh';
import { simulation } from '../state/simulation';
import { countLinkWays, digestOfLinks, takeCensus } from './census';
import { labelTable } from './labels';
import { distancesOf } from './landmarks';
import { request } from './request';
import { addOrigin, beginSearch } from './search';
import { advance, distanceThrough, fan, sweepFrom } from './sweep';
import { freeWindow, NO_WINDOW, takeNewWindow, windowAt } from './windows';

/** A small navmesh is searched quickly anyway, and each link makes every step of a survey dearer. */
const FEWEST_POLYGONS = 500;
const MOST_LINKS = 256;
/** A level is open, and needs no landmarks, if ways from the first are on the mean less than this times a straight line. */
const WINDING: f32 = 1.1;
const WORK_PER_TICK = 1500;
const WORK_AT_CREATION = 1000000;
const ENDLESS_WORK = 1 << 30;

@unmanaged
class Survey {
  bakeRevision: i32;
  linkDigest: i32;
  work: i32;
  /** The landmarks that are measured, and that will be. */
  count: i32;
  wanted: i32;
  /** Where the one in hand is. */
  x: f32;
  z: f32;

  /** The work at which each was finished. */
  get doneAt(): Ints {
    return changetype<Ints>(changetype<usize>(this) + offsetof<Survey>());
  }
}

function survey(): Survey {
  return changetype<Survey>(SURVEY_ADDRESS);
}

/** Marks the baked polygons that can be walked to from one, with a distance of 0, and returns their number. */
function markIsland(first: i32): i32 {
  const shared = simulation();
  const list = shared.polygonList;
  let count = 1;
  list[0] = first;
  distancesOf(first)[0] = 0;
  for (let place = 0; place < count; place++) {
    for (let edge = shared.bakedEdges[list[place]]; edge < shared.bakedEdges[list[place] + 1]; edge++) {
      const beyond = edgeAt(edge).beyond;
      if (beyond < 0 || distancesOf(beyond)[0] === 0) continue;
      distancesOf(beyond)[0] = 0;
      list[count++] = beyond;
    }
  }
  return count;
}

function polygonOfLargestIsland(): i32 {
  let best = 0;
  let largest = 0;
  for (let polygon = 0; polygon < simulation().bakedCount; polygon++) distancesOf(polygon)[0] = Infinity;
  for (let polygon = 0; polygon < simulation().bakedCount; polygon++) {
    const size = distancesOf(polygon)[0] === 0 ? 0 : markIsland(polygon);
    if (size > largest) best = polygon;
    largest = max(largest, size);
  }
  return best;
}

function polygonFarthestFromLandmarks(): i32 {
  let best = 0;
  let farthest: f32 = -1;
  for (let polygon = 0; polygon < simulation().bakedCount; polygon++) {
    let nearest: f32 = Infinity;
    for (let landmark = 0; landmark < survey().count; landmark++)
      nearest = min(nearest, distancesOf(polygon)[landmark]);
    if (nearest <= farthest || nearest === Infinity) continue;
    best = polygon;
    farthest = nearest;
  }
  return best;
}

function takeUpSurvey(): void {
  const wanted = request();
  wanted.filter = 0;
  wanted.width = wanted.jamWeight = 0;
  beginSearch(labelTable(SURVEY_LABELS), true, survey().x, survey().z);
  wanted.isPlain = wanted.isSurvey = 1;
}

function startLandmark(): void {
  const shared = simulation();
  const state = survey();
  const polygon = state.count === 0 ? polygonOfLargestIsland() : polygonFarthestFromLandmarks();
  const corners = (shared.bakedEdges[polygon + 1] - shared.bakedEdges[polygon]) as f32;
  state.x = state.z = 0;
  for (let edge = shared.bakedEdges[polygon]; edge < shared.bakedEdges[polygon + 1]; edge++) {
    state.x += edgeAt(edge).startX / corners;
    state.z += edgeAt(edge).startZ / corners;
  }
  for (let other = 0; other < shared.bakedCount; other++) distancesOf(other)[state.count] = Infinity;
  labelTable(SURVEY_LABELS).clear();
  takeUpSurvey();
  addOrigin(state.x, polygonAt(polygon).minY, state.z, polygon, 0);
}

function isWinding(): bool {
  let walked: f64 = 0;
  let straight: f64 = 0;
  for (let index = 0; index < simulation().bakedCount; index++) {
    const polygon = polygonAt(index);
    if (distancesOf(index)[0] === Infinity) continue;
    walked += distancesOf(index)[0];
    straight += length((polygon.minX + polygon.maxX) / 2 - survey().x, (polygon.minZ + polygon.maxZ) / 2 - survey().z);
  }
  return walked > WINDING * straight;
}

function note(polygon: i32, distance: f32): void {
  const distances = distancesOf(polygon);
  distances[survey().count] = min(distances[survey().count], distance);
}

function sweepNextLabel(): void {
  const labels = request().labels;
  const estimate = labels.heap.leastKey;
  const index = labels.heap.pop();
  if (labels.at(index).estimate !== estimate) return;
  sweepFrom(index);
  for (let place = 1; place <= fan()[0]; place++) note(fan()[place], labels.at(index).cost);
  for (let number = takeNewWindow(); number !== NO_WINDOW; number = takeNewWindow()) {
    const window = windowAt(number);
    note(edgeAt(window.edge).beyond, window.cost + distanceThrough(window));
    advance(window);
    freeWindow(number);
  }
}

function finishLandmark(): void {
  const state = survey();
  const labels = labelTable(SURVEY_LABELS);
  if (labels.count === labels.capacity || (state.count === 0 && !isWinding())) state.wanted = state.count;
  else state.doneAt[state.count++] = request().work;
  labels.clear();
}

function restartIfOutdated(): void {
  const shared = simulation();
  const state = survey();
  if (state.bakeRevision === shared.bakeRevision && state.linkDigest === digestOfLinks()) return;
  state.bakeRevision = shared.bakeRevision;
  state.linkDigest = digestOfLinks();
  state.work = state.count = 0;
  state.wanted = shared.bakedCount >= FEWEST_POLYGONS && countLinkWays() <= MOST_LINKS ? LANDMARKS : 0;
  labelTable(SURVEY_LABELS).clear();
}

/**
 * Catches up with what has been paid for, and says how many landmarks searches may use. It leaves the request's filter
 * and width changed. A query may see links that the agents have yet to meet, and then there are none.
 */
export function updateLandmarks(): void {
  const wanted = request();
  const state = survey();
  const paid = simulation().surveyWork;
  takeCensus();
  wanted.landmarkCount = 0;
  if (digestOfLinks() !== simulation().surveyedLinks) return;
  restartIfOutdated();
  if (state.count < state.wanted && state.work < paid) {
    wanted.work = state.work;
    takeUpSurvey();
    while (state.count < state.wanted && wanted.work < paid) {
      if (wanted.labels.count === 0) startLandmark();
      sweepNextLabel();
      if (wanted.labels.heapSize === 0) finishLandmark();
    }
    state.work = wanted.work;
  }
  while (wanted.landmarkCount < state.count && state.doneAt[wanted.landmarkCount] <= paid) wanted.landmarkCount++;
}

/** After a change to the navmesh. Obstacles and areas leave the landmarks as they are, unless they open or close a link. */
export function reviewLandmarks(isNewBake: bool): void {
  const shared = simulation();
  takeCensus();
  if (isNewBake || shared.surveyedLinks !== digestOfLinks()) shared.surveyWork = 0;
  shared.surveyedLinks = digestOfLinks();
}

export function payForLandmarks(): void {
  simulation().surveyWork = min(simulation().surveyWork + WORK_PER_TICK, ENDLESS_WORK);
  updateLandmarks();
  simulation().isWinding = i32(request().landmarkCount > 0);
}

export function prepareLandmarks(): void {
  reviewLandmarks(true);
  simulation().surveyWork = WORK_AT_CREATION;
  updateLandmarks();
}

/** For memory that has been laid out anew. */
export function forgetLandmarks(): void {
  survey().bakeRevision = 0;
}
