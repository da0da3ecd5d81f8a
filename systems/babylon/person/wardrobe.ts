// The built-in person's colours. A vertex's alpha says what it is made of. An instance's colour is its top, and its
// alpha holds, as octal digits, its choices from the palettes.
import { shaderPlugin } from '../shader-plugin.js';

export const SKIN = 0;
export const HAIR = 1;
export const TROUSERS = 2;
export const SHOES = 3;
export const BAG = 4;
export const TOP = 5;
/** Skin or top, by the length of the sleeves. */
export const SLEEVE = 6;
export const EYES = 7;

/** Eight colours for each of the first five surfaces. */
const PALETTES = [
  [0xf6d2b8, 0xeec19f, 0xe3b08a, 0xd6a076, 0xc48b5f, 0xa66f48, 0x855437, 0x65402b],
  [0x1c1715, 0x261c17, 0x38261b, 0x4d3321, 0x6b4526, 0x8c4a26, 0xbf9a58, 0xaaa7a3],
  [0x2c3a58, 0x3f5a82, 0x5c7aa0, 0x2a2b30, 0x55585f, 0xb5a07b, 0x6a503b, 0x4f5a40],
  [0x1f1e20, 0x2b2725, 0x46301f, 0x6a4629, 0xe9e6df, 0xd5d2cc, 0x2d3850, 0x33302e],
  [0x7a4e2b, 0x2f3338, 0x9c3a30, 0x35577a, 0xc49a3c, 0x46603f, 0x8d8577, 0x523a2a],
];
const TOPS = [
  0xd1493f, 0xe58a3a, 0xeac24d, 0x6c9f55, 0x2f8f83, 0x4a90c9, 0x2f4f8f, 0x8262ab, 0xdd8a9c, 0xf1ede4, 0xdcd3bd,
  0x8f2f3e, 0x3a3d45, 0x9fc3dc, 0x3f6b4a, 0x9299a1,
];

const channels = (hex: number): number[] => [16, 8, 0].map((shift) => ((hex >> shift) & 255) / 255);
const TOP_COLORS = TOPS.map(channels);
/** The digit after those for the palettes has one bit, for long sleeves. */
const SLEEVE_BIT = 3 * PALETTES.length;

export function dressPerson(seed: number, colors: Float32Array, offset: number): void {
  colors.set(TOP_COLORS[(seed >>> 20) % TOPS.length], offset);
  const skin = seed & 7;
  const hair = (seed >>> 3) & 7;
  // Red and fair hair go with the lighter skins.
  const likelyHair = skin > 3 && hair !== 7 ? hair % 3 : hair;
  colors[offset + 3] = (seed & ((2 << SLEEVE_BIT) - 64)) | (likelyHair << 3) | skin;
}

const COUNT = PALETTES.length * 8;
const list = (type: string): string =>
  PALETTES.flat()
    .map(
      (hex) =>
        `${type}(${channels(hex)
          .map((value) => value.toFixed(3))
          .join()})`,
    )
    .join();

const GLSL = {
  CUSTOM_VERTEX_DEFINITIONS: `const vec3 palettes[${COUNT}]=vec3[${COUNT}](${list('vec3')});`,
  CUSTOM_VERTEX_MAIN_END: `
#if defined(VERTEXCOLOR) && defined(INSTANCESCOLOR) && defined(INSTANCES)
int choices=int(instanceColor.a);
int surface=int(color.a);
if (surface==${SLEEVE}) { surface=${TOP}*(choices>>${SLEEVE_BIT}); }
vColor=vec4(surface==${EYES} ? vec3(0.1) : instanceColor.rgb,1.0);
if (surface<${TOP}) { vColor.rgb=palettes[surface*8+((choices>>(3*surface))&7)]; }
#endif`,
};

const WGSL = {
  CUSTOM_VERTEX_DEFINITIONS: `const palettes=array<vec3f,${COUNT}>(${list('vec3f')});`,
  CUSTOM_VERTEX_MAIN_END: `
#if defined(VERTEXCOLOR) && defined(INSTANCESCOLOR) && defined(INSTANCES)
let choices=u32(vertexInputs.instanceColor.a);
var surface=u32(vertexInputs.color.a);
if (surface==${SLEEVE}u) { surface=${TOP}u*(choices>>${SLEEVE_BIT}u); }
vertexOutputs.vColor=vec4f(select(vertexInputs.instanceColor.rgb,vec3f(0.1),surface==${EYES}u),1.0);
if (surface<${TOP}u) { vertexOutputs.vColor=vec4f(palettes[surface*8u+((choices>>(3u*surface))&7u)],1.0); }
#endif`,
};

export const WardrobePlugin = shaderPlugin({ name: 'CrowdWardrobe', glsl: GLSL, wgsl: WGSL });
