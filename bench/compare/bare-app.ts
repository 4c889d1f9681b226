import { fromHtml } from 'hast-util-from-html';
import { remark } from 'remark';
import remarkGfm from 'remark-gfm';
import remarkHtml from 'remark-html';
import { installed, linkModules } from '../../e2e/apps/support/install';
import { once } from '../../e2e/support/once';
import { run } from '../../e2e/support/process';
import { writeFiles } from '../../e2e/support/site';
import { article, ARTICLE_TITLE } from '../article';

/** The article as a JSX page: prerendered, revalidated, rendered for each request with only a nonce changing, and never the same. */
export const JSX = { fixed: '/jsx/fixed', revalidated: '/jsx/revalidated', steady: '/jsx/steady', fresh: '/jsx/fresh' };

const LAYOUT = `export default function Layout({ children }) {
  return <html lang="en"><body><nav><a href="/">Home</a></nav><main>{children}</main><footer>The end</footer></body></html>;
}`;

const ARTICLE = `import { createElement } from 'react';
import tree from './tree.json';
const render = (node) =>
  node.type === 'text' ? node.value : createElement(node.tagName, node.properties, ...node.children.map(render));
export const Article = ({ children }) =>
  createElement('article', null, <h1>${ARTICLE_TITLE}</h1>, children, ...tree.children.map(render));`;

function page(children: string): string {
  return `import { Article } from '../../../article';
${children ? "export const dynamic = 'force-dynamic';" : ''}
export const metadata = { title: '${ARTICLE_TITLE}' };
export default function Page() { return <Article>${children}</Article>; }`;
}

function files(): Record<string, string> {
  const html = remark()
    .use(remarkGfm)
    .use(remarkHtml)
    .processSync(article().replace(/^---[^]*?---/, ''));
  // React wants no white space between a table's parts.
  const tree = fromHtml(String(html).replace(/(<\/?t(?:able|head|body|r|h|d)>)\n/g, '$1'), { fragment: true });
  return {
    'tree.json': JSON.stringify(tree, (key, value) => (key === 'position' ? undefined : value)),
    'article.jsx': ARTICLE,
    'app/layout.jsx': LAYOUT,
    [`app${JSX.fixed}/page.jsx`]: page(''),
    [`app${JSX.revalidated}/page.jsx`]: `${page('')}\nexport const revalidate = 60;`,
    [`app${JSX.steady}/page.jsx`]: page("<script nonce={crypto.randomUUID()}>{'0'}</script>"),
    [`app${JSX.fresh}/page.jsx`]: page('<p>{crypto.randomUUID()}</p>'),
  };
}

/** Builds an app that has nothing but the article, and whatever `wire` adds. */
export function buildBare(name: string, wire: (dir: string) => Promise<unknown>): Promise<string> {
  return once(name, async (dir) => {
    console.error(`Building ${name}`);
    await linkModules(await installed('next16'), dir);
    writeFiles(dir, files());
    await run('npm', ['pkg', 'set', 'scripts.build=next build'], { cwd: dir });
    await wire(dir);
    await run('npm', ['run', 'build'], { cwd: dir });
  });
}
