import { cli } from '../../e2e/apps/support/app';
import { ask } from '../../e2e/support/http';
import { startNext } from '../../e2e/support/process';
import { writeFiles } from '../../e2e/support/site';
import { ARTICLE_TITLE } from '../article';
import { median, table, takeTurns, withEachStart, type Load, type Schedule } from '../measure';
import { QUICK } from '../quick';
import { buildBare, JSX } from './bare-app';
import { buildInstalled } from './contenders';

export const MARKDOWN_COST_TITLE = "Markdown's rate, as a share of its HTML's";

const PAGES = { Prerendered: JSX.fixed, ISR: JSX.revalidated, 'Dynamic, with unchanged content': JSX.steady };

/** As in Payload's website template. It covers every page, so none can skip Next's router. */
const CONFIG = `export default { redirects: async () => [{
  source: '/:path((?!old-browser.html$).*)', destination: '/old-browser.html', permanent: false,
  has: [{ type: 'header', key: 'user-agent', value: '.*Trident.*' }],
}] };`;

const MIDDLEWARE = `export default function proxy({ cookies }) {
  if (cookies.has('banned')) return new Response(null, { status: 403 });
}
export const config = { matcher: '/((?!_next/static|_next/image).*)' };`;

const APPS = QUICK
  ? { 'No middleware': {} }
  : { 'No middleware': {}, 'Middleware on every page': { 'proxy.js': MIDDLEWARE } };

async function loadsOf(url: string): Promise<Load[]> {
  const loads = [];
  for (const path of Object.values(PAGES)) {
    for (const accept of ['text/html', 'text/markdown']) {
      const headers = { accept, 'accept-encoding': 'gzip, br' };
      const answer = await ask(url, path, headers);
      if (!answer.headers['content-type']?.startsWith(accept) || !answer.text.includes(ARTICLE_TITLE))
        throw new Error(`${path} is not served as ${accept}: ${answer.status}`);
      loads.push({ url: url + path, headers, slow: path === JSX.steady });
    }
  }
  return loads;
}

export async function markdownCost(schedule: Schedule): Promise<string> {
  const columns: string[][] = [];
  for (const [at, files] of Object.values(APPS).entries()) {
    const wire = (to: string): Promise<string> => {
      writeFiles(to, { 'next.config.mjs': CONFIG, ...files });
      return cli(to, 'init', '--yes');
    };
    const dir = await (QUICK ? buildInstalled() : buildBare(`bench-cost-${at}`, wire));
    const start = () => startNext(dir, { args: ['-H', 'localhost'] });
    const starts = await withEachStart([start], schedule, async ([server]) =>
      takeTurns(await loadsOf(server!.url), schedule),
    );
    const rates = (load: number): number[] => starts.flatMap((samples) => samples[load]!.map(({ rps }) => rps));
    columns.push(
      Object.keys(PAGES).map((_, page) => {
        const [html, markdown] = [rates(2 * page), rates(2 * page + 1)];
        return `${median(markdown.map((rate, turn) => rate / html[turn]!)).toFixed(2)} of ${Math.round(median(html))}/s`;
      }),
    );
  }
  const rows = Object.keys(PAGES).map((name, page) => [name, ...columns.map((cells) => cells[page]!)]);
  return table([MARKDOWN_COST_TITLE, ...Object.keys(APPS)], rows);
}
