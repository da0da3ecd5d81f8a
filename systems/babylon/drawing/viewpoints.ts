// What the scene's cameras see, in the crowd's own space.
import type { Camera } from '@babylonjs/core/Cameras/camera.js';
import { Matrix } from '@babylonjs/core/Maths/math.vector.js';
import type { Scene } from '@babylonjs/core/scene.js';
import { camerasOf } from '../cameras.js';

/** For each camera: four side planes, then the plane whose distance divides a length to give pixels. */
const STRIDE = 20;

// How much of an agent to draw.
export const OUT_OF_VIEW = -1;
const NEAR = 0;
const FAR = 1;

/** An agent as the cameras judge it. One is reused for all, because numbers passed singly are boxed on the heap. */
export class Subject {
  /** Its middle. */
  x = Number.NaN;
  y = Number.NaN;
  z = Number.NaN;
  /** It is drawn if a camera sees within this distance of its middle. */
  reach = Number.NaN;
  height = Number.NaN;
}

export class Viewpoints {
  private planes = new Float64Array(STRIDE);
  private length = 0;
  private readonly toClip = new Matrix();

  /** `world` takes the crowd's space to the scene's. */
  update(scene: Scene, world: Matrix): void {
    this.length = 0;
    for (const camera of camerasOf(scene)) this.add(camera, world);
  }

  private add(camera: Camera, world: Matrix): void {
    if (camera.rigCameras.length > 0) {
      for (const eye of camera.rigCameras) this.add(eye, world);
      return;
    }
    if (this.length === this.planes.length) this.planes = Float64Array.of(...this.planes, ...new Float64Array(STRIDE));
    const { planes, toClip, length: first } = this;
    world.multiplyToRef(camera.getViewMatrix(), toClip);
    const { m } = toClip.multiplyToRef(camera.getProjectionMatrix(), toClip);
    // In clip space the sides are w + x, w - x, w + y and w - y.
    for (let side = 0; side < 4; side++) {
      const at = first + side * 4;
      for (let k = 0; k < 4; k++) planes[at + k] = m[k * 4 + 3] + (side & 1 ? -1 : 1) * m[k * 4 + (side >> 1)];
      const size = Math.hypot(planes[at], planes[at + 1], planes[at + 2]);
      for (let k = 0; k < 4; k++) planes[at + k] /= size;
    }
    const pixels = (Math.hypot(m[1], m[5], m[9]) * camera.getEngine().getRenderHeight() * camera.viewport.height) / 2;
    for (let k = 0; k < 4; k++) planes[first + 16 + k] = m[k * 4 + 3] / pixels;
    this.length += STRIDE;
  }

  /** FAR if it is shorter than `detailPixels` for every camera that sees it. */
  detailOf({ x, y, z, reach, height }: Subject, detailPixels: number): number {
    const p = this.planes;
    let detail = this.length === 0 ? NEAR : OUT_OF_VIEW;
    for (let k = 0; k < this.length; k += STRIDE) {
      if (
        p[k] * x + p[k + 1] * y + p[k + 2] * z + p[k + 3] < -reach ||
        p[k + 4] * x + p[k + 5] * y + p[k + 6] * z + p[k + 7] < -reach ||
        p[k + 8] * x + p[k + 9] * y + p[k + 10] * z + p[k + 11] < -reach ||
        p[k + 12] * x + p[k + 13] * y + p[k + 14] * z + p[k + 15] < -reach
      ) {
        continue;
      }
      if (height >= detailPixels * Math.abs(p[k + 16] * x + p[k + 17] * y + p[k + 18] * z + p[k + 19])) return NEAR;
      detail = FAR;
    }
    return detail;
  }
}
