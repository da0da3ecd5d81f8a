import { buildNavMesh } from 'bitecs-crowd';

const positions = [-10, 0, -10, -10, 0, 10, 10, 0, 10, 10, 0, -10];
export const navMesh = await buildNavMesh({ positions, indices: [0, 1, 2, 0, 2, 3] }, { agentRadius: 0.25 });
