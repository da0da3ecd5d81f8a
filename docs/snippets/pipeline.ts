import type { World } from 'bitecs';
import type { Crowd } from 'bitecs-crowd';

/** One tick of a game that runs a system of its own between the crowd's stages. */
export function tick(crowd: Crowd, ownSystem: (world: World) => void): void {
  const { gather, plan, follow, perceive, avoid, move, scatter } = crowd.systems;
  for (const system of [gather, plan, follow, perceive, avoid, ownSystem, move, scatter]) system(crowd.world);
}
