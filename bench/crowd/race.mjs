// Times several crowds in turns, so that the machine's noise falls on all alike.
import { TIME_STEP } from './engines.mjs';

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
export const rounded = (value, digits = 2) => Number(value.toFixed(digits));

export function time(action) {
  const start = performance.now();
  action();
  return performance.now() - start;
}

export function advance(run, ticks) {
  for (let tick = 0; tick < ticks; tick++) run.step();
}

/** The percentage of agents that overlap another by more than a tenth of their two radii. */
function overlapOf(positions) {
  const sorted = positions.toSorted((a, b) => a.x - b.x);
  const overlapping = new Set();
  sorted.forEach((a, index) => {
    for (let next = index + 1; sorted[next]?.x - a.x < 0.45; next++) {
      if (Math.hypot(sorted[next].x - a.x, sorted[next].z - a.z) < 0.45) overlapping.add(index).add(next);
    }
  });
  return (100 * overlapping.size) / positions.length;
}

/** `entries` maps names to functions that start a run. Gives each one's median ms a tick, net m/s and overlap. */
export async function race(entries, { warmUp = 90, rounds = 9, ticks = 12 } = {}) {
  const lanes = [];
  for (const [name, start] of Object.entries(entries)) {
    const run = await start();
    advance(run, warmUp);
    lanes.push({ name, run, before: run.positions(), times: [] });
  }
  for (let round = 0; round < rounds; round++) {
    for (const { run, times } of lanes) times.push(time(() => advance(run, ticks)) / ticks);
  }
  return lanes.map(({ name, run, before, times }) => {
    const after = run.positions();
    const walked = after.reduce((sum, { x, z }, k) => sum + Math.hypot(x - before[k].x, z - before[k].z), 0);
    run.dispose();
    const pace = walked / after.length / (rounds * ticks * TIME_STEP);
    return { name, ms: rounded(median(times), 3), pace: rounded(pace), overlap: rounded(overlapOf(after)) };
  });
}

/** A table of a race, with how many times faster than the first each one is. */
export const againstFirst = (rows) =>
  rows.map(({ name, ms, pace, overlap }) => ({
    '': name,
    'ms a tick': rounded(ms),
    'Times as fast': rounded(rows[0].ms / ms, 1),
    'Pace, m/s': pace,
    'Overlapping, %': overlap,
  }));
