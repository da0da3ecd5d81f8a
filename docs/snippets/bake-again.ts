import { buildNavMesh } from 'bitecs-crowd';

const bank = (x: number) => [x, 0, -5, x, 0, 5, x + 40, 0, 5, x, 0, -5, x + 40, 0, 5, x + 40, 0, -5];
const bridge = [-2, 0, -1, -2, 0, 1, 2, 0, 1, -2, 0, -1, 2, 0, 1, 2, 0, -1];

const previous = await buildNavMesh({ positions: [...bank(-42), ...bank(2)] });
export const navMesh = await buildNavMesh({ positions: [...bank(-42), ...bank(2), ...bridge] }, { previous });
