// The windows of the search in hand.
import { recordAt } from '../core/arrays';
import { simulation } from '../state/simulation';
import { request } from './request';

export const NO_WINDOW = -1;

/**
 * What a label sees through an edge: all between two unit vectors. A side of no length hides nothing.
 * @shared
 */
@unmanaged
export class Window {
  root: i32;
  /** The root's cost when the window was made. If it has another by now, the window is void. */
  cost: f32;
  edge: i32;
  cameFrom: i32;
  rightX: f32;
  rightZ: f32;
  leftX: f32;
  leftZ: f32;
  /** The next in the list of new windows, or of free ones. */
  next: i32;

  get isWhole(): bool {
    return this.edge < 0;
  }
}

/** The windows that have been made and not yet taken. */
let newWindows = NO_WINDOW;

export function windowAt(index: i32): Window {
  return recordAt<Window>(simulation().windows, index);
}

export function clearWindows(): void {
  request().windowCount = 1;
  request().freeWindow = newWindows = NO_WINDOW;
}

export function takeNewWindow(): i32 {
  const index = newWindows;
  if (index !== NO_WINDOW) newWindows = windowAt(index).next;
  return index;
}

export function hasNewWindows(): bool {
  return newWindows !== NO_WINDOW;
}

export function freeWindow(index: i32): void {
  windowAt(index).next = request().freeWindow;
  request().freeWindow = index;
}

/** A window like `from`, through another edge. Null if there is no room. */
export function addWindow(from: Window, edge: i32, cameFrom: i32): Window | null {
  const wanted = request();
  const index = wanted.freeWindow !== NO_WINDOW ? wanted.freeWindow : wanted.windowCount;
  if (index === wanted.labels.capacity) return null;
  const window = windowAt(index);
  if (index === wanted.freeWindow) wanted.freeWindow = window.next;
  else wanted.windowCount++;
  v128.store(changetype<usize>(window), v128.load(changetype<usize>(from), 16), 16);
  window.root = from.root;
  window.cost = from.cost;
  window.edge = edge;
  window.cameFrom = cameFrom;
  window.next = newWindows;
  newWindows = index;
  return window;
}
