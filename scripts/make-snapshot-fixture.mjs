// Saves a crowd, and the navmesh under it, for the test that old snapshots still open. Run it after `npm run build`
// whenever the format gets a new version. The files of older versions stay as they are, for ever.
import { existsSync, writeFileSync } from 'node:fs';
import { createWorld } from 'bitecs';
import { buildNavMesh, createCrowd, orca, saveNavMesh, withDensityFilter } from 'bitecs-crowd';

const at = (x, z) => ({ x, y: 0, z });
const floor = (x0, x1) => [x0, 0, 0, x0, 0, 20, x1, 0, 20, x0, 0, 0, x1, 0, 20, x1, 0, 0];

// A square, and an island that only a link reaches.
const navMesh = await buildNavMesh({ positions: [...floor(0, 20), ...floor(22, 28)] });
const crowd = await createCrowd(createWorld(), { navMesh, capacity: 8 });
crowd.addObstacle({ position: at(10, 8), size: { x: 1, y: 2, z: 10 } });
crowd.addLink({ start: at(19, 17), end: at(23, 17) });
crowd.addArea({ position: at(10, 17), radius: 1, height: 2 }, 1);

const model = withDensityFilter(orca({ maxNeighbours: 7 }));
const walker = crowd.addAgent({ position: at(2, 8), goal: at(16, 8), radius: 0.3, model });
const jumper = crowd.addAgent({ position: at(2, 17), goal: at(26, 10), filter: { costs: { 1: Infinity } } });
const [patrol, follower, paused] = [2, 4, 6].map((x) => crowd.addAgent({ position: at(x, 2) }));
crowd.setWaypoints(patrol, [at(3, 2), at(3, 12), at(7, 12)]);
crowd.follow(follower, walker);
crowd.setGoal(paused, at(6, 6));
crowd.pause(paused);
for (let tick = 0; tick < 60; tick++) crowd.step();
// These have not yet met a tick.
crowd.configure(jumper, { speed: 2 });
crowd.addAgent({ position: at(18, 2), goal: at(13, 2) });
crowd.addObstacle({ position: at(15.5, 2), radius: 0.6, height: 2 });

const bytes = crowd.save();
const name = `test/fixtures/crowd-v${new DataView(bytes.buffer).getUint32(4, true)}`;
if (existsSync(`${name}.snapshot`)) throw new Error(`${name}.snapshot exists, and games may hold files like it.`);
writeFileSync(`${name}.snapshot`, bytes);
writeFileSync(`${name}.navmesh`, saveNavMesh(navMesh));
console.log(`Wrote ${name}.snapshot and ${name}.navmesh.`);
