import { ArcRotateCamera } from '@babylonjs/core/Cameras/arcRotateCamera.js';
import { Engine } from '@babylonjs/core/Engines/engine.js';
import { HemisphericLight } from '@babylonjs/core/Lights/hemisphericLight.js';
import { StandardMaterial } from '@babylonjs/core/Materials/standardMaterial.js';
import { Color3, Color4 } from '@babylonjs/core/Maths/math.color.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CreateBox } from '@babylonjs/core/Meshes/Builders/boxBuilder.js';
import { Scene } from '@babylonjs/core/scene.js';

const engine = new Engine(document.querySelector('canvas'), true);
export const scene = new Scene(engine);
scene.clearColor = new Color4(0.8, 0.87, 0.93);
new ArcRotateCamera('camera', -1.8, 0.75, 22.5, new Vector3(-0.6, 0, -2), scene).attachControl();
new HemisphericLight('sky', new Vector3(0.3, 1, -0.4), scene);
engine.runRenderLoop(() => scene.render());
addEventListener('resize', () => engine.resize());

export function paint(colour: string) {
  const material = new StandardMaterial(colour, scene);
  material.diffuseColor = Color3.FromHexString(colour);
  material.specularColor = Color3.Black();
  return material;
}

function block(x: number, z: number, width: number, depth: number, top: number, colour: string) {
  const box = CreateBox('block', { width, depth, height: top + 0.2 }, scene);
  box.position.set(x, (top - 0.2) / 2, z);
  box.material = paint(colour);
  return box;
}

export const level = [
  block(0, 0, 24, 16, 0, '#d9ceb8'), // the floor
  block(0, 4.75, 0.6, 6.5, 1.5, '#8d8a84'), // a wall with a gate in the middle
  block(0, -4.75, 0.6, 6.5, 1.5, '#8d8a84'),
  block(-6, 3, 4, 1.5, 1.2, '#b5654a'), // stalls
  block(-6, -3, 4, 1.5, 1.2, '#b5654a'),
  block(6, 0, 2, 6, 1.2, '#b5654a'),
];
