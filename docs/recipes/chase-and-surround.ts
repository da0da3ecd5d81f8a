import type { Crowd } from 'bitecs-crowd';

const REACH = 1.3;

/** Sets a horde on a target. The result lists those who are near enough to strike. */
export function besiege(crowd: Crowd, horde: Set<number>, target: number) {
  for (const chaser of horde) {
    crowd.follow(chaser, target, { distance: 1, surround: true });
    crowd.face(chaser, target);
  }

  const { Position } = crowd.components;
  return function attackers(): number[] {
    const centre = { x: Position.x[target], y: Position.y[target], z: Position.z[target] };
    return crowd.agentsNear(centre, REACH).filter((entity) => horde.has(entity));
  };
}
