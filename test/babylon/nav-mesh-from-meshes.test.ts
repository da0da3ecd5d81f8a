import '@babylonjs/core/Meshes/instancedMesh.js';
import '@babylonjs/core/Meshes/thinInstanceMesh.js';
import '@babylonjs/loaders/glTF/2.0/index.js';
import '@babylonjs/loaders/OBJ/index.js';
import { NullEngine } from '@babylonjs/core/Engines/nullEngine.js';
import { ImportMeshAsync } from '@babylonjs/core/Loading/sceneLoader.js';
import { Material } from '@babylonjs/core/Materials/material.js';
import { StandardMaterial } from '@babylonjs/core/Materials/standardMaterial.js';
import { Matrix, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CreateGround } from '@babylonjs/core/Meshes/Builders/groundBuilder.js';
import { CreateLines } from '@babylonjs/core/Meshes/Builders/linesBuilder.js';
import { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { Scene } from '@babylonjs/core/scene.js';
import { navMeshFromMeshes } from 'bitecs-crowd/babylon';
import { afterEach, beforeEach, describe, expect, test } from 'vitest';
import { floorGltf } from '../support/gltf-floor.js';

/** The walkable bounds, widened by the radius again and rounded: west, east, south, north, lowest, highest. */
async function extent(meshes, options?) {
  const { min, max } = (await navMeshFromMeshes(meshes, options)).bounds;
  return [min.x - 0.25, max.x + 0.25, min.z - 0.25, max.z + 0.25, min.y, max.y].map((edge) => Math.round(edge) + 0);
}

describe.each([
  ['left', false],
  ['right', true],
])('in a %s-handed scene', (_, rightHanded) => {
  let scene: Scene;
  const floor = () => CreateGround('floor', { width: 4, height: 6 }, scene);
  beforeEach(() => {
    scene = new Scene(new NullEngine());
    scene.useRightHandedSystem = rightHanded;
  });
  afterEach(() => scene.getEngine().dispose());

  test('a child takes the transforms of its parents, before any frame is drawn', async () => {
    const root = new TransformNode('root', scene);
    const child = floor();
    child.parent = root;
    child.position.x = 5;
    root.position.set(10, 3, 0);
    root.rotation.y = Math.PI / 2;
    root.scaling.setAll(2);
    expect(await extent(root)).toEqual([4, 16, -14, -6, 3, 3]);
  });

  test.each([
    [-1, 1],
    [1, -1],
    [-1, -1],
  ])('a floor mirrored by %d, %d still faces up', async (x, z) => {
    const mirrored = floor();
    mirrored.scaling.set(x, 1, z);
    expect(await extent([mirrored])).toEqual([-2, 2, -3, 3, 0, 0]);
  });

  test('a ceiling is no floor, unless it is two-sided or invisible, or the winding is waived', async () => {
    const [ground, ceiling] = [floor(), floor()];
    ceiling.position.y = 3;
    ceiling.rotation.x = Math.PI;
    const highest = async (options?) => (await extent([ground, ceiling], options))[5];
    expect(await highest()).toBe(0);
    expect(await highest({ winding: 'either' })).toBe(3);
    ceiling.isVisible = false;
    expect(await highest()).toBe(3);
    ceiling.isVisible = true;
    ceiling.material = Object.assign(new StandardMaterial('two-sided', scene), { backFaceCulling: false });
    expect(await highest()).toBe(3);
  });

  test('an instance counts where it stands, without its source', async () => {
    const instance = floor().createInstance('copy');
    instance.position.set(20, 2, 0);
    instance.scaling.x = -2;
    expect(await extent([instance])).toEqual([16, 24, -3, 3, 2, 2]);
  });

  test.each(['createInstance', 'clone'])('a hidden template is left out, but not its copy by %s', async (copy) => {
    const template = floor();
    template.isVisible = false;
    const shown = Object.assign(template[copy]('copy'), { isVisible: true });
    shown.position.x = 20;
    expect(await extent(scene.meshes)).toEqual([18, 22, -3, 3, 0, 0]);
    // With all hidden, they are collision shapes.
    shown.isVisible = false;
    expect(await extent(scene.meshes)).toEqual([-2, 22, -3, 3, 0, 0]);
  });

  test('a mesh whose thin instances are none, or of no size, is left out', async () => {
    floor().position.x = 20;
    floor().thinInstanceSetBuffer('matrix', new Float32Array(0));
    floor().thinInstanceSetBuffer('matrix', new Float32Array(32));
    const emptied = floor();
    emptied.thinInstanceSetBuffer('matrix', Float32Array.from(Matrix.Identity().asArray()));
    emptied.thinInstanceCount = 0;
    expect(await extent(scene.meshes)).toEqual([18, 22, -3, 3, 0, 0]);
  });

  test('thin instances count as their buffer and count are now', async () => {
    const tiles = floor();
    const buffer = new Float32Array([10, 14, 90].flatMap((x) => [...Matrix.Translation(x, 0, 0).asArray()]));
    tiles.thinInstanceSetBuffer('matrix', buffer, 16, false);
    tiles.thinInstanceGetWorldMatrices();
    buffer[16 + 12] = 18;
    tiles.thinInstanceBufferUpdated('matrix');
    tiles.thinInstanceCount = 2;
    tiles.scaling.x = -1;
    expect(await extent(tiles)).toEqual([-20, -8, -3, 3, 0, 0]);
  });

  test('triangles may come without indices, as a strip or as a fan', async () => {
    expect(await extent(floor().convertToUnIndexedMesh())).toEqual([-2, 2, -3, 3, 0, 0]);
    for (const [fillMode, indices] of [
      [Material.TriangleStripDrawMode, [0, 2, 1, 3]],
      [Material.TriangleFanDrawMode, [0, 2, 3, 1]],
    ] as const) {
      const mesh = floor();
      mesh.setIndices([...indices]);
      mesh.material = Object.assign(new StandardMaterial('mode', scene), { fillMode });
      expect(await navMeshFromMeshes(mesh)).toMatchObject({
        polygonCount: 1,
        bounds: (await navMeshFromMeshes(floor())).bounds,
      });
    }
  });

  test('lines, skyboxes and disabled meshes are left out', async () => {
    floor();
    CreateLines(
      'lines',
      { points: [0, 1, 2, 3].map((at) => new Vector3(30 * (at % 2), 1, 30 * at)) },
      scene,
    ).isVisible = false;
    Object.assign(floor(), { infiniteDistance: true }).position.x = 20;
    const disabled = floor();
    disabled.position.z = 20;
    disabled.setEnabled(false);
    expect(await extent(scene.meshes)).toEqual([-2, 2, -3, 3, 0, 0]);
  });

  test("a glTF level lies where Babylon's loader puts it", async () => {
    const { meshes } = await ImportMeshAsync(`data:${floorGltf(8, [10, 1, 20])}`, scene, { pluginExtension: '.gltf' });
    expect(await extent(meshes)).toEqual([...(rightHanded ? [6, 14] : [-14, -6]), 16, 24, 1, 1]);
  });

  test('so does an OBJ level', async () => {
    const text = 'o floor\nv 2 0 0\nv 2 0 4\nv 8 0 4\nv 8 0 0\nf 1 2 3 4\n';
    const { meshes } = await ImportMeshAsync(`data:${text}`, scene, { pluginExtension: '.obj' });
    expect(await extent(meshes)).toEqual([...(rightHanded ? [2, 8] : [-8, -2]), 0, 4, 0, 0]);
  });

  test('bad input is named', async () => {
    const mesh = floor();
    await expect(navMeshFromMeshes([mesh, null])).rejects.toThrow(/meshes\[1\] is null; give a Babylon mesh/);
    await expect(navMeshFromMeshes([])).rejects.toThrow(/no triangles \(0 meshes/);
    await expect(navMeshFromMeshes(mesh, { agentRadius: -1 })).rejects.toThrow(/agentRadius is -1/);
    mesh.position.x = NaN;
    await expect(navMeshFromMeshes(mesh)).rejects.toThrow(/"floor" has a vertex at/);
    mesh.setEnabled(false);
    await expect(navMeshFromMeshes(mesh)).rejects.toThrow(/1 of them disabled/);
  });
});
