// Serves the Netlify function in the working folder: node invoke-netlify-function.mjs PORT APP_FOLDER
import { readdirSync, readFileSync } from 'node:fs';
import http from 'node:http';
import { createRequire } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';

const [port, app] = process.argv.slice(2);
const fromApp = createRequire(path.join(app, 'package.json'));

/** Starts Netlify's local blob server, and uploads the prerendered pages as a deploy does. */
async function startBlobs() {
  const token = 'local';
  const server = new (fromApp('@netlify/blobs/server').BlobsServer)({ directory: path.resolve('blobs'), token });
  const edgeURL = `http://127.0.0.1:${(await server.start()).port}`;
  const context = {
    edgeURL,
    uncachedEdgeURL: edgeURL,
    token,
    siteID: 'site',
    deployID: 'abc',
    primaryRegion: 'us-east-2',
  };
  process.env.NETLIFY_BLOBS_CONTEXT = btoa(JSON.stringify(context));
  const store = fromApp('@netlify/blobs').getDeployStore();
  const dir = path.join(app, '.netlify/deploy/v1/blobs/deploy');
  for (const key of readdirSync(dir)) await store.set(key, readFileSync(path.join(dir, key), 'utf8'));
}

await startBlobs();
globalThis.Netlify = {};
const { default: handler } = await import(pathToFileURL(path.resolve('___netlify-server-handler.mjs')).href);

http
  .createServer(async (request, response) => {
    const { 'x-url': url, ...sent } = request.headers;
    const headers = { ...sent, host: new URL(url).host };
    const context = { account: {}, deploy: {}, site: {} };
    const answer = await handler(new Request(url, { method: request.method, headers }), context);
    response.writeHead(answer.status, [...answer.headers].flat()).end(Buffer.from(await answer.arrayBuffer()));
  })
  .listen(port, '127.0.0.1');
