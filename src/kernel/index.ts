// The kernel's exports. Everything in this folder is AssemblyScript.
export { decide } from './avoidance/decide';
export { applyDensityFilter } from './avoidance/density-filter';
export { setScratch } from './core/scratch';
export { gather, measureGaits } from './exchange/gather';
export { collectSignals } from './exchange/scatter';
export { backUpJob, runJob } from './jobs';
export { sendToRefuge, strand } from './motion/eviction';
export { locateAgents, relocateAgents } from './motion/remesh';
export { findNearestPoint } from './navmesh/query';
export { measureCrowd, reorderRecords, sortIntoGrid } from './neighbours/grid';
export { sightMovers } from './neighbours/movers';
export { buildPackTable } from './neighbours/search';
export { replanAfterOpening, replanThrough } from './routes/changes';
export { mapJams } from './routes/jams';
export { anyAvoidsJams, dequeue, workOfPlans } from './routes/plan';
export { commitScripted, prepareScripted, rehearse } from './steering/avoid';
export { directTraffic } from './traffic/direct';
