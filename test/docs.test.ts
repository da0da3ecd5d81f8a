import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import * as library from 'bitecs-crowd';
import { expect, test } from 'vitest';

const read = (path) => readFileSync(path, 'utf8');
const pages = [
  'README.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

test.each(pages)('%s quotes its snippets as they are, and its links lead somewhere', (page) => {
  const text = read(page);
  for (const [, name, code] of text.matchAll(/(?:<!-- snippet: (\S+) -->\n+)?```ts\n([\s\S]*?)```/g)) {
    expect(name, `a TypeScript block that is not a file of docs/snippets:\n${code}`).toBeDefined();
    expect(code).toBe(read(`docs/snippets/${name}`));
  }
  const links = [...text.matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(([, link]) => join(dirname(page), link));
  expect(links.filter((link) => !existsSync(link))).toEqual([]);
});

test('the README lists every page, and the reference every export', () => {
  expect(pages.slice(1).filter((page) => !read('README.md').includes(`(${page})`))).toEqual([]);
  expect(Object.keys(library).filter((name) => !read('docs/api.md').includes(`\`${name}`))).toEqual([]);
});
