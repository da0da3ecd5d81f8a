// The API reference as Markdown pages, from the declarations and their comments.
import { readDeclarations } from './declarations.mjs';
import { anchorOf } from './markdown.mjs';

/** A declaration goes on the first page whose pattern its file matches. */
const PAGES = [
  { name: 'babylon', title: 'Babylon', files: /\/systems\/babylon\//, guide: '[Characters](../characters.md)' },
  { name: 'analysis', title: 'Analysis', files: /\/analysis\//, guide: '[Analysis](../analysis.md)' },
  {
    name: 'models',
    title: 'Models',
    files: /avoidance|pedestrian/,
    guide: '[Choosing a model](../choosing-a-model.md)',
  },
  { name: 'navmesh', title: 'Navmesh', files: /\/navmesh\//, guide: '[The navmesh](../navmesh.md)' },
  { name: 'components', title: 'Components', files: /\/components\//, guide: '[Working with bitECS](../ecs.md)' },
  { name: 'crowd', title: 'Crowd', files: /./, guide: '[Agents and orders](../agents.md)' },
];
const INDEX_ORDER = ['crowd', 'components', 'navmesh', 'babylon', 'models', 'analysis'];
const NOTICE = '<!-- Written by `npm run api` from the declarations. Change their comments, not this file. -->';

const pageOf = ({ file }) => PAGES.find(({ files }) => files.test(file));
const code = (text) => `\`${text}\``;
const block = (text) => `\`\`\`ts\n${text}\n\`\`\``;
const paragraphs = (...parts) => parts.flat().filter(Boolean).join('\n\n');
const sentences = (...parts) => parts.filter(Boolean).join(' ');
const wordsOf = (text) => new Set(text.match(/\w+/g));
const firstSentence = (text) => /^.*?[^.]\.(?= [A-Z`]|$)/.exec(text)?.[0] ?? text;

/** Defaults are written for an editor's tooltip: a value, or a few words. */
function defaultOf({ usual }) {
  if (usual === undefined) return '';
  const isValue = /^(-?[\d./]+|0x\w+|true|false|null|'[^']*'|\{.*\}|[\w.]+\(\)|Math\.\w+)$/.test(usual);
  return `Default: ${isValue ? code(usual) : usual.replace(/\.$/, '')}.`;
}

/** Writes the declarations of one page. */
class PageWriter {
  constructor(page, declarations) {
    this.page = page;
    this.declarations = declarations;
  }

  link(declaration) {
    const page = pageOf(declaration);
    return `[${code(declaration.name)}](${page === this.page ? '' : `${page.name}.md`}#${anchorOf(declaration.name)})`;
  }

  typesIn(signature) {
    const words = [...wordsOf(signature)].filter((word) => /^[A-Z]/.test(word));
    // The analysis has a Scene, and so has Babylon.
    const known = this.declarations.filter((type) => pageOf(type).name !== 'analysis' || pageOf(type) === this.page);
    return words.flatMap((word) => known.filter(({ name }) => name === word));
  }

  seeAlso(signature, own) {
    const types = this.typesIn(signature).filter(({ name }) => name !== own);
    return types.length > 0 ? `See ${types.map((type) => this.link(type)).join(', ')}.` : '';
  }

  property(member, indent = '') {
    const { name, isOptional, signature, text } = member;
    const named = this.declarations.find((declaration) => declaration.name === signature);
    const type = named ? this.link(named) : code(signature);
    const meaning = sentences(text, defaultOf(member), !named && this.seeAlso(signature));
    const line = `${indent}- **${code(name + (isOptional ? '?' : ''))}**: ${type}<br>${meaning}`;
    return [line, ...this.properties(member.inner, `${indent}  `)].join('\n');
  }

  properties(members, indent) {
    return members.filter(({ text }) => text).map((member) => this.property(member, indent));
  }

  /** A function, a method or a type's name. */
  entry(heading, { name, signature, text, inner }) {
    return paragraphs(
      heading,
      block(signature),
      text,
      this.properties(inner).join('\n'),
      this.seeAlso(signature, name),
    );
  }

  declaration(declaration) {
    const { name, kind, entry, text, bases, members } = declaration;
    const heading = `## ${name}`;
    const note = !entry && 'This name is not exported.';
    if (kind !== 'interface') return paragraphs(this.entry(heading, declaration), note);
    const inherited = bases.map((base) => {
      const named = this.declarations.find((other) => other.name === base);
      return named ? `It extends ${this.link(named)}.` : sentences(`It extends ${code(base)}.`, this.seeAlso(base));
    });
    const methods = members.filter(({ isMethod }) => isMethod);
    return paragraphs(
      heading,
      sentences(text, ...inherited, note),
      this.properties(members.filter(({ isMethod }) => !isMethod)).join('\n'),
      methods.map((method) => this.entry(`### ${name}.${method.name}`, method)),
    );
  }

  /** Each function comes before the types that it takes and returns, and those before the types that they mention. */
  ordered() {
    const own = this.declarations.filter((declaration) => pageOf(declaration) === this.page);
    const ordered = new Set();
    for (const first of [...own.filter(({ kind }) => kind === 'function'), ...own]) {
      const reached = new Set([first]);
      for (const { signature, members } of reached) {
        const mentioned = this.typesIn([signature, ...members.map((member) => member.signature)].join(' '));
        for (const type of mentioned) if (own.includes(type)) reached.add(type);
      }
      for (const declaration of reached) ordered.add(declaration);
    }
    return [...ordered];
  }

  write() {
    const ordered = this.ordered();
    const { entry } = ordered.find((declaration) => declaration.entry);
    const introduction = `Import these from ${code(entry)}. A \`?\` marks what may be left out. For a guide, read ${this.page.guide}.`;
    const sections = ordered.map((declaration) => this.declaration(declaration));
    return `${paragraphs(`# ${this.page.title} API`, NOTICE, introduction, sections)}\n`;
  }
}

function indexSection({ name, title }, declarations) {
  const link = (label, anchor = label) => `[${code(label)}](api/${name}.md#${anchorOf(anchor)})`;
  const exported = declarations.filter(({ entry }) => entry);
  const isValue = ({ kind }) => kind === 'function' || kind === 'constant';
  const rows = exported.filter(isValue).map((value) => `| ${link(value.name)} | ${firstSentence(value.text)} |`);
  const methodLists = exported.flatMap((type) => {
    const links = type.members.filter(({ isMethod }) => isMethod).map((each) => link(each.name, type.name + each.name));
    return links.length > 2 ? [`Methods of ${link(type.name)}: ${links.join(', ')}.`] : [];
  });
  const types = exported.filter((declaration) => !isValue(declaration)).map((type) => link(type.name));
  return paragraphs(
    `## ${title}`,
    `From ${code(exported[0].entry)}; all on [one page](api/${name}.md).`,
    ['| Export | What it is for |', '|---|---|', ...rows].join('\n'),
    methodLists,
    `Types: ${types.join(', ')}.`,
  );
}

/** The text of each page, by its path. */
export function apiPages(declarations = readDeclarations()) {
  const writers = INDEX_ORDER.map((wanted) => PAGES.find(({ name }) => name === wanted)).map(
    (page) => new PageWriter(page, declarations),
  );
  const index = paragraphs(
    '# API reference',
    NOTICE,
    'Lengths are in world units, which the defaults take to be metres, and times are in seconds. A point is anything with `x`, `y` and `z`, such as a Babylon `Vector3`, and y is up.',
    writers.map((writer) => indexSection(writer.page, writer.ordered())),
  );
  return new Map([
    ['docs/api.md', `${index}\n`],
    ...writers.map((writer) => [`docs/api/${writer.page.name}.md`, writer.write()]),
  ]);
}
