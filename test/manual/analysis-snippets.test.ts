// The snippets of docs/analysis.md and docs/real-people.md.
import { orca } from 'bitecs-crowd';
import { createScene, replay, runScene } from 'bitecs-crowd/analysis';
import { expect, test } from 'vitest';
import { svg } from '../../docs/snippets/compare-scene.js';
import { fitAndTest } from '../../docs/snippets/fit-and-test.js';
import { onFrame } from '../../docs/snippets/live-scene.js';
import { addPeople } from '../../docs/snippets/pedestrians.js';
import { at, grid, stage } from '../behaviour/stage.js';

test('compare-scene.ts plots its run', () => {
  expect(svg).toMatch(/>HRVO<[\s\S]*<path d="M[^"]{500,}" fill="none"/);
});

test('live-scene.ts measures as the frames go by', () => {
  const lengths = Array.from({ length: 8 }, () => onFrame(0.25).pathLength);
  expect(lengths[7]).toBeGreaterThan(lengths[3] + 0.3);
});

test('fit-and-test.ts comes nearer than the defaults to tracks that other parameters made', async () => {
  const { tracks } = await runScene(createScene('circle-4'), { model: orca({ timeHorizon: 1 }) });
  const [fitted, usual] = [await fitAndTest(tracks, tracks), await replay(tracks, { model: orca() })];
  expect(fitted.model.error).toBeLessThan(usual.model.error);
});

test('pedestrians.ts adds people who differ, and who get there', async () => {
  const { crowd, play, heard } = await stage({ size: [8, 8] });
  const people = addPeople(crowd, grid(-4, 0, 2, 2), at(4, 0));
  play(20);
  expect(new Set(people.map((one) => crowd.components.Locomotion.speed[one])).size).toBe(4);
  expect(new Set(heard('arrived'))).toEqual(new Set(people));
});
