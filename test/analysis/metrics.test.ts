import { measureTracks } from 'bitecs-crowd/analysis';
import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../src/math/random.js';
import { range, straight, trackOf } from './tracks.js';

describe('one walker', () => {
  test('on a straight line', () => {
    const metrics = measureTracks([straight([0, 0], [0.75, 1], 8)]);
    expect(metrics.time).toBeCloseTo(8);
    expect(metrics.pathLength).toBeCloseTo(10);
    expect(metrics.speed).toBeCloseTo(1.25);
    expect(metrics.speedHistogram[12]).toBeCloseTo(1);
    expect(metrics.smoothness + metrics.totalAcceleration + metrics.degreesTurned).toBeCloseTo(0);
    expect([metrics.passingDistance, metrics.laneOrder, metrics.stripeAngle]).toEqual([
      undefined,
      undefined,
      undefined,
    ]);
  });

  test('on an arc of radius 4', () => {
    const metrics = measureTracks([trackOf((t) => [4 * Math.cos(t / 2), 4 * Math.sin(t / 2)], 10)]);
    const radians = 99 * 0.05;
    expect(metrics.degreesTurned).toBeCloseTo((radians * 180) / Math.PI, 3);
    expect(metrics.smoothness).toBeCloseTo(radians / 4, 2);
    expect(metrics.totalAcceleration).toBeCloseTo(2 * radians, 1);
  });

  test('a turn made while standing counts, and trembling does not', () => {
    const place = (t) => (t <= 2 ? [t, 0] : t < 4 ? [2, 0.002 * Math.sin(40 * t)] : [2, t - 4]);
    const metrics = measureTracks([trackOf(place, 6)]);
    expect(metrics.degreesTurned).toBeCloseTo(90);
    expect(metrics.speedHistogram[0]).toBeCloseTo(1 / 3);
    expect(metrics.speedHistogram[10]).toBeCloseTo(2 / 3);
  });

  test('the rate of the samples does not matter', () => {
    const corner = { id: 'a', time: [0, 3, 5], x: [0, 3, 3], z: [0, 0, 4] };
    const metrics = measureTracks([corner]);
    expect(metrics.pathLength).toBeCloseTo(7);
    expect(metrics.degreesTurned).toBeCloseTo(90);
    expect(metrics.totalAcceleration).toBeCloseTo(Math.sqrt(5));
  });
});

describe('pairs', () => {
  const passing = (gap, more = {}) => [
    straight([-5.05, 0], [1, 0], 10, more),
    straight([5.05, gap], [-1, 0], 10, more),
  ];

  test('the passing distance is found between samples, and only between groups', () => {
    expect(measureTracks(passing(0.7)).passingDistance).toBeCloseTo(0.7, 6);
    expect(measureTracks(passing(0.7, { group: 1 })).passingDistance).toBeUndefined();
  });

  test('collisions are overlapping pairs a sample', () => {
    expect(measureTracks(passing(0.4)).collisionsPerStep).toBe(0);
    expect(measureTracks(passing(0)).collisionsPerStep).toBeCloseTo(4 / 101);
    expect(measureTracks(passing(0, { radius: 2 })).collisionsPerStep).toBeCloseTo(40 / 101);
  });

  test('an obstacle is collided with, but not measured', () => {
    const metrics = measureTracks([straight([0, 0], [1, 0], 1), straight([0, 0], [0, 0], 1, { obstacle: true })]);
    expect(metrics.speed).toBeCloseTo(1);
    expect(metrics.collisionsPerStep).toBeCloseTo(4 / 11);
  });

  test('walkers who are there at different times never meet', () => {
    const metrics = measureTracks([trackOf(() => [0, 0], 1), trackOf(() => [0, 0], 3, {}, 1e6)]);
    expect(metrics.collisionsPerStep).toBe(0);
    expect(metrics.time).toBeCloseTo(2);
  });
});

describe('patterns', () => {
  const scatter = (count, seed) => {
    const random = seededRandom(seed);
    return range(count).map(() => [14 * random(), 14 * random(), random()]);
  };

  test('lane order is 1 for lanes and 0 for a mixture', () => {
    const lanes = range(80).map((k) => straight([k >> 2, k % 4], [k % 2 ? 1 : -1, 0], 2));
    expect(measureTracks(lanes).laneOrder).toBe(1);
    const mixed = scatter(400, 1).map(([x, z, coin]) => straight([x, z], [coin < 0.5 ? 1 : -1, 0], 2));
    expect(Math.abs(measureTracks(mixed).laneOrder)).toBeLessThan(0.08);
  });

  const crossingFlows = (groupAt, mirror = 1) =>
    scatter(250, 2).map(([x, z, coin]) => {
      const group = groupAt(x, z, coin);
      return straight([x, mirror * z], group ? [0, mirror] : [1, 0], 0.2, { group });
    });

  test.each([1, -1])('stripes across the bisector are at 45°, and along it at 135° (mirror %i)', (mirror) => {
    const across = measureTracks(crossingFlows((x, z) => Math.floor((x + z) / 2) % 2, mirror));
    expect(across.stripeAngle).toBe(45);
    expect(across.stripeContrast).toBeGreaterThan(0.5);
    expect(measureTracks(crossingFlows((x, z) => Math.floor((20 + x - z) / 2) % 2, mirror)).stripeAngle).toBe(135);
  });

  test('a mixture has faint stripes', () => {
    expect(measureTracks(crossingFlows((_x, _z, coin) => Math.round(coin))).stripeContrast).toBeLessThan(0.25);
  });
});

test('bad tracks are named', () => {
  const good = { id: 'a', time: [0, 1], x: [0, 1], z: [0, 0] };
  expect(() => measureTracks([good, { ...good, x: [0] }])).toThrow('tracks[1] is no track');
  expect(() => measureTracks([{ ...good, z: [0, NaN] }])).toThrow('tracks[0].z[1] is NaN');
  expect(() => measureTracks([{ ...good, time: [1, 1] }])).toThrow('times must increase');
});
