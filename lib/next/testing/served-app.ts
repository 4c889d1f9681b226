import { once } from 'node:events';
import http from 'node:http';
import { onTestFinished, vi } from 'vitest';
import { makeApp } from '../../build/testing/app.js';
import { ROUTE_INFO_HEADER } from '../../routing/plan.js';
import { fileReply } from '../server/app/files.js';
import { missingReply } from '../server/app/missing.js';
import { appUrlOf } from './app-url.js';

export const PROSE = 'Words that make this page worth reading. '.repeat(12);

export function page(title, { lang = 'en', head = '', h1 = title, body = `<p>${PROSE}</p>`, route = undefined } = {}) {
  const html = `<html lang="${lang}"><head><title>${title}</title>${head}</head><body><main><h1>${h1}</h1>${body}</main></body></html>`;
  return { html, route };
}

export const redirect = (location) => ({ status: 307, headers: { location } });
export const urlset = (paths) => ({
  html: `<urlset>${paths.map((path) => `<url><loc>https://example.com${path}</loc></url>`).join('')}</urlset>`,
});

/** An app with no sources that gives `answers`, by path. `guard` stands before them. */
export async function app(
  answers,
  {
    prerendered = Object.keys(answers),
    config = {},
    files = {},
    guard = (_path, _host) => undefined,
    routing = {},
  } = {},
) {
  const routes = Object.fromEntries(prerendered.map((path) => [path, {}]));
  const built = { 'app/[[...all]]/page.js': '', '.next/prerender-manifest.json': JSON.stringify({ routes }), ...files };
  const store = await makeApp(built, { contentDir: false, ...config }).build({ routing });
  const asked = [];
  const server = http.createServer((request, response) => {
    const [path, { host }] = [decodeURI(appUrlOf(request)), request.headers];
    asked.push(path);
    const { status = 200, headers, html, route = path, hangs } = guard(path, host) ?? answers[path] ?? { status: 404 };
    if (hangs) return;
    const info = status === 200 && { [ROUTE_INFO_HEADER]: encodeURIComponent(JSON.stringify({ route })) };
    response.writeHead(status, { 'content-type': 'text/html', ...info, ...headers }).end(html);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  vi.stubEnv('NEGOTIATE_APP_URL', `http://127.0.0.1:${server.address().port}`);
  vi.spyOn(console, 'warn').mockImplementation(() => {});
  onTestFinished(() => {
    vi.unstubAllEnvs();
    vi.useRealTimers();
    server.close().closeAllConnections();
  });
  const requester = { headers: {}, conditions: {}, token: 'token' };
  const get = async (path, headers = {}) => {
    const plan = { headers: { 'cache-control': 'public, max-age=300' }, codings: ['identity'], error: 'markdown' };
    const reply = await fileReply(store, plan, path, { ...requester, headers });
    return { ...reply, text: String(reply.body).replaceAll('https://example.com', '') };
  };
  const links = async (path) => (await get(path)).text.match(/^(#+ .*|> .*|- \[.*)/gm);
  const call = (headers = {}) => ({ store, requester: { ...requester, headers }, cookies: [], event: {} });
  const missing = async (path, headers = {}) =>
    String((await missingReply(store, call(headers).requester, path, 'markdown')).body);
  return { store, asked, get, links, missing, call };
}
