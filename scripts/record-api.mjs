// Writes the public API of every entry to docs/api-record.txt, from the declarations in dist/types, without comments.
// `npm run api` refreshes it, and a test fails when it is out of date, so that any change shows in a diff.
import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';

export const RECORD = 'docs/api-record.txt';

const DECLARATION = /^(?:export )?(?:declare )?(?:abstract )?(?:function|const|class|interface|type|enum) (\w+)/;
const LIST = /^(import|export) (?:type )?\{([^}]*)\}(?: from '(.+)')?/;

/** Turns an `export *` into the list that it stands for. */
function spellOut(file, statement) {
  const from = /^export \* from '(.+)'/.exec(statement)?.[1];
  if (!from) return statement;
  const { exported } = readModule(join(dirname(file), from.replace(/\.js$/, '.d.ts')));
  return `export { ${exported.join(', ')} } from '${from}'`;
}

/** What a file declares, and where each name that it imports or exports again comes from. */
function readModule(file) {
  const text = readFileSync(file, 'utf8').replace(/^ *\/\*\*[\s\S]*?\*\/\n/gm, '');
  const module = { declared: new Map(), sources: new Map(), exported: [] };
  // The compiler starts each statement, and nothing else that begins with a letter, in the first column.
  for (const statement of text.split(/\n(?=[a-z])/)) {
    const [, kind, names = '', from] = LIST.exec(spellOut(file, statement)) ?? [];
    for (const item of names.split(',').filter((name) => name.trim())) {
      const [name, alias = name] = item
        .trim()
        .replace(/^type /, '')
        .split(' as ');
      if (from) module.sources.set(alias, { name, from });
      if (kind === 'export') module.exported.push(alias);
    }
    const name = DECLARATION.exec(statement)?.[1];
    if (!name) continue;
    const declaration = statement.trim().replace(/^(export )?(declare )?/, '');
    module.declared.set(name, [...(module.declared.get(name) ?? []), declaration]);
    if (statement.startsWith('export')) module.exported.push(name);
  }
  return module;
}

/** A name's declaration and its file, unless it is a peer's or the language's. */
function resolve(file, name) {
  const { declared, sources } = readModule(file);
  if (declared.has(name)) return { file, name, text: declared.get(name).join('\n') };
  const source = sources.get(name);
  return source?.from.startsWith('.')
    ? resolve(join(dirname(file), source.from.replace(/\.js$/, '.d.ts')), source.name)
    : undefined;
}

const byText = (a, b) => (a < b ? -1 : 1);
const keyOf = ({ file, name }) => `${name} ${file}`;
const section = (title, texts) => `## ${title}\n\n${texts.join('\n')}\n`;

/** Every export, with its `entry` and the name that it is `exportedAs`, and then the declarations that those mention. */
export function publicDeclarations() {
  const { name, exports } = JSON.parse(readFileSync('package.json', 'utf8'));
  const found = new Map();
  for (const [path, { types }] of Object.entries(exports).filter(([, entry]) => entry.types)) {
    for (const exportedAs of readModule(join(types)).exported.toSorted(byText)) {
      const declaration = resolve(join(types), exportedAs);
      found.set(keyOf(declaration), { ...declaration, entry: name + path.slice(1), exportedAs });
    }
  }
  for (const { file, text } of found.values()) {
    const mentioned = [...text.matchAll(/\b[A-Z]\w*|(?<=typeof )\w+/g)].map(([word]) => resolve(file, word));
    for (const other of mentioned) if (other && !found.has(keyOf(other))) found.set(keyOf(other), other);
  }
  return [...found.values()];
}

export function describeApi() {
  const declarations = publicDeclarations();
  const textsOf = (wanted) =>
    declarations
      .filter(({ entry }) => entry === wanted)
      .map(({ name, exportedAs = name, text }) => (exportedAs === name ? text : `${exportedAs} = ${text}`));
  const entries = new Set(declarations.flatMap(({ entry }) => entry ?? []));
  const sections = [...entries].map((entry) => section(entry, textsOf(entry)));
  sections.push(section('Not exported, but part of the above', textsOf(undefined).toSorted(byText)));
  return `# The public API. Written by \`npm run api\`.\n\n${sections.join('\n')}`;
}

if (import.meta.url === pathToFileURL(process.argv[1] ?? '').href) writeFileSync(RECORD, describeApi());
