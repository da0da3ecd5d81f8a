// Reads the glTF files that a visitor brings. They never leave the page.
import type { AssetContainer } from '@babylonjs/core/assetContainer.js';
import type { Scene } from '@babylonjs/core/scene.js';
import type { CharacterOptions } from 'bitecs-crowd/babylon';

export interface GltfFiles {
  main: File;
  /** Its buffers and textures, if they are separate. */
  all: readonly File[];
}

export function findGltf(all: readonly File[]): GltfFiles {
  const main = all.find(({ name }) => /\.(glb|gltf)$/i.test(name));
  if (main) return { main, all };
  const names = all.map(({ name }) => name).join(', ');
  throw new Error(`There is no glTF in ${names}; give a .glb, or a .gltf together with its .bin and textures.`);
}

export async function loadGltf({ main, all }: GltfFiles, scene: Scene): Promise<AssetContainer> {
  const [{ LoadAssetContainerAsync }] = await Promise.all([
    import('@babylonjs/core/Loading/sceneLoader.js'),
    import('@babylonjs/loaders/glTF/2.0/index.js'),
  ]);
  const urls: string[] = [];
  const preprocessUrlAsync = async (url: string): Promise<string> => {
    const name = decodeURIComponent(url).split(/[/:]/).at(-1) ?? '';
    const file = all.find((candidate) => candidate.name.toLowerCase() === name.toLowerCase());
    if (!file) throw new Error(`it needs ${name}; give that file together with it.`);
    urls.push(URL.createObjectURL(file));
    return urls[urls.length - 1];
  };
  try {
    // An animation start mode of 0 plays none.
    return await LoadAssetContainerAsync(main, scene, {
      pluginOptions: { gltf: { preprocessUrlAsync, animationStartMode: 0 } },
    });
  } finally {
    for (const url of urls) URL.revokeObjectURL(url);
  }
}

/** Picks the clips by their names, preferring the plainest: "Walk" to "Walk_Formal". */
export function guessClips({ animationGroups }: AssetContainer): CharacterOptions['clips'] {
  const names = animationGroups.map(({ name }) => name).sort((a, b) => a.length - b.length);
  const find = (pattern: RegExp): string | undefined => names.find((name) => pattern.test(name));
  // Asking for a clip that is not there makes attachCrowd list those that are.
  const walk = find(/walk/i) ?? (names.length === 1 ? names[0] : 'walk');
  return { idle: find(/idle|stand/i), walk, run: find(/jog/i) ?? find(/run|sprint/i) };
}

export const isCharacter = ({ skeletons, animationGroups }: AssetContainer): boolean =>
  animationGroups.some(({ name }) => skeletons.length > 0 || /walk/i.test(name));
