import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cacheKey } from './cache-key.js';
import { headersFor } from './headers.js';
import { noticeFor, notFound } from './notice.js';
import { readPreferences } from './request.js';
import { acceptMembers, codingMembers, languageMembers, SEEDED, TAGS } from './testing/headers.js';
import { decideAt, makeSite } from './testing/site.js';

const keyOf = (headers, locales = ['en', 'de']) => cacheKey(headers, { locales }).key;

test('browsers that write the same preferences differently share a key', () => {
  const chrome = {
    accept: 'text/html,application/xhtml+xml,application/xml;q=0.9,image/avif,*/*;q=0.8',
    'accept-language': 'de-DE,de;q=0.9,en;q=0.8',
    'accept-encoding': 'gzip, deflate, br, zstd',
  };
  expect(keyOf(chrome)).toBe('text/html|de|br');
  expect(
    keyOf(new Headers({ accept: 'text/html', 'accept-language': 'fr, de-AT;q=0.5', 'accept-encoding': 'br' })),
  ).toBe(keyOf(chrome));
  expect(keyOf({})).toBe('*/*|en|identity');
});

test('a second choice counts only where a page could tell', () => {
  const locales = ['en', 'de', 'fr'];
  expect(keyOf({ 'accept-language': 'de, en' }, locales)).toBe(keyOf({ 'accept-language': 'de' }, locales));
  expect(keyOf({ 'accept-language': 'de, fr' }, locales)).not.toBe(keyOf({ 'accept-language': 'de' }, locales));
});

test('the order of the other languages is not the caller’s to get right', () => {
  const headers = { 'accept-language': 'fr, de' };
  expect(keyOf(headers, ['en', 'fr', 'de'])).toBe(keyOf(headers, ['en', 'de', 'fr']));
});

test('with no locales it says what to pass', () => {
  expect(() => cacheKey({}, { locales: [] })).toThrow("{ locales: ['en'] }");
});

function responseTo(site, pathname, headers) {
  const decision = decideAt(site, pathname, readPreferences(headers));
  const answer = decision.outcome === 'foreign' ? notFound(site, decision.error) : noticeFor(site, decision, '');
  return [
    decision.outcome,
    headersFor(site, decision),
    answer ?? [decision.format, decision.locale, decision.codings[0]],
  ];
}

test("on any page, the key's own headers get the same response, and so equal keys do", () => {
  const request = fc.record({
    accept: acceptMembers.map(String),
    'accept-language': languageMembers.map(String),
    'accept-encoding': codingMembers.map(String),
  });
  const languages = fc
    .shuffledSubarray(TAGS, { minLength: 1 })
    .chain((all) => fc.tuple(fc.constant(all), fc.subarray(all, { minLength: 1 })));
  const pathname = fc.constantFrom('/a', '/a.md', '/a.html', '/a.variants', '/de/a', '/strict/a', '/nope', '/llms.txt');
  fc.assert(
    fc.property(request, languages, pathname, (headers, [locales, translations], path) => {
      const page = Object.fromEntries(translations.map((tag) => [tag, 0]));
      const site = makeSite({
        defaultLocale: locales[0],
        locales: Object.fromEntries(locales.map((tag) => [tag, tag])),
        pages: { '/a': page, '/strict/a': page },
      });
      const canonical = cacheKey(headers, { locales });
      expect(canonical.key).toBe(Object.values(canonical.headers).join('|'));
      expect(responseTo(site, path, canonical.headers)).toEqual(responseTo(site, path, headers));
    }),
    SEEDED,
  );
});
