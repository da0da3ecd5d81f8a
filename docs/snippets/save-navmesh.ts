import { buildNavMesh, loadNavMesh, saveNavMesh } from 'bitecs-crowd';

const bytes = saveNavMesh(await buildNavMesh({ positions: [0, 0, 0, 0, 0, 9, 9, 0, 0] }));
export const navMesh = loadNavMesh(bytes); // a Uint8Array or an ArrayBuffer
