import { DynamicTexture } from '@babylonjs/core/Materials/Textures/dynamicTexture.js';
import { Texture } from '@babylonjs/core/Materials/Textures/texture.js';
import { CreateGround } from '@babylonjs/core/Meshes/Builders/groundBuilder.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import type { Scene } from '@babylonjs/core/scene.js';
import { matte, type Paint, shaded } from '../kit.js';
import { Random } from '../random.js';

const PIXELS = 512;

interface Area {
  x?: number;
  z?: number;
  width: number;
  depth: number;
}

interface Surface {
  paint: Paint;
  joints: Paint;
  /** Metres before the pattern repeats, and the stones across it. */
  repeat: number;
  stones: number;
  /** How much the stones differ in brightness. */
  variety: number;
}

export const COBBLES: Surface = { paint: '#c2b39f', joints: '#a69884', repeat: 6, stones: 16, variety: 0.07 };
export const FLAGSTONES: Surface = { paint: '#d9c6ab', joints: '#c2ae92', repeat: 12, stones: 12, variety: 0.035 };
export const GRASS: Surface = { paint: '#8cad66', joints: '#8cad66', repeat: 40, stones: 64, variety: 0.035 };
export const SAND: Surface = { paint: '#d5bd8a', joints: '#d5bd8a', repeat: 8, stones: 32, variety: 0.025 };

function stoneTexture(scene: Scene, { paint, joints, stones, variety }: Surface): DynamicTexture {
  const texture = new DynamicTexture('ground', PIXELS, scene, true);
  const context = texture.getContext() as CanvasRenderingContext2D;
  const random = new Random(stones);
  const size = PIXELS / stones;
  context.fillStyle = joints;
  context.fillRect(0, 0, PIXELS, PIXELS);
  for (let row = 0; row < stones; row++) {
    for (let column = 0; column < stones; column++) {
      const left = (column + (row % 2) / 2) * size;
      context.fillStyle = shaded(paint, 1 + random.between(-variety, variety));
      context.beginPath();
      // Twice, so that a stone that crosses the edge comes in at the other side.
      for (const wrap of [0, -PIXELS]) context.roundRect(left + wrap + 1, row * size + 1, size - 2, size - 2, 5);
      context.fill();
    }
  }
  texture.update();
  texture.wrapU = texture.wrapV = Texture.WRAP_ADDRESSMODE;
  texture.anisotropicFilteringLevel = 8;
  return texture;
}

/** `layer` counts down from the top: each lies a little below the one before. */
export function pave(scene: Scene, surface: Surface, layer: number, { x = 0, z = 0, width, depth }: Area): Mesh {
  const texture = stoneTexture(scene, surface);
  texture.uScale = width / surface.repeat;
  texture.vScale = depth / surface.repeat;
  const ground = CreateGround('ground', { width, height: depth, subdivisions: 8 }, scene);
  ground.material = Object.assign(matte('ground', scene), { diffuseTexture: texture, zOffset: layer });
  ground.position.set(x, -0.01 * layer, z);
  ground.receiveShadows = true;
  return ground;
}
