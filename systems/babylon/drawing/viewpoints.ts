// What the scene's cameras see, in the crowd's own space.
import type { Camera } from '@babylonjs/core/Cameras/camera.js';
import { Matrix } from '@babylonjs/core/Maths/math.vector.js';
import type { Scene } from '@babylonjs/core/scene.js';

/** For each camera: four side planes, then the plane whose distance divides a length to give pixels. */
const STRIDE = 20;
export const OUT_OF_VIEW = -1;

export class Viewpoints {
  private planes = new Float64Array(STRIDE);
  private length = 0;
  private readonly toClip = new Matrix();

  /** `world` takes the crowd's space to the scene's. */
  update(scene: Scene, world: Matrix): void {
    this.length = 0;
    if (scene.activeCameras?.length) for (const camera of scene.activeCameras) this.add(camera, world);
    else if (scene.activeCamera) this.add(scene.activeCamera, world);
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

  /** How many pixels a unit of length at the point covers, or OUT_OF_VIEW if no camera sees within `reach` of it. */
  pixelsPerUnit(x: number, y: number, z: number, reach: number): number {
    const p = this.planes;
    let most = this.length === 0 ? Infinity : OUT_OF_VIEW;
    for (let k = 0; k < this.length; k += STRIDE) {
      if (
        p[k] * x + p[k + 1] * y + p[k + 2] * z + p[k + 3] < -reach ||
        p[k + 4] * x + p[k + 5] * y + p[k + 6] * z + p[k + 7] < -reach ||
        p[k + 8] * x + p[k + 9] * y + p[k + 10] * z + p[k + 11] < -reach ||
        p[k + 12] * x + p[k + 13] * y + p[k + 14] * z + p[k + 15] < -reach
      ) {
        continue;
      }
      const pixels = 1 / Math.abs(p[k + 16] * x + p[k + 17] * y + p[k + 18] * z + p[k + 19]);
      if (pixels > most) most = pixels;
    }
    return most;
  }
}
