// The public declarations in dist/types, with their members and doc comments.
import { readFileSync } from 'node:fs';
import { parseSync } from 'vite';
import { publicDeclarations } from '../record-api.mjs';

const KINDS = {
  TSDeclareFunction: 'function',
  TSInterfaceDeclaration: 'interface',
  TSTypeAliasDeclaration: 'type',
  VariableDeclaration: 'constant',
};

function parseFile(file) {
  const source = readFileSync(file, 'utf8');
  const { program, comments } = parseSync(file, source);

  /** A node's source on one line, without comments. */
  const textOf = ({ start, end }) =>
    source
      .slice(start, end)
      .replace(/\/\*\*[\s\S]*?\*\//g, '')
      .replace(/\s+/g, ' ')
      .replace(/; \}/g, ' }')
      .replace(/^declare |;$/g, '');

  /** The doc comment before a node: its `text`, and what follows `@default` as `usual`. */
  function commentOf(node) {
    const comment = comments.find(({ end }) => end <= node.start && source.slice(end, node.start).trim() === '');
    const [text, usual] = (comment?.value ?? '')
      .replace(/^\s*\* ?/gm, '')
      .replace(/\s+/g, ' ')
      .split('@default');
    return { text: text.trim(), usual: usual?.trim() };
  }
  return { program, textOf, commentOf };
}

/** The members of the object types that are written out somewhere inside a node. */
function membersInside(node, parsed) {
  if (node?.type === 'TSTypeLiteral') return node.members.map((member) => readMember(member, parsed));
  return node && typeof node === 'object' ? Object.values(node).flatMap((child) => membersInside(child, parsed)) : [];
}

function readMember(node, parsed) {
  const isMethod = node.type === 'TSMethodSignature';
  return {
    name: node.key.name,
    isMethod,
    isOptional: node.optional,
    signature: parsed.textOf(isMethod ? node : node.typeAnnotation.typeAnnotation),
    inner: membersInside(node, parsed),
    ...parsed.commentOf(node),
  };
}

function readDeclaration({ file, name, entry }) {
  const parsed = parseFile(file);
  const nodeOf = (statement) => statement.declaration ?? statement;
  const statement = parsed.program.body.find(
    (each) => (nodeOf(each).declarations?.[0] ?? nodeOf(each)).id?.name === name,
  );
  const node = nodeOf(statement);
  const kind = KINDS[node.type];
  if (!kind) throw new Error(`${name} is a ${node.type}, which the API reference cannot show yet.`);
  const isInterface = kind === 'interface';
  return {
    name,
    kind,
    entry,
    file: file.replaceAll('\\', '/'),
    signature: parsed.textOf(node),
    bases: isInterface ? node.extends.map(parsed.textOf) : [],
    members: isInterface ? node.body.body.map((member) => readMember(member, parsed)) : [],
    inner: isInterface ? [] : membersInside(node, parsed),
    ...parsed.commentOf(statement),
  };
}

/** An interface that only lends its members to others is folded into those, since nobody can import it. */
export function readDeclarations() {
  const all = publicDeclarations().map(readDeclaration);
  const hidden = new Map(
    all
      .filter(({ name, entry }) => !entry && all.some(({ bases }) => bases.includes(name)))
      .map((declaration) => [declaration.name, declaration]),
  );
  function fold(declaration) {
    const lenders = declaration.bases.filter((base) => hidden.has(base)).map((base) => fold(hidden.get(base)));
    const isOwn = ({ name }) => declaration.members.some((member) => member.name === name);
    return {
      ...declaration,
      bases: [...declaration.bases.filter((base) => !hidden.has(base)), ...lenders.flatMap(({ bases }) => bases)],
      members: [...declaration.members, ...lenders.flatMap(({ members }) => members.filter((each) => !isOwn(each)))],
    };
  }
  const declarations = all.filter(({ name }) => !hidden.has(name)).map(fold);
  // An options object needs no comment to say whose it is.
  for (const declaration of declarations.filter(({ text }) => !text)) {
    const owner = declarations.find(
      ({ kind, signature }) => kind === 'function' && new RegExp(`options\\??: ${declaration.name}\\b`).test(signature),
    );
    if (owner) declaration.text = `The options of \`${owner.name}\`.`;
  }
  return declarations;
}

/** The names of what no comment explains. An option inside a signature may be explained by the comment on that. */
export function findUnexplained(declarations) {
  const within = (owner, path) =>
    owner.inner
      .filter(({ isOptional, text, name }) => isOptional && !text && !owner.text.includes(`\`${name}\``))
      .map(({ name }) => `${path}.${name}`);
  const check = (item, path) => [...(item.text ? [] : [path]), ...within(item, path)];
  return declarations.flatMap((declaration) => [
    ...check(declaration, declaration.name),
    ...declaration.members.flatMap((member) => check(member, `${declaration.name}.${member.name}`)),
  ]);
}
