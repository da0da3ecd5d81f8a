// What the manual's scripts, its site and its tests agree on about Markdown.
import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';

/** Every page, by its path from the root of the package. */
export const listPages = () => [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync('docs', { recursive: true })
    .map((name) => `docs/${name.replaceAll('\\', '/')}`)
    .filter((path) => path.endsWith('.md') && !path.includes('/.'))
    .toSorted((a, b) => (a < b ? -1 : 1)),
];

/** A heading's anchor as GitHub makes it, so that one link serves there and on the site. */
export const anchorOf = (heading) =>
  heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, '')
    .replaceAll(' ', '-');

const QUOTATION = /(<!-- snippet: (\S+) -->\n+```\w+\n)[\s\S]*?^```$/gm;

/** A snippet's name is its path from docs/snippets. */
export const fileOfSnippet = (name) => posix.join('docs/snippets', name);

export const snippetsIn = (text) => [...text.matchAll(QUOTATION)].map(([, , name]) => fileOfSnippet(name));

/** The page with each block that is marked as a snippet holding its file as that is now. */
export const withSnippets = (text) =>
  text.replace(QUOTATION, (_, opening, name) => `${opening}${readFileSync(fileOfSnippet(name), 'utf8')}\`\`\``);
