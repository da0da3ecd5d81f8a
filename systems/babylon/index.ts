export { navMeshFromMeshes } from './nav-mesh-from-meshes.js';
export { type AttachOptions, attachCrowd, type CrowdView } from './attach-crowd.js';
export type { PlayOptions } from './drawing/acts.js';
export type { Look } from './drawing/looks.js';
export type { Binding, BindOptions } from './rig/hero.js';
export { type CharacterOptions, prepareCharacter } from './rig/model.js';
export { attachOverlays, type OverlayOptions, type Overlays } from './overlays/attach-overlays.js';
export { type BabylonCrowd, type BabylonCrowdOptions, createBabylonCrowd } from './babylon-crowd.js';
