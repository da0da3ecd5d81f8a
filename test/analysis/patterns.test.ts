import { distanceHistogram, findClusters } from 'bitecs-crowd/analysis';
import { expect, test } from 'vitest';
import { straight } from './tracks.js';

const eastward = (id, x, z, more = {}) => straight([x, z], [1, 0], 6, { id, ...more });
const idsOf = (clusters) =>
  clusters.map(({ members }) =>
    members
      .map(({ id }) => id)
      .toSorted()
      .join(''),
  );

test('a cluster is a chain of followers, each of whom comes within 0.7 m of its leader’s place within a second', () => {
  // At 1 m/s that reaches 1.7 m ahead: a, b and c are 1.6 m apart, d is 1.8 m on, and e and f are 0.6 m and 0.8 m aside.
  const file = [eastward('c', 3.2, 0), eastward('a', 0, 0), eastward('d', 5, 0), eastward('b', 1.6, 0)];
  const clusters = findClusters([eastward('e', 6, 0.6), eastward('f', 6, -0.8), ...file], 2);
  expect(idsOf(clusters)).toEqual(['abc', 'de']);
  expect(clusters[0].angle).toBeCloseTo(0, 6);
  // atan(0.6 / 1)
  expect(clusters[1].angle).toBeCloseTo(30.964, 3);
});

test('a stripe has the angle of the line through it, whichever way its members walk', () => {
  const stripe = (rise) => [0, 1, 2].map((k) => eastward(String(k), 0.5 * k, rise * k));
  expect(findClusters(stripe(0.5), 1)[0].angle).toBeCloseTo(45, 6);
  expect(findClusters(stripe(-0.5), 1)[0].angle).toBeCloseTo(135, 6);
  expect(findClusters([eastward('a', 0, 0), eastward('b', 0, 0.6)], 1)[0].angle).toBeCloseTo(90, 6);
});

test('nobody follows one who crosses, an obstacle, or one who is not there', () => {
  const walker = eastward('a', 0, 0);
  expect(findClusters([walker, straight([1, 0], [0, 1], 6)], 0)).toEqual([]);
  expect(findClusters([walker, eastward('b', 1, 0, { obstacle: true })], 0)).toEqual([]);
  expect(findClusters([walker, straight([1, 0], [1, 0], 1)], 1.2)).toEqual([]);
  expect(() => findClusters([walker], undefined)).toThrow('time is undefined');
});

test('the histogram has each pair of strangers once, at the least gap between their bodies', () => {
  const oncoming = (z, more = {}) => straight([30.05, z], [-9, 0], 6, { group: 1, ...more });
  // Less two radii of 0.2 m the gaps are 0.1 and 1.1; an overlap; 0.3 to the wide one; and 4.1, which is out of range.
  const others = [oncoming(0.5), oncoming(-1.5), oncoming(0.1), oncoming(1.5, { radius: 1 }), oncoming(4.5)];
  const expected = Object.assign(Array(20).fill(0), { 0: 0.5, 1: 0.25, 5: 0.25 });
  expect(distanceHistogram([eastward('a', 0, 0, { group: 0 }), ...others])).toEqual(expected);
  expect(distanceHistogram(others)).toEqual(Array(20).fill(0));
});
