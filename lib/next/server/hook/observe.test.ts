import { once } from 'node:events';
import http from 'node:http';
import { trace } from '@opentelemetry/api';
import { InMemorySpanExporter, NodeTracerProvider, SimpleSpanProcessor } from '@opentelemetry/sdk-trace-node';
import { expect, onTestFinished, test, vi } from 'vitest';
import { AppMap } from '../../../routing/app-map.js';
import { setCallback } from '../../../routing/report.js';
import { NO_ROUTES } from '../../../routing/route-table.js';
import { request } from '../../../system/client.js';
import { ResponseObserver } from './observe.js';

const SITE = {
  origin: 'https://example.com',
  basePath: '',
  defaultLocale: 'en',
  locales: { en: 'en' },
  pages: { '/a': { en: 0 } },
  indexes: ['/llms.txt'],
};
const ROUTES = { ...NO_ROUTES, pages: ['/own'], handlers: ['/api/x'] };
const FIELDS = ['Content-Type', 'text/markdown; charset=utf-8', 'content-language', 'de', 'x-markdown-tokens', '2'];

const exporter = new InMemorySpanExporter();
const provider = new NodeTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] });
provider.register();

const VARIANT = { format: 'markdown', language: 'de', coding: 'identity', tokens: 2 };
const SEND = Symbol('the observer sends the response');

/** Sends each request, and gives the events that they led to. */
async function eventsOf(respond, ...requests) {
  const events = [];
  setCallback((event) => void events.push(event));
  exporter.reset();
  const observer = new ResponseObserver(new AppMap(SITE, ROUTES));
  const closed = [];
  const server = http.createServer((_request, response) => {
    closed.push(once(response, 'close'));
    if (respond === SEND)
      return observer.send(response, { fields: FIELDS, variant: VARIANT, body: Buffer.from('größe') });
    observer.observe(response);
    respond(response);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  for (const [href, headers] of requests)
    await request(`http://127.0.0.1:${server.address().port}${href}`, { headers }).catch(() => {});
  await Promise.all(closed);
  return events;
}

// Node keeps the headers that `writeHead` is given once another has been set, as Next's router always has.
const replay = (response) => response.setHeader('vary', 'Accept').writeHead(200, FIELDS).end('größe');

test("an answer outside any span is reported, and gets a root span in the reader's trace", async () => {
  const traceparent = `00-${'1'.repeat(32)}-${'2'.repeat(16)}-01`;
  expect(await eventsOf(replay, ['/a.md?b', { traceparent }])).toMatchObject([
    { kind: 'page', url: 'https://example.com/a.md?b', format: 'markdown', language: 'de', tokens: 2, bytes: 7 },
  ]);
  expect(exporter.getFinishedSpans()).toMatchObject([
    {
      name: 'GET /a.md',
      parentSpanContext: { traceId: '1'.repeat(32), spanId: '2'.repeat(16) },
      attributes: { 'http.status_code': 200, 'negotiate.format': 'markdown', 'negotiate.coding': 'identity' },
    },
  ]);
});

test.each([1, 0])('a page that the observer sends is reported as one that it watches (%i tracers)', async (tracers) => {
  if (!tracers) {
    trace.disable();
    onTestFinished(() => void trace.setGlobalTracerProvider(provider));
  }
  const asked = ['/a.md', { host: 'site.test', cookie: 'a=b' }];
  const [watched] = await eventsOf(replay, asked);
  expect(watched).toMatchObject({ status: 200, bytes: 7 });
  expect(await eventsOf(SEND, asked)).toEqual([{ ...watched, durationMs: expect.any(Number) }]);
  expect(exporter.getFinishedSpans()).toHaveLength(tracers);
});

test('an answer within a span names the variant there, and adds no span', async () => {
  const respond = (response) =>
    trace.getTracer('app').startActiveSpan('render', (span) => {
      response.setHeader('content-type', 'text/html');
      trace.getTracer('app').startActiveSpan('stream', (inner) => {
        inner.end();
        response.write('<p>');
      });
      response.end(Buffer.from('ab'));
      span.end();
    });
  expect(await eventsOf(respond, ['/own'])).toMatchObject([{ format: 'html', bytes: 5 }]);
  expect(exporter.getFinishedSpans()).toMatchObject([
    { name: 'stream' },
    { name: 'render', attributes: { 'negotiate.format': 'html' } },
  ]);
});

test('a span that ends before the answer is sent still names the format', async () => {
  const respond = (response) =>
    trace.getTracer('app').startActiveSpan('render', (span) => {
      response.setHeader('Content-Type', 'text/html');
      span.end();
      response.end();
    });
  await eventsOf(respond, ['/own']);
  expect(exporter.getFinishedSpans().map(({ attributes }) => attributes)).toEqual([{ 'negotiate.format': 'html' }]);
});

test('handlers, files and navigations are left out', async () => {
  const others = [['/api/x'], ['/logo.png'], ['/_next/static/a.js'], ['/_content/1/a.png'], ['/a', { rsc: '1' }]];
  const events = await eventsOf(replay, ...others, ['/a'], ['/llms.txt']);
  expect(events.map(({ kind }) => kind)).toEqual(['page', 'index']);
});

test('a request that gets no answer is reported with no status', async () => {
  expect(await eventsOf((response) => response.destroy(), ['/own.md'])).toMatchObject([
    { status: undefined, bytes: 0 },
  ]);
});

test('an error in the callback is logged', async () => {
  const logged = vi.spyOn(console, 'error').mockImplementation(() => {});
  onTestFinished(() => logged.mockRestore());
  const respond = (response) => {
    setCallback(() => JSON.parse('{'));
    replay(response);
  };
  await eventsOf(respond, ['/a']);
  expect(logged).toHaveBeenCalledExactlyOnceWith('next-negotiate: onResponse failed.', expect.any(SyntaxError));
});
