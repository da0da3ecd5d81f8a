import { Constants } from '@babylonjs/core/Engines/constants.js';
import { Matrix, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { InstancedMesh } from '@babylonjs/core/Meshes/instancedMesh.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import { Node } from '@babylonjs/core/node.js';
import { describe } from '../../src/check.js';
import { buildNavMesh } from '../../src/navmesh/bake/build.js';
import type { NavMeshOptions } from '../../src/navmesh/bake/settings.js';
import type { NavMesh } from '../../src/navmesh/types.js';
import { overlayMeshes } from './overlays/overlay-meshes.js';

const MATRIX_SIZE = 16;

/** The mesh that holds the geometry and material: itself, or the source of an instance. */
const sourceOf = (mesh: AbstractMesh): Mesh =>
  mesh.isAnInstance ? (mesh as InstancedMesh).sourceMesh : (mesh as Mesh);

function withDescendants(nodes: readonly Node[]): AbstractMesh[] {
  const all = nodes.flatMap((node, index) => {
    if (node instanceof Node) return [node, ...node.getChildMeshes()];
    throw new TypeError(`meshes[${index}] is ${describe(node)}; give a Babylon mesh, or a node with meshes below it.`);
  });
  return [...new Set(all)].filter((node) => node instanceof AbstractMesh);
}

/** Hidden, and shown through its instances or clones. A hidden mesh whose copies are hidden too is a collision shape. */
function isTemplate(mesh: AbstractMesh): boolean {
  if (mesh.isVisible || mesh.isAnInstance) return false;
  const { instances, geometry } = mesh as Mesh;
  const clones = geometry?.meshes.filter(({ source }) => source === mesh) ?? [];
  return [...instances, ...clones].some((copy) => copy.isVisible);
}

/** Leaves out what `scene.meshes` holds beside the level: skyboxes, levels of detail, templates and our own meshes. */
const isScenery = (mesh: AbstractMesh): boolean =>
  mesh.isEnabled() &&
  !mesh.infiniteDistance &&
  !mesh.isBlocked &&
  !isTemplate(mesh) &&
  !mesh.bakedVertexAnimationManager &&
  !overlayMeshes.has(mesh);

/** Three vertex indices for each triangle; none if the mesh is drawn as lines or points. */
function trianglesOf(mesh: Mesh): ArrayLike<number> {
  if (mesh.getClassName() === 'LinesMesh') return [];
  const indices = mesh.getIndices();
  const order = indices?.length ? indices : Array.from({ length: mesh.getTotalVertices() }, (_, vertex) => vertex);
  const afterEachPair = (corners: (index: number) => number[]): number[] =>
    Array.from({ length: order.length - 2 }, (_, index) => corners(index).map((corner) => order[corner])).flat();

  switch (mesh.material?.fillMode) {
    case Constants.MATERIAL_TriangleStripDrawMode:
      return afterEachPair((index) => (index % 2 ? [index + 1, index, index + 2] : [index, index + 1, index + 2]));
    case Constants.MATERIAL_TriangleFanDrawMode:
      return afterEachPair((index) => [0, index + 1, index + 2]);
    case Constants.MATERIAL_PointListDrawMode:
    case Constants.MATERIAL_LineListDrawMode:
    case Constants.MATERIAL_LineLoopDrawMode:
    case Constants.MATERIAL_LineStripDrawMode:
      return [];
    default:
      return order;
  }
}

/** Games put a pooled instance away by scaling it to nothing. */
const hasSize = ({ m }: Matrix): boolean => [0, 1, 2, 4, 5, 6, 8, 9, 10].some((cell) => m[cell] !== 0);

/** A world matrix for each place where the mesh is drawn. */
function placementsOf(mesh: AbstractMesh): Matrix[] {
  const world = mesh.computeWorldMatrix(true);
  // Babylon's only public way to these, thinInstanceGetWorldMatrices, keeps a copy that misses later writes.
  const matrices = (mesh as Mesh)._thinInstanceDataStorage?.matrixData;
  if (!matrices && !mesh.hasThinInstances) return [world].filter(hasSize);
  return Array.from({ length: (mesh as Mesh).thinInstanceCount }, (_, index) =>
    Matrix.FromArray(matrices ?? [], index * MATRIX_SIZE).multiply(world),
  ).filter(hasSize);
}

/** Whether (b - a) × (c - a) points out of the face that Babylon shows, which is how Recast reads a triangle. */
function windsOutward(mesh: Mesh, placement: Matrix): boolean {
  const orientation = mesh.material?.sideOrientation ?? mesh.sideOrientation;
  const counterClockwise = orientation === Constants.MATERIAL_CounterClockWiseSideOrientation;
  const mirrored = placement.determinant() < 0;
  return (counterClockwise === mesh.getScene().useRightHandedSystem) !== mirrored;
}

function facesUp(positions: readonly number[], a: number, b: number, c: number): boolean {
  const along = (vertex: number, axis: number): number => positions[3 * vertex + axis] - positions[3 * a + axis];
  return along(b, 2) * along(c, 0) >= along(b, 0) * along(c, 2);
}

function appendMesh(mesh: AbstractMesh, positions: number[], indices: number[]): void {
  const source = sourceOf(mesh);
  const local = source.getVerticesData('position');
  const triangles = trianglesOf(source);
  if (!local || triangles.length === 0) return;
  // Nobody sees which way a collision shape winds, so it may well be wrong.
  const twoSided = source.material?.backFaceCulling === false || !mesh.isVisible;
  const point = new Vector3();

  for (const placement of placementsOf(mesh)) {
    const first = positions.length / 3;
    for (let at = 0; at < local.length; at += 3) {
      Vector3.TransformCoordinatesFromFloatsToRef(local[at], local[at + 1], local[at + 2], placement, point);
      if (!Number.isFinite(point.x + point.y + point.z)) {
        throw new RangeError(
          `The mesh ${describe(mesh.name)} has a vertex at ${point.toString()}; check its transform and vertices.`,
        );
      }
      positions.push(point.x, point.y, point.z);
    }
    const outward = windsOutward(source, placement);
    for (let at = 0; at + 2 < triangles.length; at += 3) {
      const [a, b, c] = [first + triangles[at], first + triangles[at + 1], first + triangles[at + 2]];
      if (twoSided ? facesUp(positions, a, b, c) : outward) indices.push(a, b, c);
      else indices.push(a, c, b);
    }
  }
}

/**
 * Bakes a navmesh from meshes and all the meshes below them, where they stand now. Invisible meshes count, so a
 * level may bring collision shapes; disabled ones and the hidden templates of visible copies do not. A floor is a face
 * that Babylon shows from above, unless `winding` is 'either'.
 */
export async function navMeshFromMeshes(
  meshes: Node | readonly Node[],
  options: NavMeshOptions = {},
): Promise<NavMesh> {
  const found = withDescendants(Array.isArray(meshes) ? meshes : [meshes]);
  const positions: number[] = [];
  const indices: number[] = [];
  for (const mesh of found.filter(isScenery)) appendMesh(mesh, positions, indices);
  if (indices.length === 0) {
    const disabled = found.filter((mesh) => !mesh.isEnabled()).length;
    throw new RangeError(
      `meshes holds no triangles (${found.length} meshes, ${disabled} of them disabled); give the level's enabled meshes, once they have loaded.`,
    );
  }
  return buildNavMesh({ positions, indices }, { ...options, winding: options.winding ?? 'counterclockwise' });
}
