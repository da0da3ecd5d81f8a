import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';

/** They are in the scene's list of meshes, but no part of its level. */
export const overlayMeshes = new WeakSet<AbstractMesh>();
