// A search from the request's start to its ends. Windows and labels share one heap, so only what may be on the shortest
// route is looked at.
import { HUGE } from '../core/math';
import { skin } from '../navmesh/locate';
import { hasClosedPolygons, takeCensus } from './census';
import { aimAtEnds } from './estimate';
import { Labels, NO_LABEL, ORIGIN, ownLabels } from './labels';
import { open } from './offers';
import { request } from './request';
import { advance, estimateOf, sweepFrom } from './sweep';
import { clearWindows, freeWindow, hasNewWindows, NO_WINDOW, takeNewWindow, windowAt } from './windows';

// How a search has ended.
export const FOUND = 0;
export const NOT_FOUND = 1;
export const GAVE_UP = 2;

/** Overrating what is left by the first ends a search much sooner. The others are for routes that will do for now. */
const CAREFUL: f32 = 1.004;
export const BRISK: f32 = 1.03;
export const HASTY: f32 = 1.25;
/** Among clutter, only this gets round to a goal in a pocket that opens the other way without looking everywhere. */
export const RASH: f32 = 3;

/** The work of sweeping from a label, beyond that of its polygons. */
const LABEL_WORK = 1;

/** For the request's filter and width. Rounding grows with the distance from the origin, which (x, z) is an example of. */
export function beginSearch(labels: Labels, isBackward: bool, x: f32, z: f32): void {
  const wanted = request();
  takeCensus();
  wanted.labels = labels;
  wanted.isBackward = i32(isBackward);
  wanted.isSurvey = 0;
  wanted.isPlain = i32(wanted.filter === 0 && !hasClosedPolygons());
  wanted.tolerance = skin(x, z) / 4;
  wanted.guide = changetype<Labels>(0);
  wanted.bestCost = HUGE;
  clearWindows();
}

export function addOrigin(x: f32, y: f32, z: f32, polygon: i32, cost: f32): void {
  const labels = request().labels;
  const index = labels.add(x, y, z, ORIGIN);
  labels.at(index).cost = cost;
  labels.at(index).parent = NO_LABEL;
  open(index, polygon, x, z);
}

/** A window that is the only new one is followed at once, which spares the heap most of a corridor. */
function shelveNewWindows(): void {
  const wanted = request();
  for (let index = takeNewWindow(); index !== NO_WINDOW; index = takeNewWindow()) {
    if (hasNewWindows()) {
      for (; index !== NO_WINDOW; index = takeNewWindow()) {
        const estimate = estimateOf(windowAt(index));
        if (estimate < wanted.bestCost) wanted.labels.heap.push(estimate, ~index);
        else freeWindow(index);
      }
      return;
    }
    advance(windowAt(index));
    freeWindow(index);
  }
}

function takeNext(labels: Labels): void {
  const estimate = labels.heap.leastKey;
  const item = labels.heap.pop();
  if (item >= 0) {
    if (labels.at(item).estimate !== estimate) return;
    request().work += LABEL_WORK;
    sweepFrom(item);
    return;
  }
  const window = windowAt(~item);
  if (labels.at(window.root).cost === window.cost) advance(window);
  freeWindow(~item);
}

/** With a guide, it ends at the first labels that the guide knows. It gives up after `limit` more work. */
export function runSearch(limit: i32, guide: Labels | null = null, greed: f32 = CAREFUL): i32 {
  const wanted = request();
  const labels = ownLabels();
  const workBefore = wanted.work;
  labels.clear();
  beginSearch(labels, false, wanted.startX, wanted.startZ);
  if (guide) wanted.guide = guide;
  wanted.greed = greed;
  aimAtEnds();
  addOrigin(wanted.startX, wanted.startY, wanted.startZ, wanted.startPolygon, 0);
  while (labels.heap.leastKey < wanted.bestCost) {
    if (wanted.work - workBefore > limit) return GAVE_UP;
    takeNext(labels);
    shelveNewWindows();
  }
  return wanted.bestCost < HUGE ? FOUND : NOT_FOUND;
}
