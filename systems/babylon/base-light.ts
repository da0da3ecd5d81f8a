import type { StandardMaterial } from '@babylonjs/core/Materials/standardMaterial.js';
import { shaderPlugin } from './shader-plugin.js';

/** Lights a material evenly, from 0 to 1. An emissive colour would do the same, but glow layers take that for a lamp. */
export function addBaseLight(material: StandardMaterial, level: number): void {
  const light = level.toFixed(3);
  const BaseLight = shaderPlugin({
    // Babylon tells compiled shaders apart by their plugins' names.
    name: `CrowdBaseLight${light}`,
    glsl: { '!emissiveColor=vEmissiveColor;': `emissiveColor=vEmissiveColor+${light};` },
    wgsl: { '!vec3f=uniforms\\.vEmissiveColor;': `vec3f=uniforms.vEmissiveColor+${light};` },
  });
  new BaseLight(material);
}
