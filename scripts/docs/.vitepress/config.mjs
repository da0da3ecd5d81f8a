// The site is the package's Markdown as it is, with the README as its first page.
import { readFileSync } from 'node:fs';
import { renderMermaidSVG } from 'beautiful-mermaid';
import { defineConfig } from 'vitepress';
import { anchorOf, listPages } from '../markdown.mjs';

const { name, description } = JSON.parse(readFileSync('package.json', 'utf8'));
const linkTo = (page) => `/${page.replace(/\.md$/, '')}`;
const titleOf = (page) => /^# (.+)/.exec(readFileSync(page, 'utf8'))[1];

/** A group for each of the README's tables of pages. A page's folder holds its sub-pages. */
function sidebar() {
  const [, manual] = readFileSync('README.md', 'utf8').split('## The manual');
  return [...manual.matchAll(/^\| ([^|]+) \| \|\n.+\n((?:\|.+\n)+)/gm)].map(([, text, rows]) => ({
    text,
    items: [...rows.matchAll(/^\| \[(.+?)\]\((.+?)\)/gm)].map(([, label, page]) => {
      const below = listPages().filter((other) => other.startsWith(page.replace(/\.md$/, '/')));
      const items = below.map((other) => ({ text: titleOf(other), link: linkTo(other) }));
      return { text: label, link: linkTo(page), ...(items.length > 0 && { items, collapsed: true }) };
    }),
  }));
}

/** Draws diagrams now, so that the site needs no script for them. */
function drawDiagrams(markdown) {
  const { fence } = markdown.renderer.rules;
  markdown.renderer.rules.fence = (tokens, index, ...rest) => {
    if (tokens[index].info !== 'mermaid') return fence(tokens, index, ...rest);
    const svg = renderMermaidSVG(tokens[index].content, {
      bg: '#ffffff',
      fg: '#27272a',
      muted: '#3f3f46',
      font: 'Arial',
    });
    // Its style sheet would fetch a font from another host.
    const data = Buffer.from(svg.replace(/@import url\([^)]*\);/g, '')).toString('base64');
    return `<p><img alt="A diagram" src="data:image/svg+xml;base64,${data}"></p>`;
  };
}

/** Where the Markdown shows the demo's picture, the site can lead to the demo itself. */
function linkDemo(markdown) {
  const { image } = markdown.renderer.rules;
  markdown.renderer.rules.image = (tokens, index, options, page, self) => {
    const html = image(tokens, index, options, page, self);
    if (!tokens[index].attrGet('src').endsWith('demo.jpg')) return html;
    const root = '../'.repeat(page.relativePath.split('/').length - 1);
    return `<a class="demo" href="./${root}demo/" target="_self">${html}<span>Open the live demo</span></a>`;
  };
}

export default defineConfig({
  title: name,
  description,
  srcDir: '../..',
  srcExclude: ['!(README|CONTRIBUTING).md', '!(docs)/**/*.md'],
  rewrites: { 'README.md': 'index.md' },
  outDir: '../../out/site',
  cacheDir: '../../node_modules/.cache/vitepress',
  head: [
    ['link', { rel: 'icon', href: /href="(data:image[^"]+)"/.exec(readFileSync('demo/index.html', 'utf8'))[1] }],
    // A theme's import of this would be dropped, since the package says that it has no side effects.
    ['style', {}, readFileSync('scripts/docs/.vitepress/style.css', 'utf8')],
  ],
  markdown: { anchor: { slugify: anchorOf }, config: (markdown) => markdown.use(drawDiagrams).use(linkDemo) },
  // The root's own settings are for building the package.
  vite: { configFile: false },
  themeConfig: {
    nav: [
      { text: 'Tutorial', link: '/docs/tutorial' },
      { text: 'Recipes', link: '/docs/recipes' },
      { text: 'API', link: '/docs/api' },
      { text: 'Demo', link: '/demo/', target: '_self' },
    ],
    sidebar: sidebar(),
    outline: [2, 3],
    search: { provider: 'local' },
  },
});
