import { readFileSync } from 'node:fs';
import { TYPES } from '../../support/contract';
import { ask } from '../../support/http';
import type { Running } from '../../support/process';
import { middlewareOf, type Deployment } from '../../vercel/support/builder';
import { loadMiddleware, requestHeadersOf, sendStatic, startFunction } from '../../vercel/support/platform';
import { startFront, type Fields, type Front, type Reply } from './front';

// A stand-in for Vercel's router that follows a deployment's own routes, for requests for whole pages. It has no cache.

interface Condition {
  type?: string;
  key?: string;
  value?: string;
}

interface Route {
  src?: string;
  dest?: string;
  handle?: string;
  headers?: Fields;
  has?: Condition[];
  missing?: Condition[];
  middlewarePath?: string;
}

function holds({ type, key = 'host', value }: Condition, headers: Fields): boolean {
  const sent = type === 'header' || type === 'host' ? headers[key.toLowerCase()] : undefined;
  return sent !== undefined && (value === undefined || new RegExp(`^(?:${value})$`).test(sent));
}

/** If the route takes the request: a function that fills its groups into a text. */
function match({ src, has = [], missing = [] }: Route, pathname: string, headers: Fields) {
  const found = new RegExp(`^(?:${src})$`, 'i').exec(pathname);
  if (!found || !has.every((each) => holds(each, headers)) || missing.some((each) => holds(each, headers))) return;
  return (text: string) => text.replace(/\$(\w+)/g, (_, name) => found.groups?.[name] ?? found[Number(name)] ?? '');
}

function phasesOf(routes: Route[]): Record<string, Route[]> {
  const phases: Record<string, Route[]> = {};
  let phase = 'first';
  for (const route of routes) {
    if (route.handle) phase = route.handle;
    else (phases[phase] ??= []).push(route);
  }
  return phases;
}

export interface Router extends Front {
  /** The names of the functions that have been invoked, in order. */
  invoked: string[];
}

export async function startRouter(deployment: Deployment): Promise<Router> {
  const { outputs } = deployment;
  const phases = phasesOf(deployment.routes);
  const middleware = loadMiddleware(middlewareOf(deployment));
  const functions = new Map<string, Promise<Running>>();
  const invoked: string[] = [];

  /** The output for a path, and the path that it is then asked for. */
  function find(pathname: string, headers: Fields, last = false): [name: string, pathname: string] | undefined {
    if (outputs[pathname.slice(1)]) return [pathname.slice(1), pathname];
    const destinations = (phase: string) =>
      phases[phase].flatMap(
        (route) => (route.dest && match(route, pathname, headers)?.(route.dest).split('?')[0]) || [],
      );
    const dynamic = destinations('rewrite').find((dest) => outputs[dest.slice(1)]);
    if (dynamic) return [dynamic.slice(1), pathname];
    const [fallback] = last ? [] : destinations('resource');
    return fallback ? find(fallback, headers, true) : undefined;
  }

  async function invoke(name: string, href: string, headers: Fields, method: string): Promise<Reply> {
    const output = outputs[name];
    if (output.file) return sendStatic(output.file, headers);
    if (output.html) {
      const sent = { 'cache-control': 'public, max-age=0, must-revalidate', 'content-type': TYPES.html };
      return { status: 200, headers: { ...sent, ...output.initialHeaders }, raw: readFileSync(output.html) };
    }
    invoked.push(name);
    if (!functions.has(output.dir))
      functions.set(output.dir, startFunction(output, { NEGOTIATE_APP_URL: front.functionUrl }));
    return ask((await functions.get(output.dir)!).url, href, { ...headers, 'x-matched-path': `/${name}` }, method);
  }

  const front = await startFront(async (href, sent, method) => {
    let [url, headers, ran] = [new URL(href, `https://${sent.host}`), sent, false];
    const added: Fields = {};
    for (const route of phases.first) {
      // Conditions are about the request as it came.
      const fill = match(route, url.pathname, sent);
      if (!fill || (route.middlewarePath && ran)) continue;
      for (const [name, value] of Object.entries(route.headers ?? {})) added[name.toLowerCase()] = fill(value);
      if (route.dest) url = new URL(fill(route.dest).split('?')[0] + url.search, url);
      if (!route.middlewarePath) continue;
      ran = true;
      const decided = await middleware(url.href, sent);
      for (const [name, value] of decided.headers) if (!name.startsWith('x-middleware-')) added[name] = value;
      const rewrite = decided.headers.get('x-middleware-rewrite');
      if (!rewrite && !decided.headers.has('x-middleware-next'))
        return { status: decided.status, headers: added, raw: Buffer.from(await decided.text()) };
      [url, headers] = [new URL(rewrite ?? url, url), requestHeadersOf(decided) ?? sent];
    }
    const [name, pathname] = find(url.pathname, headers) ?? [];
    if (!name)
      return { status: 404, headers: { ...added, 'content-type': 'text/html' }, raw: Buffer.from('Not found') };
    const reply = await invoke(name, pathname + url.search, headers, method);
    return { ...reply, headers: { ...added, ...reply.headers } };
  });

  async function stop(): Promise<void> {
    await front.stop();
    for (const running of functions.values()) await (await running).stop();
  }
  return { ...front, invoked, stop };
}
