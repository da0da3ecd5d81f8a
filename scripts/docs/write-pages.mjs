// Writes what the manual takes from the code: the API reference, and the snippets that the pages quote.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { apiPages } from './api-reference.mjs';
import { listPages, withSnippets } from './markdown.mjs';

mkdirSync('docs/api', { recursive: true });
for (const [page, text] of apiPages()) writeFileSync(page, text);
for (const page of listPages()) writeFileSync(page, withSnippets(readFileSync(page, 'utf8')));
