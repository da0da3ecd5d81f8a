// Of several views that would update one crowd, lets only one do it.
import type { Crowd } from '../api.js';

interface Turns {
  leader: symbol;
  /** Those that have asked since the leader last did. */
  waiting: Set<symbol>;
}

const turnsByCrowd = new WeakMap<Crowd, Turns>();

/** The lead passes to a view that asks twice without the leader asking, whose scene may no longer be rendered. */
export function setsThePace(view: symbol, crowd: Crowd): boolean {
  const turns = turnsByCrowd.get(crowd) ?? { leader: view, waiting: new Set() };
  turnsByCrowd.set(crowd, turns);
  if (turns.leader !== view && !turns.waiting.has(view)) {
    turns.waiting.add(view);
    return false;
  }
  turns.leader = view;
  if (turns.waiting.size > 0) turns.waiting.clear();
  return true;
}

/** For one that updates the crowd whoever else would. */
export function takeThePace(view: symbol, crowd: Crowd): void {
  const turns = turnsByCrowd.get(crowd);
  if (turns) turns.leader = view;
  setsThePace(view, crowd);
}

export function giveUpThePace(view: symbol, crowd: Crowd): void {
  if (turnsByCrowd.get(crowd)?.leader === view) turnsByCrowd.delete(crowd);
}
