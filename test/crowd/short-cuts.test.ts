// A tick remembers how far each agent is from its polygon's edges, and which components have changed.
// Restoring forgets both.
import { expect, test } from 'vitest';
import { seededRandom } from '../routes/levels.js';
import { at, buildYard, crossYards, open } from './level.js';

const navMesh = await buildYard();

async function checksumAmongCrates(afterTick) {
  const { crowd, Locomotion } = await open({ navMesh });
  const random = seededRandom(7);
  const agents = crossYards(crowd, 40, () => ({ acceleration: 100 }));
  for (let k = 0; k < 30; k++)
    crowd.addObstacle({
      position: at(14 * (k % 2) + 1 + 10 * random(), 1 + 18 * random()),
      size: at(0.6, 0.6, 2),
      angle: 3 * random(),
    });
  for (let tick = 0; tick < 240; tick++) {
    // Sudden turns of every size, to the side and back.
    crowd.steer(agents[tick % 20], { x: 4 * random() - 2, z: 4 * random() - 2 });
    Locomotion.speed[agents[20 + (tick % 20)]] = 1 + random() / 2;
    crowd.step();
    afterTick(crowd);
  }
  return crowd.checksum();
}

test('what a tick remembers to save time changes no result', async () => {
  const forgetting = await checksumAmongCrates((crowd) => crowd.restore(crowd.save()));
  expect(await checksumAmongCrates(() => {})).toBe(forgetting);
});
