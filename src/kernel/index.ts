// The kernel's exports. Everything in this folder is AssemblyScript.
export { decide } from './avoidance/decide';
export { applyDensityFilter } from './avoidance/density-filter';
export { setScratch } from './core/scratch';
