// A level of city blocks, for the soak test and the snapshot benchmark.
import { buildNavMesh } from 'bitecs-crowd';

/** In metres: a block is 12 across, with a street of 8 along two of its sides. */
const PITCH = 20;
const STREET = 8;
const SQUARE_METRES_PER_AGENT = 8;

const floor = (x0, z0, x1, z1) => [x0, 0, z0, x0, 0, z1, x1, 0, z1, x0, 0, z0, x1, 0, z1, x1, 0, z0];

/** The navmesh, sized for that many agents, a seeded `random`, and `randomPoint` in its streets. */
export async function buildBlocks(agents) {
  const streets = Math.max(2, Math.ceil(Math.sqrt(agents * SQUARE_METRES_PER_AGENT) / PITCH));
  const side = (streets - 1) * PITCH + STREET;
  const starts = Array.from({ length: streets }, (_, street) => street * PITCH);
  const positions = starts.flatMap((at) => [...floor(at, 0, at + STREET, side), ...floor(0, at, side, at + STREET)]);
  let state = 1;
  const random = () => (state = (state * 48271) % 0x7fffffff) / 0x7fffffff;
  const randomPoint = () => {
    const across = starts[Math.floor(random() * streets)] + 0.5 + random() * (STREET - 1);
    const along = 0.5 + random() * (side - 1);
    return random() < 0.5 ? { x: across, y: 0, z: along } : { x: along, y: 0, z: across };
  };
  return { navMesh: await buildNavMesh({ positions }), random, randomPoint };
}
