export { navMeshFromMeshes } from './nav-mesh-from-meshes.js';
