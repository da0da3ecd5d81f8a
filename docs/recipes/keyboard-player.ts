import { KeyboardEventTypes } from '@babylonjs/core/Events/keyboardEvents.js';
import type { Scene } from '@babylonjs/core/scene.js';
import type { Crowd, Point } from 'bitecs-crowd';

const SPEED = 3;

export function addKeyboardPlayer(scene: Scene, crowd: Crowd, start: Point) {
  const player = crowd.addAgent({ position: start, movedBy: 'game' });

  const held = new Set<string>();
  scene.onKeyboardObservable.add(({ type, event }) => {
    if (type === KeyboardEventTypes.KEYDOWN) held.add(event.code);
    else held.delete(event.code);
  });
  const axis = (more: string, less: string) => Number(held.has(more)) - Number(held.has(less));

  const { Position } = crowd.components;
  scene.onBeforeRenderObservable.add(() => {
    const [right, ahead] = [axis('KeyD', 'KeyA'), axis('KeyW', 'KeyS')];
    const seconds = Math.min(scene.getEngine().getDeltaTime() / 1000, 0.1);
    const step = (SPEED * seconds) / (Math.hypot(right, ahead) || 1);
    const from = { x: Position.x[player], y: Position.y[player], z: Position.z[player] };
    const to = crowd.moveAlong(from, { x: from.x + right * step, y: from.y, z: from.z + ahead * step });
    Position.x[player] = to.x;
    Position.y[player] = to.y;
    Position.z[player] = to.z;
  });
  return player;
}
