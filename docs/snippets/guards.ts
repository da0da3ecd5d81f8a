import type { Crowd } from 'bitecs-crowd';

const MUD = 1;

export function postGuards(crowd: Crowd): { sentry: number; patrol: number; dog: number } {
  const sentry = crowd.addAgent({ position: { x: 0, y: 0, z: 0 }, holdGround: true });

  crowd.addArea({ position: { x: 0, y: 0, z: 5 }, size: { x: 2, y: 1, z: 2 } }, MUD);
  const patrol = crowd.addAgent({ position: { x: -5, y: 0, z: 5 }, priority: 3, filter: { costs: { [MUD]: 10 } } });
  const posts = [5, -5].map((x) => ({ x, y: 0, z: 5 }));
  crowd.setWaypoints(patrol, posts, { loop: true });

  const dog = crowd.addAgent({ position: { x: -6, y: 0, z: 6 }, radius: 0.15, speed: 2 });
  crowd.follow(dog, patrol, { distance: 1 });

  crowd.components.Locomotion.speed[patrol] = 1; // a setting can be written straight into its component too
  return { sentry, patrol, dog };
}
