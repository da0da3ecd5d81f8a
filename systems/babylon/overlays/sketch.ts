import { StandardMaterial } from '@babylonjs/core/Materials/standardMaterial.js';
import { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import type { Scene } from '@babylonjs/core/scene.js';
import type { PlaneVector, Point } from '../../../src/math/point.js';
import { addBaseLight } from '../base-light.js';
import type { Colour } from './colours.js';
import { overlayMeshes } from './overlay-meshes.js';

const CIRCLE_SIDES = 24;

export const shifted = (point: Point, by: PlaneVector, times = 1): Point => ({
  x: point.x + by.x * times,
  y: point.y,
  z: point.z + by.z * times,
});

/** The corners of a circle about the origin. */
export const circle = (radius: number, sides = CIRCLE_SIDES): PlaneVector[] =>
  Array.from({ length: sides }, (_, side) => {
    const angle = (2 * Math.PI * side) / sides;
    return { x: radius * Math.cos(angle), z: radius * Math.sin(angle) };
  });

const UNIT_CIRCLE = circle(1);

/** A mesh that is unlit, never culled and never picked. */
export function overlayMesh(scene: Scene, name: string): { mesh: Mesh; material: StandardMaterial } {
  const material = new StandardMaterial(name, scene);
  material.disableLighting = true;
  addBaseLight(material, 1);
  material.backFaceCulling = false;
  material.fogEnabled = false;
  material.zOffset = -2;
  const mesh = new Mesh(name, scene);
  mesh.material = material;
  mesh.isPickable = false;
  mesh.alwaysSelectAsActiveMesh = true;
  mesh.doNotSerialize = true;
  mesh.setEnabled(false);
  overlayMeshes.add(mesh);
  return { mesh, material };
}

/** Flat, coloured shapes in one draw call. Lines are ribbons, since a GPU's own are one pixel wide. */
export class Sketch {
  readonly #mesh: Mesh;
  #positions = new Float32Array(3 * 768);
  #colours = new Float32Array(4 * 768);
  #count = 0;
  #uploaded = 0;

  /** Sketches of a higher `order` are drawn over those of a lower. */
  constructor(scene: Scene, name: string, order: number) {
    this.#mesh = overlayMesh(scene, name).mesh;
    this.#mesh.hasVertexAlpha = true;
    this.#mesh.isUnIndexed = true;
    this.#mesh.alphaIndex = order;
  }

  /** Replaces the picture by what `paint` draws. */
  redraw(paint?: () => void): void {
    this.#count = 0;
    paint?.();
    const mesh = this.#mesh;
    mesh.setEnabled(this.#count > 0);
    if (this.#count === 0) return;
    if (this.#uploaded === this.#positions.length) {
      mesh.updateVerticesData('position', this.#positions);
      mesh.updateVerticesData('color', this.#colours);
    } else {
      mesh.setVerticesData('position', this.#positions, true);
      mesh.setVerticesData('color', this.#colours, true, 4);
      this.#uploaded = this.#positions.length;
    }
    mesh.subMeshes[0].verticesCount = this.#count;
  }

  /** Every three make a triangle. */
  vertex({ x, y, z }: Point, colour: Colour): void {
    if (3 * this.#count === this.#positions.length) {
      this.#positions = doubled(this.#positions);
      this.#colours = doubled(this.#colours);
    }
    const at = this.#count++;
    this.#positions[3 * at] = x;
    this.#positions[3 * at + 1] = y;
    this.#positions[3 * at + 2] = z;
    this.#colours.set(colour, 4 * at);
  }

  /** A convex one. */
  polygon(corners: readonly Point[], colour: Colour): void {
    for (let corner = 2; corner < corners.length; corner++) {
      this.vertex(corners[0], colour);
      this.vertex(corners[corner - 1], colour);
      this.vertex(corners[corner], colour);
    }
  }

  line(from: Point, to: Point, width: number, colour: Colour): void {
    const length = Math.hypot(to.x - from.x, to.z - from.z);
    if (length === 0) return;
    const across = { x: (to.z - from.z) / length, z: (from.x - to.x) / length };
    const half = width / 2;
    this.polygon(
      [
        shifted(from, across, half),
        shifted(to, across, half),
        shifted(to, across, -half),
        shifted(from, across, -half),
      ],
      colour,
    );
  }

  arrow(from: Point, vector: PlaneVector, width: number, colour: Colour): void {
    const length = Math.hypot(vector.x, vector.z);
    if (length === 0) return;
    const head = Math.min((4 * width) / length, 0.5);
    const neck = shifted(from, vector, 1 - head);
    const across = { x: vector.z, z: -vector.x };
    this.line(from, neck, width, colour);
    this.polygon([shifted(neck, across, head / 2), shifted(from, vector), shifted(neck, across, -head / 2)], colour);
  }

  /** `radius` is that of its outer edge. */
  ring(centre: Point, radius: number, width: number, colour: Colour): void {
    const inner = Math.max(radius - width, 0);
    UNIT_CIRCLE.forEach((from, side) => {
      const to = UNIT_CIRCLE[(side + 1) % CIRCLE_SIDES];
      this.polygon(
        [
          shifted(centre, from, inner),
          shifted(centre, from, radius),
          shifted(centre, to, radius),
          shifted(centre, to, inner),
        ],
        colour,
      );
    });
  }

  dispose(): void {
    this.#mesh.dispose(false, true);
  }
}

function doubled(values: Float32Array): Float32Array<ArrayBuffer> {
  const larger = new Float32Array(2 * values.length);
  larger.set(values);
  return larger;
}
