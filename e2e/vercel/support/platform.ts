import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { ask, type Answer } from '../../support/http';
import { freePort, serve, type Running } from '../../support/process';
import { HOST, VERCEL_ENV, type Output } from './builder';

const require = createRequire(import.meta.url);

export type Middleware = (href: string, headers?: Record<string, string>) => Promise<Response>;

/** Loads the builder's Edge function into the sandbox that Next ships for that runtime. */
export function loadMiddleware({ dir, entry, environment }: Output): Middleware {
  const { EdgeRuntime } = require('next/dist/compiled/edge-runtime');
  const globals = { require, process: { env: { ...environment, ...VERCEL_ENV } } };
  const runtime = new EdgeRuntime({ extend: (context: object) => Object.assign(context, globals) });
  const code = readFileSync(path.join(dir, entry), 'utf8');
  runtime.evaluate('globalThis.AsyncLocalStorage = require("node:async_hooks").AsyncLocalStorage');
  runtime.evaluate(code.replace(/^\s*export default /m, 'globalThis.middleware = '));
  const { middleware, Request } = runtime.context;
  return (href, headers) =>
    middleware(new Request(URL.canParse(href) ? href : `https://${HOST}${href}`, { headers }), { waitUntil() {} });
}

/** Serves a Node function from its own folder, which has no node_modules above it. */
export async function startFunction({ dir, entry }: Output, env = {}): Promise<Running> {
  const port = await freePort();
  const code = `require('node:http').createServer(require('./${entry}')).listen(${port}, '127.0.0.1')`;
  return serve(process.execPath, ['-e', code], port, { cwd: dir, env: { ...VERCEL_ENV, ...env } });
}

/** A static file as the CDN sends it, before the middleware's headers are added. */
export function sendStatic(file: string, sent: Record<string, string>) {
  const raw = readFileSync(file);
  const headers = { etag: `"${createHash('md5').update(raw).digest('hex')}"` };
  return sent['if-none-match'] === headers.etag
    ? { status: 304, headers, raw: Buffer.alloc(0) }
    : { status: 200, headers, raw };
}

export function rewriteOf(response: Response): string | undefined {
  const rewrite = response.headers.get('x-middleware-rewrite');
  return rewrite ? new URL(rewrite).pathname : undefined;
}

/** The request's headers as the middleware passes them on, if it has changed them. */
export function requestHeadersOf({ headers }: Response): Record<string, string> | undefined {
  const names = headers.get('x-middleware-override-headers')?.split(',');
  return names && Object.fromEntries(names.map((name) => [name, headers.get(`x-middleware-request-${name}`)!]));
}

/** Sends a function the request that the middleware's response asks for. */
export function forward(decided: Response, to: Running, href = rewriteOf(decided)!): Promise<Answer> {
  return ask(to.url, href, requestHeadersOf(decided));
}

export async function askHandler(
  middleware: Middleware,
  handler: Running,
  href: string,
  headers = {},
): Promise<Answer> {
  return forward(await middleware(href, headers), handler);
}
