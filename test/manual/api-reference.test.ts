// Reads the declarations that `npm run build` or `npm run api` last wrote.
import { readFileSync } from 'node:fs';
import * as main from 'bitecs-crowd';
import { expect, test } from 'vitest';
import { apiPages } from '../../scripts/docs/api-reference.mjs';
import { findUnexplained, readDeclarations } from '../../scripts/docs/declarations.mjs';
import { open } from '../crowd/level.js';

const declarations = readDeclarations();
const pages = apiPages(declarations);

test('every export, member and option has a comment that says more than its default', () => {
  expect(findUnexplained(declarations)).toEqual([]);
});

test('one that loses its comment is noticed', () => {
  const damaged = structuredClone(declarations);
  const named = (list, wanted) => list.find(({ name }) => name === wanted);
  named(damaged, 'createCrowd').text = '';
  named(named(damaged, 'Crowd').members, 'follow').text = 'Follows at a `distance`.';
  named(named(damaged, 'HrvoOptions').members, 'maxNeighbours').text = '';
  expect(findUnexplained(damaged)).toEqual(
    expect.arrayContaining(['createCrowd', 'Crowd.follow.surround', 'HrvoOptions.maxNeighbours']),
  );
});

test.each([...pages.keys()])('%s is up to date; if not, run `npm run api`', (page) => {
  expect(readFileSync(page, 'utf8')).toBe(pages.get(page));
});

test('the reference has every value of the main entry, and every member of a real crowd', async () => {
  const { crowd } = await open();
  const text = [...pages.values()].join('\n');
  const isMethod = (name) => typeof crowd[name] === 'function';
  const entries = [
    ...Object.keys(main).map((name) => `\n## ${name}\n`),
    ...Object.keys(crowd).map((name) => (isMethod(name) ? `\n### Crowd.${name}\n` : `\n- **\`${name}\`**`)),
  ];
  crowd.dispose();
  expect(entries.filter((entry) => !text.includes(entry))).toEqual([]);
});
