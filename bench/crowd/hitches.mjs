// The worst tick after something happens to everyone at once, against the median of the same stretch.
import { ours } from './engines.mjs';
import { town } from './fields.mjs';
import { advance, median, rounded, time } from './race.mjs';

const AGENTS = 10_000;
const TICKS = 300;
const HALF_A_SECOND = 15;
/** The same ticks are replayed from a snapshot and each one's least time is kept, which removes the machine's own hitches. */
const REPLAYS = 3;
/** The ticks after a restore renew all that the crowd has cached, which is no part of the event. */
const SETTLING_TICKS = 2;

function watch(crowd, event) {
  const { Velocity } = crowd.components;
  const start = crowd.save();
  const times = Array.from({ length: TICKS }, () => Infinity);
  const moved = new Set();
  let planned = 0;
  for (let replay = 0; replay < REPLAYS; replay++) {
    crowd.restore(start);
    advance(crowd, SETTLING_TICKS);
    for (let tick = 0; tick < TICKS; tick++) {
      const spent = time(() => {
        if (tick === 0) event();
        crowd.step();
      });
      times[tick] = Math.min(times[tick], spent);
      if (crowd.stats.pendingRoutes > AGENTS / 100) planned = tick + 1;
      if (tick >= HALF_A_SECOND) continue;
      for (const agent of crowd.agents) {
        if (Math.hypot(Velocity.x[agent], Velocity.z[agent]) > 0.1 || crowd.stateOf(agent) === 'arrived')
          moved.add(agent);
      }
    }
  }
  return {
    'median ms': rounded(median(times)),
    'worst ms': rounded(Math.max(...times)),
    ratio: rounded(Math.max(...times) / median(times)),
    'moving in 0.5 s %': rounded((100 * moved.size) / AGENTS),
    'routes ready after s': rounded(planned * crowd.timeStep),
  };
}

export async function benchmarkHitches() {
  const { geometry, people, gate } = town(AGENTS);
  const { crowd } = await ours({ geometry, people: people.map(({ position }) => ({ position })) });
  const entities = [...crowd.agents];
  advance(crowd, 30);
  const orders = watch(crowd, () => entities.forEach((entity, k) => crowd.setGoal(entity, people[k].goal)));
  advance(crowd, 150);
  const steady = watch(crowd, () => {});
  const closing = watch(crowd, () => crowd.addObstacle(gate));
  crowd.dispose();
  return [
    { event: 'nothing', ...steady },
    { event: 'all get new goals', ...orders },
    { event: 'a gate closes', ...closing },
  ];
}
