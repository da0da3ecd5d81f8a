// Writes measured parts into the manual.
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { save } from './command.mjs';

const inDocs = (name) => fileURLToPath(new URL(`../../docs/${name}`, import.meta.url));

export const saveImage = (name, svg) => save(inDocs(`images/${name}.svg`), svg);

/** Replaces what stands between `<!-- measured: name -->` and `<!-- end -->`. */
export function fillIn(page, name, text) {
  const pattern = new RegExp(`(<!-- measured: ${name} -->)[^]*?(<!-- end -->)`);
  const before = readFileSync(inDocs(page), 'utf8');
  if (!pattern.test(before)) throw new Error(`docs/${page} has no <!-- measured: ${name} -->; put the marks back.`);
  writeFileSync(
    inDocs(page),
    before.replace(pattern, (_, start, end) => `${start}\n\n${text}\n\n${end}`),
  );
  console.log(`${text}\n`);
}
