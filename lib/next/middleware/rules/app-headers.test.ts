import { NextRequest } from 'next/server.js';
import { expect, test } from 'vitest';
import { compileAppHeaders } from './app-headers.js';

function headersAt(href, rules, own = {}) {
  const headers = new Headers(own);
  compileAppHeaders(rules)(new NextRequest(`https://host.test${href}`, { nextConfig: { basePath: '/docs' } }), headers);
  return Object.fromEntries(headers);
}

const rule = (source, key, value, more = {}) => ({ source, headers: [{ key, value }], ...more });

test('a rule applies below the base path, unless it opts out', () => {
  expect(headersAt('/docs/a', [rule('/a', 'Vary', 'X-A'), rule('/b', 'Vary', 'X-B')])).toEqual({ vary: 'X-A' });
  expect(headersAt('/docs/a', [rule('/a', 'Vary', 'X-A', { basePath: false })])).toEqual({});
  expect(headersAt('/docs/a', [rule('/docs/a', 'Vary', 'X-A', { basePath: false })])).toEqual({ vary: 'X-A' });
});

test('its conditions must hold', () => {
  const rules = [rule('/a', 'Vary', 'X-A', { has: [{ type: 'query', key: 'x' }] })];
  expect([headersAt('/docs/a', rules), headersAt('/docs/a?x=1', rules)]).toEqual([{}, { vary: 'X-A' }]);
});

test('its parameters are filled in', () => {
  const rules = [rule('/:path*', 'Link', '<https://edit.test:8080/:path*>; rel="edit"')];
  expect(headersAt('/docs/a/b', rules).link).toBe('<https://edit.test:8080/a/b>; rel="edit"');
});

test("a header with one value is the middleware's, or else the last rule's", () => {
  const rules = [rule('/a', 'Content-Language', 'en'), rule('/a', 'content-language', 'de')];
  expect(headersAt('/docs/a', rules)).toEqual({ 'content-language': 'de' });
  expect(headersAt('/docs/a', rules, { 'content-language': 'fr' })).toEqual({ 'content-language': 'fr' });
});

test("Vary adds up. Of Cache-Control the last rule's stands, unless the app's middleware set one", () => {
  const rules = [
    rule('/a', 'Cache-Control', 'public'),
    rule('/a', 'Cache-Control', 'private'),
    rule('/a', 'Vary', 'B'),
  ];
  expect(headersAt('/docs/a', rules, { vary: 'A' })).toEqual({ 'cache-control': 'private', vary: 'A, B' });
  expect(headersAt('/docs/a', rules, { 'cache-control': 'no-store' })['cache-control']).toBe('no-store');
});
