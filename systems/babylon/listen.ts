import type { Observable } from '@babylonjs/core/Misc/observable.js';

export type Unsubscribe = () => void;

/**
 * Removal goes through the observable, which defers it. An observer's own `remove` cannot defer in Babylon 8.0, so in
 * the middle of a frame it would make Babylon skip the observer that comes next.
 */
export function listen<Data>(observable: Observable<Data>, callback: (data: Data) => void, first = false): Unsubscribe {
  const observer = observable.add(callback, undefined, first);
  return () => void observable.remove(observer);
}
