import { ARTICLE_PATH } from '../article';
import { JSX } from './bare-app';
import type { Contender } from './contenders';

export interface Row {
  name: string;
  server: Contender;
  path: string;
  accept: string;
}

export const OURS = 'next-negotiate';

const [MARKDOWN, HTML] = ['text/markdown', 'text/html'];

function row(name: string, server: Contender, path: string = ARTICLE_PATH, accept: string = MARKDOWN): Row {
  return { name, server, path, accept };
}

const STATIC = [
  row("Next's recipe, bare app", 'recipe', JSX.fixed),
  row(`${OURS}, starter`, 'starter'),
  row(`${OURS}, after init`, 'installed'),
  row("node:http, the starter's bytes", 'starterLimit'),
  row("node:http, the app's bytes", 'installedLimit'),
  row(`${OURS}, no fast path`, 'noFastPath'),
  row(`${OURS}, nginx export`, 'exported'),
];

/** What is measured, by title. A table's first row is its baseline. */
export const TABLES: Record<string, Row[]> = {
  Markdown: [...STATIC, row('Fumadocs', 'fumadocs', JSX.fixed)],
  HTML: STATIC.map((each) => ({ ...each, accept: HTML })),
  'Markdown, with a callback': [row('No callback', 'starter'), row('An onResponse that does nothing', 'reporting')],
  'Markdown, no hook': [
    row("Next's recipe in the starter", 'starterRecipe', `/en${ARTICLE_PATH}`),
    row(`${OURS}, the route handler`, 'handled'),
  ],
  'A prerendered JSX page': [row("A source's markdown", 'installed'), row('Its markdown', 'installed', JSX.fixed)],
  'A dynamic page, never the same': [
    row('accept-md', 'acceptMd', JSX.fresh),
    row('markdown-for-agents', 'forAgents', JSX.fresh),
    row(OURS, 'installed', JSX.fresh),
    row('The HTML alone, bare app', 'recipe', JSX.fresh, HTML),
  ],
};
