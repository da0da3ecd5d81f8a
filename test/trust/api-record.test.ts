import { readFileSync } from 'node:fs';
import * as main from 'bitecs-crowd';
import { expect, test } from 'vitest';
import { describeApi, RECORD } from '../../scripts/record-api.mjs';

const recorded = readFileSync(RECORD, 'utf8');

test('the public API is as recorded; if the change is meant, run `npm run api`', () => {
  expect(describeApi()).toBe(recorded);
});

test('the record has every value that the main entry exports', () => {
  for (const name of Object.keys(main)) expect(recorded).toMatch(new RegExp(`^(function|const|class) ${name}\\b`, 'm'));
});
