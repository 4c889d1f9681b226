import { once } from 'node:events';
import http from 'node:http';
import type { AddressInfo } from 'node:net';
import { ask } from '../../support/http';
import type { Running } from '../../support/process';
import { HOST, middlewareOf, type Deployment } from './builder';
import { loadMiddleware, requestHeadersOf, sendStatic, startFunction } from './platform';

/** The output that takes a path. A page that was not prerendered, and may not be rendered later, is missing. */
function matchOf({ routes, outputs }: Deployment, pathname: string): string {
  if (outputs[pathname.slice(1)]) return pathname;
  const dynamic = routes.filter(({ dest }) => dest?.includes('[') && !/\.rsc|\.segment/.test(dest));
  const names = dynamic.flatMap(({ src, dest }) => (new RegExp(src!).test(pathname) ? dest!.split('?')[0] : []));
  return names.find((name) => outputs[name.slice(1)]?.type === 'Lambda' && !name.includes('[[')) ?? '/_not-found';
}

/** A stand-in for Vercel's router on loopback: the middleware, then the function. It has no cache. */
export async function startEdge(deployment: Deployment): Promise<Pick<Running, 'url' | 'stop'>> {
  const middleware = loadMiddleware(middlewareOf(deployment));
  const functions = new Map<string, Promise<Running>>();
  const server = http.createServer(async (request, response) => {
    const sent = { ...request.headers, host: HOST } as Record<string, string>;
    const decided = await middleware(request.url!, sent);
    const added = [...decided.headers].filter(([name]) => !name.startsWith('x-middleware-'));
    const rewrite = decided.headers.get('x-middleware-rewrite');
    if (!rewrite && !decided.headers.has('x-middleware-next'))
      return void response.writeHead(decided.status, Object.fromEntries(added)).end(await decided.text());

    const { pathname, search } = new URL(rewrite ?? request.url!, `https://${HOST}`);
    const matched = matchOf(deployment, pathname);
    const output = deployment.outputs[matched.slice(1)];
    if (output.file) {
      const { status, headers, raw } = sendStatic(output.file, sent);
      return void response.writeHead(status, { ...headers, ...Object.fromEntries(added) }).end(raw);
    }
    if (!functions.has(output.dir)) functions.set(output.dir, startFunction(output, { NEGOTIATE_APP_URL: url }));
    const headers = { ...(requestHeadersOf(decided) ?? sent), 'x-matched-path': matched };
    const answer = await ask((await functions.get(output.dir)!).url, pathname + search, headers);
    const status = matched === '/_not-found' ? 404 : answer.status;
    response.writeHead(status, { ...answer.headers, ...Object.fromEntries(added) }).end(answer.raw);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  async function stop(): Promise<void> {
    server.close().closeAllConnections();
    for (const running of functions.values()) await (await running).stop();
  }
  return { url, stop };
}
