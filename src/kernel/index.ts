// The kernel's exports. Everything in this folder is AssemblyScript.
export { decide } from './avoidance/decide';
export { setScratch } from './core/scratch';
