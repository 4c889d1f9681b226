import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import manifest from 'next-negotiate/generated/manifest';
import { readAccept } from '../../http/accept.js';
import { readConditions } from '../../http/conditional.js';
import { setAll, type HeaderMap } from '../../http/headers.js';
import { isShareable, joinVary } from '../../http/merge.js';
import { notFound } from '../../http/notice.js';
import { decodePlan, isStored, MISS_HEADER, PATH_HEADER, PLAN_HEADER, tokensOf } from '../../routing/plan.js';
import { onVercel } from '../../routing/quirks.js';
import { noticeReply, type Reply } from './reply.js';
import { currentStore } from './store.js';
import { notFoundReply, storedReply } from './stored.js';

/** Vercel's cache ignores a plain `max-age`. It is emptied by each deployment, and only that changes the store. */
const VERCEL_CACHE = { 'vercel-cdn-cache-control': 'max-age=31536000' };

function keepNewNames(headers: HeaderMap, sent: string): void {
  const vary = joinVary(sent, headers.vary ?? '')
    .slice(sent.length)
    .replace(/^, /, '');
  if (vary) headers.vary = vary;
  else delete headers.vary;
}

/** Without the middleware's plan there is nothing here, whatever the URL: a guard cannot be walked around. */
async function replyTo(headers: Headers, method: string | undefined, socket?: Socket): Promise<Reply> {
  const tokens = tokensOf(manifest.secret);
  const plan = decodePlan(headers.get(PLAN_HEADER), tokens.plan);
  const conditions = readConditions((name) => headers.get(name), method);
  // Unlike iterating, `get` gives every `Set-Cookie` line.
  const fields = { ...Object.fromEntries(headers), 'set-cookie': headers.get('set-cookie') ?? undefined };
  const requester = { headers: fields, conditions, socket, token: tokens.hook };
  if (!plan || !isStored(plan.subject)) {
    const missed = headers.get(MISS_HEADER);
    return missed === 'markdown' || missed === 'problem'
      ? notFoundReply(currentStore(), manifest.site, requester, headers.get(PATH_HEADER) ?? '', missed)
      : noticeReply(notFound(manifest.site, readAccept(headers.get('accept')).error));
  }
  // Next removes Content-Encoding from a handler's response, so the platform does the compressing.
  const terms = { ...plan, codings: ['identity' as const], recoded: plan.codings[0] !== 'identity' };
  const reply = await storedReply(currentStore(plan.version), terms, plan.subject, requester);
  const cacheControl = reply.headers['cache-control'] ?? '';
  // A Node server would add these names to the middleware's, and send each twice.
  if (!onVercel()) keepNewNames(reply.headers, plan.headers.vary ?? '');
  else if (!reply.live && isShareable(cacheControl) && !cacheControl.includes('no-cache'))
    Object.assign(reply.headers, VERCEL_CACHE);
  return reply;
}

/** Export this from `app/api/negotiate/[...variant]/route.ts`. */
export async function GET(request: Request): Promise<Response> {
  const { status, headers: fields, cookies = [], body } = await replyTo(request.headers, request.method);
  const headers = new Headers(fields);
  for (const cookie of cookies) headers.append('set-cookie', cookie);
  if (!body || request.method === 'HEAD') return new Response(null, { status, headers });
  return new Response(('stream' in body ? Readable.toWeb(body.stream()) : body) as BodyInit, { status, headers });
}

/** Export this as the default from `pages/api/negotiate/[...variant].ts`, in an app with no `app/` folder. */
export async function apiHandler(request: IncomingMessage, response: ServerResponse): Promise<void> {
  const asked = new Headers();
  for (const [name, value] of Object.entries(request.headers)) if (value !== undefined) asked.set(name, String(value));
  const { status, headers, cookies, body } = await replyTo(asked, request.method, request.socket);
  response.statusCode = status;
  const { vary, ...rest } = headers;
  setAll(response, rest);
  if (vary) response.appendHeader('vary', vary);
  if (cookies) response.appendHeader('set-cookie', cookies);
  if (!body || !('stream' in body)) response.end(body);
  else if (request.method === 'HEAD') response.end();
  // A player that seeks hangs up on the rest, which is no error.
  else await pipeline(body.stream(), response).catch(() => response.destroy());
}
