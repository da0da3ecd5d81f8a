import { readFileSync } from 'node:fs';
import { hrvo, orca, powerLaw, predictive, rvo, socialForce, velocitySpace } from 'bitecs-crowd';
import { expect, test } from 'vitest';

const sections = readFileSync('docs/model-reference.md', 'utf8').split(/^#+ /m);
const models = [orca(), hrvo(), velocitySpace(), predictive(), rvo(), socialForce(), powerLaw()];

test.each(models)(
  'the reference gives the unit, default and range of every parameter of $name',
  ({ name, parameterInfo }) => {
    const text = sections.filter((section) => section.startsWith('Common') || section.startsWith(`\`${name}\``)).join();
    for (const [parameter, { unit, default: usual, min, max }] of Object.entries(parameterInfo)) {
      expect(text).toContain(`| \`${parameter}\` | ${unit && `${unit} `}| ${usual} | ${min} to ${max}`);
    }
  },
);
