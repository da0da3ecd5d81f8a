import { Constants } from '@babylonjs/core/Engines/constants.js';
import type { StandardMaterial } from '@babylonjs/core/Materials/standardMaterial.js';
import { RawTexture } from '@babylonjs/core/Materials/Textures/rawTexture.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import type { Scene } from '@babylonjs/core/scene.js';
import type { Reasoning } from '../../../src/avoidance/reasoning.js';
import { mainCameraOf } from '../cameras.js';
import { type Colour, heat } from './colours.js';
import { overlayMesh } from './sketch.js';

type Retina = NonNullable<Reasoning['retina']>;

const EMPTY: Colour = [0.04, 0.05, 0.09, 0.88];
/** In radii: what is this far away is drawn half as bright. */
const HALF_BRIGHT_DISTANCE = 24;
/** The panel's corners in the camera's viewport, which runs from -1 to 1, and its largest size. */
const PANEL = { bottom: -0.8, halfWidth: 0.9, height: 0.55, widthOverHeight: 2.6 };

/** Two pictures, one over the other: nearness, then cost. */
function paint({ distance, cost }: Retina, radius: number): Uint8Array {
  const pixels = new Uint8Array(8 * distance.length);
  const put = (pixel: number, colour: Colour): void =>
    colour.forEach((channel, index) => (pixels[4 * pixel + index] = 255 * channel));
  const dearest = cost.reduce((most, value) => Math.max(most, Math.abs(value)), Number.MIN_VALUE);
  distance.forEach((away, pixel) => {
    const seen = Number.isFinite(away);
    const light = 0.15 + 0.85 / (1 + Math.max(away, 0) / (HALF_BRIGHT_DISTANCE * radius));
    put(pixel, seen ? [light, light, light, 1] : EMPTY);
    put(distance.length + pixel, seen ? heat(Math.abs(cost[pixel]) / dearest, 1) : EMPTY);
  });
  return pixels;
}

/** What a vision model sees, and what each pixel costs, on a panel at the foot of the picture. */
export class RetinaPanel {
  readonly #mesh: Mesh;
  readonly #material: StandardMaterial;
  #texture: RawTexture | undefined;

  constructor(scene: Scene, name: string) {
    ({ mesh: this.#mesh, material: this.#material } = overlayMesh(scene, name));
    this.#material.depthFunction = Constants.ALWAYS;
    this.#material.useAlphaFromDiffuseTexture = true;
    this.#mesh.setVerticesData('position', new Float32Array(12), true);
    // The retina's left is the side that x turns to on its way to z, which a right-handed scene shows on the right.
    const [left, right] = scene.useRightHandedSystem ? [1, 0] : [0, 1];
    this.#mesh.setVerticesData('uv', [left, 1, right, 1, right, 0, left, 0]);
    this.#mesh.setIndices([0, 1, 2, 0, 2, 3]);
  }

  hide(): void {
    this.#mesh.setEnabled(false);
  }

  show(retina: Retina, radius: number): void {
    this.#textureFor(retina).update(paint(retina, radius));
    this.#placeBeforeCamera();
  }

  dispose(): void {
    this.#mesh.dispose(false, true);
  }

  #textureFor({ width, height }: Retina): RawTexture {
    const size = this.#texture?.getSize();
    if (this.#texture && size?.width === width && size.height === 2 * height) return this.#texture;
    this.#texture?.dispose();
    const scene = this.#mesh.getScene();
    const texture = RawTexture.CreateRGBATexture(
      null,
      width,
      2 * height,
      scene,
      false,
      false,
      Constants.TEXTURE_NEAREST_SAMPLINGMODE,
    );
    texture.hasAlpha = true;
    this.#material.diffuseTexture = this.#texture = texture;
    return texture;
  }

  #placeBeforeCamera(): void {
    const scene = this.#mesh.getScene();
    const camera = mainCameraOf(scene);
    this.#mesh.setEnabled(camera !== null);
    if (!camera) return;
    const aspect = scene.getEngine().getAspectRatio(camera);
    const halfWidth = Math.min(PANEL.halfWidth, (PANEL.height * PANEL.widthOverHeight) / aspect / 2);
    const top = PANEL.bottom + (2 * halfWidth * aspect) / PANEL.widthOverHeight;
    const toWorld = camera.getViewMatrix().multiply(camera.getProjectionMatrix()).invert();
    // Any depth within the view does, since the panel ignores the depth buffer.
    const corner = (x: number, y: number): number[] =>
      Vector3.TransformCoordinates(new Vector3(x, y, 0.9), toWorld).asArray();
    const corners = [
      corner(-halfWidth, PANEL.bottom),
      corner(halfWidth, PANEL.bottom),
      corner(halfWidth, top),
      corner(-halfWidth, top),
    ];
    this.#mesh.updateVerticesData('position', corners.flat());
  }
}
