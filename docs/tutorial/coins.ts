import { CreateSphere } from '@babylonjs/core/Meshes/Builders/sphereBuilder.js';
import type { Crowd } from 'bitecs-crowd';
import { paint, scene } from './level.js';

const PLACES = [
  { x: -10, z: 6 },
  { x: -2, z: -6 },
  { x: 2, z: 6 },
  { x: 10, z: 6 },
  { x: 10, z: -6 },
];

export function addCoins(crowd: Crowd, player: number) {
  const coins = new Set(
    PLACES.map(({ x, z }) => {
      const coin = CreateSphere('coin', { diameter: 0.7, diameterZ: 0.2, segments: 8 }, scene);
      coin.position.set(x, 0.5, z);
      coin.material = paint('#ffc400');
      return coin;
    }),
  );

  const { Position } = crowd.components;
  scene.onBeforeRenderObservable.add(() => {
    for (const coin of coins) {
      if (Math.hypot(Position.x[player] - coin.position.x, Position.z[player] - coin.position.z) > 1) continue;
      coins.delete(coin);
      coin.dispose();
    }
    document.querySelector('#message')!.textContent = coins.size > 0 ? `Coins left: ${coins.size}` : 'You win!';
  });
}
