import type { Scene } from '@babylonjs/core/scene.js';
import { Kit, ring, shaded } from '../kit.js';
import { COBBLES, FLAGSTONES, GRASS, pave, SAND } from '../stage/paving.js';
import { FAIR, pavedHalf, SQUARE_HALF } from './plan.js';

/** Rings of coloured stone round the fountain. */
function mosaic(scene: Scene): void {
  const kit = new Kit();
  const bands = [
    [4, 6, '#b9a888'],
    [6, 6.5, '#b5704f'],
    [11.6, 12.1, '#b5704f'],
    [12.1, 12.7, '#b9a888'],
  ] as const;
  for (const [from, to, paint] of bands) {
    const [inner, outer] = [ring([0, 0, 0], from, 48), ring([0, 0, 0], to, 48)];
    inner.forEach((corner, side) => {
      const next = (side + 1) % inner.length;
      kit.face([corner, inner[next], outer[next], outer[side]], [0, -1, 0], shaded(paint, side % 2 ? 1 : 1.06));
    });
  }
  kit.toMesh('mosaic', scene);
}

export function layGround(scene: Scene, suburbs: number): void {
  const paved = 2 * pavedHalf(suburbs);
  mosaic(scene);
  pave(scene, FLAGSTONES, 1, { width: 2 * SQUARE_HALF, depth: 2 * SQUARE_HALF });
  pave(scene, SAND, 1, { z: (FAIR.front + FAIR.back) / 2, width: 2 * FAIR.half, depth: FAIR.back - FAIR.front });
  pave(scene, COBBLES, 2, { width: paved, depth: paved });
  pave(scene, GRASS, 6, { width: 3000, depth: 3000 });
}
