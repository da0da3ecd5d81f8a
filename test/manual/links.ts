import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { anchorOf } from '../../scripts/docs/markdown.mjs';

const proseOf = (file: string): string => readFileSync(file, 'utf8').replace(/^```[\s\S]*?^```/gm, '');
const anchorsOf = (file: string): string[] =>
  [...proseOf(file).matchAll(/^#+ (.+)/gm)].map(([, heading]) => anchorOf(heading));

/** The links of a page that lead to no file below `root`, or to no heading in it. */
export function deadLinks(root: string, page: string): string[] {
  const links = [...proseOf(join(root, page)).matchAll(/\]\((?!https?:)([^)]+)\)/g)].map(([, link]) => link);
  return links.filter((link) => {
    const [path, anchor] = link.split('#');
    const file = join(root, path ? join(dirname(page), path) : page);
    return !existsSync(file) || (anchor !== undefined && !anchorsOf(file).includes(anchor));
  });
}
