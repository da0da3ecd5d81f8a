// Keeps an instance's tint to the parts that take it, and gives the same tint to a hero, whose meshes are no instances.
import type { Material } from '@babylonjs/core/Materials/material.js';
import type { MaterialDefines } from '@babylonjs/core/Materials/materialDefines.js';
import type { Color3 } from '@babylonjs/core/Maths/math.color.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { Scene } from '@babylonjs/core/scene.js';
import { shaderPlugin } from '../shader-plugin.js';
import { crowdMeshes } from './crowd-meshes.js';

const NAME = 'CrowdTint';
const UNIFORM = 'crowdTint';

const forHeroes = (code: string): string => `#ifdef CROWD_HERO_TINT\n${code}\n#endif`;

/** A vertex's number says whether it is tinted, which takes neither an attribute nor a draw of its own. */
const ifTinted = (vertex: string, line: string): string =>
  `#ifdef CROWD_PARTLY_TINTED\nif (${vertex}<CROWD_TINTED_VERTICES) { ${line} }\n#else\n${line}\n#endif\n`;

class TintPlugin extends shaderPlugin({
  name: NAME,
  defines: { CROWD_PARTLY_TINTED: false, CROWD_TINTED_VERTICES: 0, CROWD_HERO_TINT: false },
  glsl: {
    '!vColor\\*=instanceColor;': ifTinted('gl_VertexID', 'vColor*=instanceColor;'),
    CUSTOM_FRAGMENT_DEFINITIONS: forHeroes(`uniform vec3 ${UNIFORM};`),
    CUSTOM_FRAGMENT_UPDATE_DIFFUSE: forHeroes(`baseColor.rgb*=${UNIFORM};`),
    CUSTOM_FRAGMENT_UPDATE_ALBEDO: forHeroes(`surfaceAlbedo*=${UNIFORM};`),
  },
  wgsl: {
    '!vertexOutputs\\.vColor\\*=vertexInputs\\.instanceColor;': ifTinted(
      'vertexInputs.vertexIndex',
      'vertexOutputs.vColor*=vertexInputs.instanceColor;',
    ),
    CUSTOM_FRAGMENT_DEFINITIONS: forHeroes(`uniform ${UNIFORM}: vec3f;`),
    CUSTOM_FRAGMENT_UPDATE_DIFFUSE: forHeroes(`baseColor*=vec4f(uniforms.${UNIFORM},1.0);`),
    CUSTOM_FRAGMENT_UPDATE_ALBEDO: forHeroes(`surfaceAlbedo*=uniforms.${UNIFORM};`),
  },
}) {
  private readonly heroTints = new WeakMap<AbstractMesh, Color3>();
  private isBinding = false;

  override getUniforms(): { ubo: { name: string }[] } {
    // Without a size it stays out of the material's buffer, which all of its meshes share.
    return { ubo: [{ name: UNIFORM }] };
  }

  override prepareDefines(defines: MaterialDefines, _scene: Scene, mesh: AbstractMesh): void {
    const tintedVertices = crowdMeshes.get(mesh)?.tintedVertices;
    defines.CROWD_PARTLY_TINTED = tintedVertices !== undefined;
    defines.CROWD_TINTED_VERTICES = tintedVertices ?? 0;
    defines.CROWD_HERO_TINT = this.heroTints.has(mesh);
  }

  /** `tint` is read on every draw. */
  tintMesh(mesh: AbstractMesh, tint: Color3 | undefined): void {
    if (tint) this.heroTints.set(mesh, tint);
    else this.heroTints.delete(mesh);
    this.markAllDefinesAsDirty();
    this._material.markDirty(true);
    if (this.isBinding) return;
    this.isBinding = true;
    this._material.onBindObservable.add((bound) => {
      const color = this.heroTints.get(bound);
      if (color) this._material.getEffect()?.setColor3(UNIFORM, color);
    });
  }
}

export function tintPluginOf(material: Material): Pick<TintPlugin, 'tintMesh'> {
  return material.pluginManager?.getPlugin<TintPlugin>(NAME) ?? new TintPlugin(material);
}
