import type { Crowd } from 'bitecs-crowd';

export function furnish(crowd: Crowd): void {
  const gate = crowd.addObstacle({ position: { x: 0, y: 1, z: 0 }, size: { x: 4, y: 2, z: 0.2 } });
  crowd.moveObstacle(gate, { x: 2, y: 1, z: 2 }, Math.PI / 2);
  crowd.addArea({ position: { x: -5, y: 0, z: 0 }, radius: 2, height: 1 }, 3);
  crowd.addLink({ start: { x: 1, y: 0, z: 2 }, end: { x: 3, y: 0, z: 2 }, bidirectional: false });
}
