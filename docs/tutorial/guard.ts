import type { Crowd, Point } from 'bitecs-crowd';
import type { CrowdView } from 'bitecs-crowd/babylon';
import { scene } from './level.js';
import { START } from './player.js';

export function addGuard(crowd: Crowd, view: CrowdView, player: number, posts: Point[]) {
  const guard = crowd.addAgent({ position: posts[0], speed: 2, priority: 3 });
  view.setLook(guard, { tint: { r: 0.9, g: 0, b: 0 }, scale: 1.25 });
  crowd.setWaypoints(guard, posts, { loop: true });

  const { Position } = crowd.components;
  const placeOf = (entity: number) => ({ x: Position.x[entity], y: Position.y[entity], z: Position.z[entity] });
  const isWithin = (distance: number) => crowd.agentsNear(placeOf(guard), distance).includes(player);
  let isChasing = false;

  scene.onBeforeRenderObservable.add(() => {
    const seesPlayer = isWithin(6) && !crowd.raycast(placeOf(guard), placeOf(player)).blocked;
    if (seesPlayer && !isChasing) crowd.follow(guard, player, { distance: 0.7 });
    if (!seesPlayer && isChasing) crowd.setWaypoints(guard, posts, { loop: true });
    isChasing = seesPlayer;

    if (seesPlayer && isWithin(1)) {
      crowd.teleport(player, START);
      crowd.stop(player);
    }
  });
}
