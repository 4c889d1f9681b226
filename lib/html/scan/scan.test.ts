import { describe, expect, it } from 'vitest';
import { contentKey, interruptionOf, peekHead } from '../index.js';

const flight = (rows) => `<script>self.__next_f.push(${JSON.stringify([1, rows])})</script>`;

describe('the key of a content', () => {
  const page = (part) => `<html><head><title>T</title></head><body><p>Text</p>${part}</body></html>`;

  it.each([
    (n) => `<script nonce="${n}">run(${n})</script>`,
    (n) => `<style nonce="${n}">.a${n}{}</style><link rel="preload" href="/${n}.js">`,
    (n) => `<div nonce="${n}">Text</div>`,
    (n) => `<meta name="sentry-trace" content="${n}"><input type="hidden" value="${n}">`,
    (n) => flight(`0:"${n}"\n`),
  ])('is the same whatever is in %s', (part) => expect(contentKey(page(part(1)))).toBe(contentKey(page(part(2)))));

  it.each([
    (n) => `<p>${n}</p>`,
    (n) => `<a href="/${n}">A</a>`,
    (n) => `<p> nonce="${n}"</p>`,
    (n) => `<p title="<script>">${n}</p>`,
    (n) => `<!-- <script> --><p>${n}</p>`,
    (n) => `<textarea><script>${n}</script></textarea>`,
    (n) => `<meta name="description" content="${n}">`,
    (n) => `<link rel="canonical" href="/${n}">`,
    (n) => `<script type="application/ld+json">{"a":${n}}</script>`,
    (n) => `<script>$RC("B:${n}","S:0")</script>`,
  ])('differs with %s', (part) => expect(contentKey(page(part(1)))).not.toBe(contentKey(page(part(2)))));
});

describe('a refusal after the 200', () => {
  it.each([
    ['<meta id="__next-page-redirect" http-equiv="refresh" content="1;url=/in">', { status: 307, location: '/in' }],
    ['<meta id="__next-page-redirect" http-equiv="refresh" content="0;url=/in">', { status: 308, location: '/in' }],
    ['<template data-dgst="NEXT_HTTP_ERROR_FALLBACK;403"></template>', { status: 403 }],
    ['<script>$RX("B:0","NEXT_HTTP_ERROR_FALLBACK;404")</script>', { status: 404 }],
    [flight('0:"$L1"\n1:E{"digest":"NEXT_REDIRECT;push;/a;b;307;"}\n'), { status: 307, location: '/a;b' }],
  ])('is read from %s', (html, interruption) => expect(interruptionOf(`<p>Text</p>${html}`)).toEqual(interruption));

  it.each([
    '<p>Next throws NEXT_REDIRECT;replace;/x;307; to redirect.</p>',
    flight('0:"NEXT_HTTP_ERROR_FALLBACK;404"\n'),
    flight('0:{"notFound":"$L1"}\n1:E{"digest":"NEXT_REDIRECT;replace;/;307;"}\n'),
    '<noscript><meta http-equiv="refresh" content="0;url=/plain"></noscript>',
    '<meta http-equiv="refresh" content="300;url=/logout">',
  ])('is not in %s', (html) => expect(interruptionOf(html)).toBeUndefined());
});

describe('a look at the start of a page', () => {
  const start = `<html lang="de-ch"><head></head><body><div hidden=""><!--$?--><template id="B:0"></template><!--/$--></div><p>${'Text '.repeat(20)}`;
  const late = '<div hidden id="S:0"><link rel="canonical" href="/x"><meta name="robots" content="noindex"></div>';

  it('waits for metadata that is streamed', () => {
    expect(peekHead(start)).toEqual({ language: 'de-CH', settled: false });
    const all = peekHead(`${start}${late}<script>$RC("B:0","S:0")</script>`);
    expect(all).toEqual({ language: 'de-CH', canonical: '/x', robots: 'noindex', settled: true });
  });
});
