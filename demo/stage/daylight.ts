import '@babylonjs/core/Lights/Shadows/shadowGeneratorSceneComponent.js';
import type { ArcRotateCamera } from '@babylonjs/core/Cameras/arcRotateCamera.js';
import { DirectionalLight } from '@babylonjs/core/Lights/directionalLight.js';
import { HemisphericLight } from '@babylonjs/core/Lights/hemisphericLight.js';
import { ShadowGenerator } from '@babylonjs/core/Lights/Shadows/shadowGenerator.js';
import { Color3 } from '@babylonjs/core/Maths/math.color.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CreateSphere } from '@babylonjs/core/Meshes/Builders/sphereBuilder.js';
import { Scene } from '@babylonjs/core/scene.js';
import { matte } from '../kit.js';

const HAZE = Color3.FromHexString('#e9e2cf');
const ZENITH = Color3.FromHexString('#6ea9e0');
/** An afternoon sun in the south-west. */
const SUNLIGHT = new Vector3(0.54, -0.66, 0.56).normalize();
const SKY_RADIUS = 1500;

function addSky(scene: Scene): void {
  const dome = CreateSphere('sky', { diameter: 2 * SKY_RADIUS, segments: 16 }, scene);
  const heights = Array.from(dome.getVerticesData('position') ?? []).filter((_, index) => index % 3 === 1);
  const colourAt = (height: number): number[] => [
    ...Color3.Lerp(HAZE, ZENITH, Math.min(1, Math.max(0, (4 * height) / SKY_RADIUS))).asArray(),
    1,
  ];
  dome.setVerticesData('color', heights.flatMap(colourAt));
  dome.material = Object.assign(matte('sky', scene), {
    disableLighting: true,
    emissiveColor: Color3.White(),
    backFaceCulling: false,
    fogEnabled: false,
  });
  dome.infiniteDistance = true;
}

/** Keeps the one shadow map on what the camera looks at, so that it is sharp near by and still covers a whole town. */
function aimShadows(sun: DirectionalLight, shadows: ShadowGenerator, camera: ArcRotateCamera): void {
  // Changing size in steps, and moving by whole texels, keeps the edges of shadows from crawling.
  const size = 90 * 1.3 ** Math.max(0, Math.ceil(Math.log(camera.radius / 30) / Math.log(1.3)));
  const texel = size / shadows.mapSize;
  const ahead = camera.target.subtract(camera.position).multiplyByFloats(1, 0, 1).normalize();
  const centre = camera.target.add(ahead.scale(size * 0.15 * Math.sin(camera.beta)));
  const right = Vector3.Up().cross(SUNLIGHT).normalize();
  for (const axis of [right, SUNLIGHT.cross(right)]) centre.subtractInPlace(axis.scale(centre.dot(axis) % texel));
  sun.position = centre.subtract(SUNLIGHT.scale(size));
  sun.shadowFrustumSize = size;
  sun.shadowMinZ = 0;
  sun.shadowMaxZ = 2 * size;
  shadows.normalBias = 1.5 * texel;
}

/** Sun, sky and haze. Returns what casts the sun's shadows. */
export function addDaylight(scene: Scene, camera: ArcRotateCamera): ShadowGenerator {
  scene.clearColor = HAZE.toColor4();
  scene.fogMode = Scene.FOGMODE_LINEAR;
  scene.fogColor = HAZE;
  addSky(scene);

  const sky = new HemisphericLight('sky', Vector3.Up(), scene);
  sky.diffuse = new Color3(0.66, 0.68, 0.79);
  sky.groundColor = new Color3(0.68, 0.6, 0.56);
  const sun = new DirectionalLight('sun', SUNLIGHT, scene);
  sun.diffuse = new Color3(0.62, 0.49, 0.27);

  const shadows = new ShadowGenerator(Math.max(screen.width, screen.height) > 1000 ? 4096 : 2048, sun);
  shadows.usePercentageCloserFiltering = true;
  shadows.filteringQuality = ShadowGenerator.QUALITY_MEDIUM;
  shadows.bias = 0.0004;
  shadows.frustumEdgeFalloff = 0.15;
  scene.onBeforeRenderObservable.add(() => {
    aimShadows(sun, shadows, camera);
    scene.fogStart = camera.radius + 30;
    scene.fogEnd = 2 * camera.radius + 520;
  });
  return shadows;
}
