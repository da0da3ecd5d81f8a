import type { Material } from '@babylonjs/core/Materials/material.js';
import { MaterialPluginBase } from '@babylonjs/core/Materials/materialPluginBase.js';
import { ShaderLanguage } from '@babylonjs/core/Materials/shaderLanguage.js';

/** Code by the place where it goes: a name of Babylon's, or `!` and a pattern for what it replaces, in either stage. */
type Insertions = Record<string, string>;

export interface ShaderChange {
  name: string;
  glsl: Insertions;
  wgsl: Insertions;
  /** With their defaults. */
  defines?: Record<string, boolean | number>;
}

/** After Babylon's own plugins. */
const PRIORITY = 200;

/** Makes a plugin class for standard and PBR materials, in both of Babylon's shader languages. */
export function shaderPlugin({ name, glsl, wgsl, defines = {} }: ShaderChange) {
  // The base class asks for the name and the code before a subclass's fields exist, so they cannot be fields.
  return class extends MaterialPluginBase {
    constructor(material: Material) {
      super(material, name, PRIORITY, defines, true, true);
      this.doNotSerialize = true;
    }

    override getClassName(): string {
      return name;
    }

    override isCompatible(): boolean {
      return true;
    }

    override getCustomCode(_shaderType: string, language?: ShaderLanguage): Insertions {
      return language === ShaderLanguage.WGSL ? wgsl : glsl;
    }
  } as new (
    material: Material,
  ) => MaterialPluginBase;
}
