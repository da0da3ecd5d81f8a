import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { listPages, snippetsIn, withSnippets } from '../../scripts/docs/markdown.mjs';
import { deadLinks } from './links.js';

const read = (path) => readFileSync(path, 'utf8');
const filesIn = (folder) => readdirSync(folder).map((name) => `${folder}/${name}`);
const pages = listPages();
const written = pages.filter((page) => !page.startsWith('docs/api/'));

test.each(written)('%s quotes real files as they are; if one has changed, run `npm run api`', (page) => {
  const text = read(page);
  expect(text.match(/(?<!<!-- snippet: \S+ -->\n+)```(ts|js)\n.*/g), 'code that is not a file').toBeNull();
  expect(text).toBe(withSnippets(text));
});

test.each(pages)('the links of %s lead to files and headings', (page) => {
  expect(deadLinks('.', page)).toEqual([]);
});

test('the README lists every page', () => {
  expect(written.slice(1).filter((page) => !read('README.md').includes(`](${page}) |`))).toEqual([]);
});

test('every example and every picture is on a page', () => {
  const quoted = written.flatMap((page) => snippetsIn(read(page)));
  const examples = ['docs/snippets', 'docs/recipes', 'docs/tutorial'].flatMap(filesIn);
  expect(examples.filter((file) => !quoted.includes(file))).toEqual([]);
  const text = written.map(read).join();
  expect(readdirSync('docs/images').filter((name) => !text.includes(`images/${name})`))).toEqual([]);
});

test('every script and path that the pages name exists', () => {
  const text = written.map(read).join('\n');
  const { scripts } = JSON.parse(read('package.json'));
  const commands = [...text.matchAll(/npm run ([\w:-]+)/g)].map(([, name]) => name);
  expect(commands.filter((name) => !(name in scripts))).toEqual([]);
  const paths = text.match(/(?<=[` ])(src|systems|components|scripts|bench|test|docs)\/[\w./-]*[\w/]/g);
  expect(paths.filter((path) => !existsSync(path))).toEqual([]);
});
