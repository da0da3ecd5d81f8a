// A game for the README's snippet: a floor with a wall on it, in a scene that draws itself.
import { ArcRotateCamera } from '@babylonjs/core/Cameras/arcRotateCamera.js';
import { Engine } from '@babylonjs/core/Engines/engine.js';
import { NullEngine } from '@babylonjs/core/Engines/nullEngine.js';
import { HemisphericLight } from '@babylonjs/core/Lights/hemisphericLight.js';
import { StandardMaterial } from '@babylonjs/core/Materials/standardMaterial.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CreateBox } from '@babylonjs/core/Meshes/Builders/boxBuilder.js';
import { CreateGround } from '@babylonjs/core/Meshes/Builders/groundBuilder.js';
import { Scene } from '@babylonjs/core/scene.js';

const canvas = globalThis.document?.querySelector('canvas');
const engine = canvas ? new Engine(canvas) : new NullEngine();

export const scene = new Scene(engine);
export const camera = new ArcRotateCamera('camera', -Math.PI / 2, 0.9, 28, Vector3.Zero(), scene);
export const light = new HemisphericLight('sky', Vector3.Up(), scene);

const wall = CreateBox('wall', { width: 6, height: 2, depth: 0.5 }, scene);
wall.position.y = 1;
export const level = [CreateGround('floor', { width: 24, height: 24 }, scene), wall];
for (const mesh of level) mesh.material = new StandardMaterial('grey', scene);

if (canvas) engine.runRenderLoop(() => scene.render());
