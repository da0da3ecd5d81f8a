import { createWorld } from 'bitecs';
import { createCrowd, type Point } from 'bitecs-crowd';
import type { NavMesh } from 'recast-navigation';

export async function walk(navMesh: NavMesh, position: Point, goal: Point): Promise<Point> {
  // Before: new Crowd(navMesh, { maxAgents: 100, maxAgentRadius: 0.3 })
  const crowd = await createCrowd(createWorld(), { navMesh, capacity: 100 });
  // Before: crowd.addAgent(position, { radius: 0.3, maxSpeed: 1.5 }).requestMoveTarget(goal)
  const agent = crowd.addAgent({ position, goal, radius: 0.3, speed: 1.5 });
  for (let frame = 0; frame < 900; frame++) crowd.update(1 / 60);

  // Before: agent.position()
  const { x, y, z } = crowd.components.Position;
  const end = { x: x[agent], y: y[agent], z: z[agent] };
  crowd.dispose();
  return end;
}
