import { removeEntity } from 'bitecs';
import type { Crowd, Point } from 'bitecs-crowd';

/** People appear at an entrance and vanish at an exit. Call the result on every frame, with the frame's seconds. */
export function addStream(crowd: Crowd, entrance: Point, exit: Point, perSecond: number) {
  const walkers = new Set<number>();
  crowd.on('arrived', (entity) => {
    if (walkers.delete(entity)) removeEntity(crowd.world, entity);
  });

  let due = 0;
  return (seconds: number) => {
    due = Math.min(due + perSecond * seconds, 2);
    if (due < 1 || crowd.agents.length >= crowd.capacity) return;
    const position = crowd.randomPoint({ around: entrance, distance: 1.5, reachableFrom: entrance });
    if (!position || crowd.agentsNear(position, 0.7).length > 0) return; // it tries again on the next frame
    walkers.add(crowd.addAgent({ position, goal: exit, arrivalDistance: 1 }));
    due--;
  };
}
