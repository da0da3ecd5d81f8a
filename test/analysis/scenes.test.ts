import { createScene, plotTracks, SCENE_NAMES, sceneGeometry } from 'bitecs-crowd/analysis';
import { expect, test } from 'vitest';
import { forEachPair } from '../../analysis/metrics/body.js';
import { isNear } from '../../analysis/scenes/parts.js';
import { range, straight } from './tracks.js';

test.each([...SCENE_NAMES, 'circle-3', 'circle-500', 'fixed-circle-1000', 'random-1', 'forest-36', 'park-20'])(
  '%s has room for all',
  (name) => {
    for (const seed of [1, 2, 3]) {
      const { agents, movingObstacles, floor, boxes, leaveAtGoal } = createScene(name, { seed });
      const isFree = (point, radius) =>
        isNear(floor, point, -radius) && !boxes.some((box) => isNear(box, point, radius));
      const all = [...agents, ...movingObstacles];
      expect(all.filter(({ position, goal, radius }) => !isFree(position, radius) || !isFree(goal, radius))).toEqual(
        [],
      );

      const overlaps = [];
      const starts = all.filter((agent) => agent.startTime === undefined).map((agent) => agent.position);
      forEachPair(starts, 0.5, (a, b) => overlaps.push([a, b]));
      forEachPair(leaveAtGoal ? [] : agents.map((agent) => agent.goal), 0.5, (a, b) => overlaps.push([a, b]));
      expect(overlaps).toEqual([]);
    }
  },
);

test('the counts are those of the papers, or the one asked for', () => {
  const counts = {
    hallway: 100,
    'group-swap': 100,
    square: 40,
    'two-banks': 200,
    'one-against-two': 3,
    'fixed-circle-300': 300,
    random: 1000,
    forest: 2000,
    park: 1000,
    'forest-36': 36,
  };
  for (const [name, count] of Object.entries(counts)) expect(createScene(name).agents).toHaveLength(count);
});

test('one circle grows with its crowd, and the other gets denser', () => {
  const radius = (name) => -createScene(name).agents[0].goal.x;
  expect(radius('circle-400') / radius('circle-100')).toBe(4);
  expect(radius('fixed-circle-400')).toBe(radius('fixed-circle-100'));
  expect(() => createScene('fixed-circle-1001')).toThrow(/fixed-circle-1001 is 1001.*1000/);
});

test('a seed gives one scene, which is plain data', () => {
  const scene = createScene('hallway', { seed: 4 });
  expect(structuredClone(scene)).toEqual(createScene('hallway', { seed: 4 }));
  expect(scene).not.toEqual(createScene('hallway', { seed: 5 }));
});

test('a wrong name or count is refused', () => {
  expect(() => createScene('hall')).toThrow(/no scene "hall".*hallway/);
  expect(() => createScene('hallway-5')).toThrow('no scene');
  expect(() => createScene('circle-0')).toThrow('The count in circle-0 is 0');
});

test('the geometry faces up and out', () => {
  const box = { minX: -1, minZ: -1, maxX: 1, maxZ: 1 };
  const { positions, indices } = sceneGeometry({ floor: box, boxes: [box] });
  for (const face of range(indices.length / 3)) {
    const [a, b, c] = range(3).map((corner) => positions.subarray(3 * indices[3 * face + corner]));
    const edge = (end, axis) => end[axis % 3] - a[axis % 3];
    const normal = range(3).map((i) => edge(b, i + 1) * edge(c, i + 2) - edge(b, i + 2) * edge(c, i + 1));
    expect(normal[0] * a[0] + normal[1] * (a[1] + 1) + normal[2] * a[2]).toBeGreaterThan(0);
  }
});

test('a plot colours by speed, and keeps a title as text', () => {
  const strokes = (speed) =>
    plotTracks([{ title: '', tracks: [straight([0, 0], [speed, 0], 3)] }]).match(/stroke="#\w+"/g);
  expect(strokes(1.3)).toHaveLength(1);
  expect(strokes(1.3)).toEqual(strokes(1.4));
  expect(strokes(1.3)).not.toEqual(strokes(0.5));
  expect(plotTracks([{ title: '<script>', tracks: [] }])).not.toContain('<script');
});
