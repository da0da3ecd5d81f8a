// Telling an agent where to look. It is no order, and outlasts them.
import { checkPoint, checkRange, describe, LARGEST } from '../../src/check.js';
import type { PlaneVector, Point } from '../../src/math/point.js';
import { type Context, checkAgent } from '../state/context.js';
import { unit } from '../state/facing.js';
import { LOST } from '../state/targets.js';
import { hasPosition } from './orders.js';

export function checkFacing(facing: PlaneVector): PlaneVector {
  checkRange('facing.x', facing?.x, -LARGEST, LARGEST);
  const direction = unit(facing.x, checkRange('facing.z', facing.z, -LARGEST, LARGEST));
  if (direction) return direction;
  throw new RangeError('facing is (0, 0); give a direction, such as { x: 0, z: 1 }.');
}

export function face(context: Context, entity: number, target: Point | number | null): void {
  const { Face } = context.components;
  checkAgent(context, entity);
  const isEntity = typeof target === 'number';
  if (isEntity ? target === entity || !hasPosition(context, target) : typeof target !== 'object') {
    throw new RangeError(
      `target is ${describe(target)}; give a point, another entity that has the crowd's Position component, or null.`,
    );
  }
  const point = isEntity || target === null ? undefined : checkPoint('target', target);
  if (!context.agents.has(entity)) return;
  if (target === null) return context.observers.remove(entity, Face);
  Face.target[entity] = isEntity ? target : 0;
  Face.x[entity] = point?.x ?? 0;
  Face.z[entity] = point?.z ?? 0;
  context.facedTargets.noteFollower(entity);
  context.observers.add(entity, Face);
}

/** Comes before the followers are updated, so that one who follows and faces a target hears of its loss once. */
export function dropLostFaces(context: Context): void {
  const { Face, Follow } = context.components;
  const { list } = context.facers;
  for (let place = list.length - 1; place >= 0; place--) {
    const entity = list[place];
    const target = Face.target[entity];
    if (!context.agents.has(entity) || target === 0 || (!(target & LOST) && hasPosition(context, target))) continue;
    const isFollowed = context.followers.has(entity) && Follow.target[entity] === target;
    if (!isFollowed) context.events.add('targetLost', entity, target & ~LOST);
    context.observers.remove(entity, Face);
  }
}
