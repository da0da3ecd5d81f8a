// Ours and its peers behind one shape: each resolves to { step(), positions(), dispose() } with everyone on their way.
import { createWorld } from 'bitecs';
import { buildNavMesh, createCrowd } from 'bitecs-crowd';

export const TIME_STEP = 1 / 30;
const RADIUS = 0.25;

/** As in Recast's own demo, but looking only 1 m around, at which DetourCrowd is fastest. */
const PEER_AGENT = {
  radius: RADIUS,
  height: 1.8,
  maxSpeed: 1.3,
  maxAcceleration: 8,
  collisionQueryRange: 1,
  pathOptimizationRange: 7.5,
  separationWeight: 0,
  updateFlags: 27,
};

export async function ours({ geometry, people }, options = {}) {
  const navMesh = await buildNavMesh(geometry);
  const crowd = await createCrowd(createWorld(), { navMesh, capacity: people.length, threads: 1, ...options });
  const entities = people.map((person) => crowd.addAgent(person));
  const { x, z } = crowd.components.Position;
  return {
    crowd,
    step: () => crowd.step(),
    positions: () => entities.map((entity) => ({ x: x[entity], z: z[entity] })),
    dispose: () => crowd.dispose(),
  };
}

export async function detour({ geometry, people }) {
  const recast = await import('recast-navigation');
  const { generateTiledNavMesh } = await import('recast-navigation/generators');
  await recast.init();
  const voxels = { cs: RADIUS / 2, ch: 0.1, tileSize: 256, walkableRadius: 2, walkableHeight: 18, walkableClimb: 4 };
  const { navMesh } = generateTiledNavMesh(geometry.positions, geometry.indices, voxels);
  const crowd = new recast.Crowd(navMesh, { maxAgents: people.length, maxAgentRadius: RADIUS });
  const members = people.map(({ position }) => crowd.addAgent(position, PEER_AGENT));
  members.forEach((member, k) => member.requestMoveTarget(people[k].goal));
  return {
    step: () => crowd.update(TIME_STEP),
    positions: () => members.map((member) => member.position()),
    dispose() {
      crowd.destroy();
      navMesh.destroy();
    },
  };
}

const NAVCAT_MESH = {
  cellSize: RADIUS / 2,
  cellHeight: 0.1,
  tileSizeVoxels: 256,
  tileSizeWorld: 32,
  walkableRadiusVoxels: 2,
  walkableRadiusWorld: RADIUS,
  walkableClimbVoxels: 4,
  walkableClimbWorld: 0.4,
  walkableHeightVoxels: 18,
  walkableHeightWorld: 1.8,
  walkableSlopeAngleDegrees: 45,
  borderSize: 5,
  minRegionArea: 64,
  mergeRegionArea: 400,
  maxSimplificationError: 1.3,
  maxEdgeLength: 96,
  maxVerticesPerPoly: 6,
  detailSampleDistance: 0.75,
  detailSampleMaxError: 0.1,
};

export async function navcat({ geometry, people }) {
  const { createFindNearestPolyResult, DEFAULT_QUERY_FILTER: queryFilter, findNearestPoly } = await import('navcat');
  const blocks = await import('navcat/blocks');
  const { navMesh } = blocks.generateTiledNavMesh(geometry, NAVCAT_MESH);
  const crowd = blocks.crowd.create(RADIUS);
  const reach = [1, 1, 1];
  crowd.agentPlacementHalfExtents = reach;
  const ids = people.map(({ position, goal }) => {
    const id = blocks.crowd.addAgent(crowd, navMesh, [position.x, 0, position.z], { ...PEER_AGENT, queryFilter });
    const end = findNearestPoly(createFindNearestPolyResult(), navMesh, [goal.x, 0, goal.z], reach, queryFilter);
    blocks.crowd.requestMoveTarget(crowd, id, end.nodeRef, end.position);
    return id;
  });
  return {
    step: () => blocks.crowd.update(crowd, navMesh, TIME_STEP),
    positions: () => ids.map((id) => crowd.agents[id].position).map(([x, , z]) => ({ x, z })),
    dispose() {},
  };
}
