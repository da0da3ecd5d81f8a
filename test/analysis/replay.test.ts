import { defineModel, orca } from 'bitecs-crowd';
import { calibrate, replay } from 'bitecs-crowd/analysis';
import { expect, test } from 'vitest';
import { straight, trackOf } from './tracks.js';

const heedless = defineModel({ name: 'heedless', decide() {} });

test('someone who walks straight is replayed exactly, in episodes of 4.8 s', async () => {
  const result = await replay([straight([0, 0], [0.6, 0.8], 12)], { model: heedless });
  expect(result.episodes).toBe(2);
  expect(result.straightLine.error).toBeCloseTo(0, 6);
  expect(result.model.error).toBeLessThan(0.01);
});

test('the straight line knows only the exit and the mean speed', async () => {
  // 1 m/s for 5.2 s and 2 m/s for as long: the walker gains 0.5 m on the person each second.
  const result = await replay([trackOf((t) => [t + Math.max(0, t - 5.2), 0], 10.4)], { model: heedless, episodes: 1 });
  expect(result.straightLine.finalError).toBeCloseTo(2.4, 6);
  expect(result.straightLine.error).toBeCloseTo(1.225, 6);
  expect(result.recorded.error).toBe(0);
});

test('a model avoids recorded people whom the straight line runs into', async () => {
  const walker = straight([-3.4, 0], [1, 0], 8);
  const oncoming = trackOf((t) => [3.4 - t, 0.1], 4, {}, 1);
  const companion = straight([-3.4, -0.3], [1, -1], 1);
  const result = await replay([walker, oncoming, companion], { model: orca(), nearDistance: 0.38 });
  expect([result.straightLine.nearCollisions, result.model.nearCollisions]).toEqual([1, 0]);
  expect(result.model.error).toBeGreaterThan(0.05);
});

test('a recording with no long track is refused', async () => {
  await expect(replay([straight([0, 0], [1, 0], 5)])).rejects.toThrow('No track lasts 5.2 s');
});

/** Turns toward its goal with the time constant `lag`. */
const sluggish = ({ lag = 0.4 }) =>
  defineModel({
    name: 'sluggish',
    parameters: { lag },
    parameterInfo: { lag: { default: 0.4, min: 0.1, max: 5, unit: 's' } },
    decide({ velocity, preferred, interval }, chosen) {
      chosen.x = velocity.x + ((preferred.x - velocity.x) * interval) / lag;
      chosen.z = velocity.z + ((preferred.z - velocity.z) * interval) / lag;
    },
  });

test('calibration finds the parameter that a recording was made with', async () => {
  const sideways = (t) => (t < 0.4 ? 0.3 * t : 0.12 + 0.3 * 1.5 * (1 - Math.exp((0.4 - t) / 1.5)));
  const tracks = [trackOf((t) => [1.3 * t, sideways(t)], 200)];
  const progress = [];
  const onProgress = (done) => progress.push(done);
  const fit = await calibrate(sluggish, tracks, { episodes: 1, help: false, evaluations: 20, onProgress });
  expect(Math.abs(fit.parameters.lag - 1.5)).toBeLessThan(0.2);
  expect(fit.result.model.error).toBeLessThan(fit.result.straightLine.error / 10);
  expect(progress).toEqual(progress.map((_, index) => index + 1));
  expect(progress.length).toBeLessThanOrEqual(20);
});

test('calibration names a parameter that the model lacks', async () => {
  await expect(calibrate(orca, [], { parameters: ['horizon'] })).rejects.toThrow(/no parameter "horizon".*timeHorizon/);
});

test('the progressive difference is the miss after 0.4 s, from the real place each time', async () => {
  // 1 m/s and then 2 m/s, against the mean of 1.5: each step is 0.5 m/s × 0.4 s out, and none adds to the next.
  const tracks = [trackOf((t) => [t + Math.max(0, t - 5.2), 0], 10.4)];
  const keepsGoing = defineModel({
    name: 'keepsGoing',
    decide: ({ velocity }, chosen) => void Object.assign(chosen, velocity),
  });
  const result = await replay(tracks, { model: keepsGoing, progressive: true, help: false });
  expect(result.straightLine.error).toBeCloseTo(0.2, 6);
  // Keeping the velocity is wrong in one step of the 24, by 1 m/s × 0.4 s.
  expect(result.model.error).toBeCloseTo(0.4 / 24, 3);
  await expect(replay(tracks, { progressive: 'yes' })).rejects.toThrow('progressive is "yes"');
});
