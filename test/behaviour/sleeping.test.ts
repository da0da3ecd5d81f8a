// Those who stand are left out of most of a tick, which must not show.
import { expect, test } from 'vitest';
import { seededRandom } from '../routes/levels.js';
import { at, distance, grid, stage } from './stage.js';

test.each([
  ['that the game carries', { movedBy: 'game' }],
  ['that minds nobody', { mask: 0 }],
  ['that holds its ground', { holdGround: true }],
])('one who has long stood makes room for a body %s, when that is put on it', async (_, settings) => {
  const { crowd, play, where } = await stage({ size: [8, 8] });
  const idler = crowd.addAgent({ position: at(0, 0) });
  const intruder = crowd.addAgent({ position: at(6, 6), ...settings });
  play(5);
  crowd.teleport(intruder, at(0.2, 0));
  play(2.5);
  expect(distance(where(idler), where(intruder))).toBeGreaterThan(0.48);
});

test('a resting crowd with a few astir reports the same by `step` as stage by stage, which visits everyone', async () => {
  const games = [await stage({ size: [30, 30], capacity: 900 }), await stage({ size: [30, 30], capacity: 900 })];
  const [agents] = games.map(({ send }) => send(grid(0, 0, 30, 30, 1.9), () => null));
  const [whole, staged] = games.map(({ crowd }) => crowd);
  const random = seededRandom(6);
  const orders = [
    (crowd, agent, point) => crowd.setGoal(agent, point),
    (crowd, agent, point) => crowd.teleport(agent, point),
    (crowd, agent, point) => crowd.face(agent, point),
    (crowd, agent) => crowd.pause(agent),
  ];
  const shown = ({ components: { Position, Velocity, Facing, Status } }) =>
    [Position, Velocity, Facing, Status]
      .flatMap(Object.values)
      .map((store) => agents.map((agent) => store[agent]).join());
  for (let tick = 0; tick < 300; tick++) {
    if (tick % 10 === 5) {
      const agent = agents[Math.floor(random() * agents.length)];
      const { x, z } = games[0].where(agent);
      const point = at(x + 4 * random() - 2, z + 4 * random() - 2);
      for (const crowd of [whole, staged]) orders[Math.floor(tick / 10) % orders.length](crowd, agent, point);
    }
    whole.step();
    for (const system of Object.values(staged.systems)) system(staged.world);
    expect(shown(whole), `tick ${tick}`).toEqual(shown(staged));
  }
  expect(games[0].heard('arrived').length).toBeGreaterThan(4);
});
