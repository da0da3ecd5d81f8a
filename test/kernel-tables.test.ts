// The compiler lets any file write any field, so the rule that each table has one writer is checked here.
import { expect, test } from 'vitest';
import { kernelSources, sharedClasses } from '../scripts/compile-kernel.mjs';

const sources = kernelSources();
const tables = sources.flatMap(([, source]) => sharedClasses(source)).filter(({ table }) => table);

/** The kernel names a row after its table, as `route.need` or `agent.route.need`. */
const writesTo = ({ name, fields }) =>
  new RegExp(`\\b${name.toLowerCase()}\\.(${fields.join('|')})\\s*([-+*/|&^]?=(?!=)|\\+\\+|--)`);
const filesWith = (pattern) => sources.filter(([, source]) => pattern.test(source)).map(([path]) => path);

test.each(tables)('only $owner/ writes to $name', (table) => {
  const folders = filesWith(writesTo(table)).map((path) => path.split('/')[0]);
  // Settings are copied in whole.
  expect([...new Set(folders)]).toEqual(table.name === 'Settings' ? [] : [table.owner]);
});

test('every table is copied with its agent', () => {
  const [, agent] = sources.find(([path]) => path === 'state/agent.ts');
  const copied = [...agent.matchAll(/copy\w+\(to\.(\w+), from\.\1\)/g)].map(([, name]) => name);
  expect(new Set(copied)).toEqual(new Set(tables.map(({ name }) => name.toLowerCase())));
});

test('one file changes modes, steering keeps nothing in module variables, and only decide.ts tells models apart', () => {
  expect(filesWith(/\.mode\s*=(?!=)/)).toEqual(['steering/modes.ts']);
  expect(filesWith(/^(export )?let /m).filter((path) => /^(steering|traffic)\//.test(path))).toEqual([]);
  expect(filesWith(/KIND_(?!SCRIPT)/)).toEqual(['avoidance/decide.ts']);
});
