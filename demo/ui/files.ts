// Takes a glTF level or character, dropped on the page or chosen in a dialog.
import { Scene } from '@babylonjs/core/scene.js';
import type { Demo } from '../demo.js';
import { findGltf, type GltfFiles, isCharacter, loadGltf } from '../gltf.js';
import { ownLevel } from '../levels/own.js';
import { element, showError, showNotice } from './page.js';

async function holdsCharacter(demo: Demo, files: GltfFiles): Promise<boolean> {
  const scratch = new Scene(demo.engine, { virtual: true });
  scratch.detachControl();
  try {
    return isCharacter(await loadGltf(files, scratch));
  } finally {
    scratch.dispose();
  }
}

async function open(demo: Demo, given: readonly File[]): Promise<void> {
  const files = findGltf(given);
  showNotice('');
  if (await holdsCharacter(demo, files)) return demo.restart({ character: files });
  const { camera } = demo.state;
  demo.state.camera = undefined;
  try {
    await demo.restart({ level: ownLevel(files) });
  } catch (error) {
    demo.state.camera = camera;
    throw error;
  }
}

export function listenForFiles(demo: Demo, onOpened: () => void): void {
  const take = (files: FileList | null | undefined): void => {
    if (files?.length) open(demo, [...files]).then(onOpened, showError);
  };
  const input = element<HTMLInputElement>('files');
  input.addEventListener('change', () => {
    take(input.files);
    input.value = '';
  });
  addEventListener('dragover', (event) => event.preventDefault());
  addEventListener('drop', (event) => {
    event.preventDefault();
    take(event.dataTransfer?.files);
  });
}
