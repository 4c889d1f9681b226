import { createHash } from 'node:crypto';
import { atOnce, type Steps } from '../../document/pace.js';
import { matchesMedia } from '../css/conditions.js';
import { attributesOf, plainRun, sourceOf, tagsIn, type Tag } from './tags.js';

/** The element that stands for a shadow root, and that scopes its style sheets. */
export const SHADOW_ROOT = 'shadow-root';

export type SheetSource = { css: string } | { href: string };

/** A call of React's that puts the content of a `segment` in place of a `target`. Both are ids. */
export type Move = { segment: string; target: string; hasFallback: boolean };

/** All that is read of a response. The parser gets nothing else, so two with the same essence and sheets read the same. */
interface Essence {
  markup: string;
  moves: Move[];
  /** In the order of the cascade. */
  sheets: SheetSource[];
  /** What `<base>` names. */
  base?: string;
  hasScripts: boolean;
  hasShadowRoots?: boolean;
}

/** `$RC(boundary, segment)`, `$RR(boundary, segment, [[href of a sheet, …], …])` and `$RS(segment, placeholder)`. */
const CALL = /\$R([CRS])\("([^"]+)","([^"]+)"(?:,(\[\[.*?\]\])\))?/g;
const JSON_LD = /\stype\s*=\s*["']?\s*application\/ld\+json/i;
const READ_META = /=\s*["']?(?:description|robots|author|keywords|date|content-language|og:|article:|twitter:)/i;
const NONCE = /\snonce=(?:"[^"]*"|'[^']*')/g;
const PLAIN = plainRun('link|meta|input|base|noscript|template');
const TAGS_PER_STEP = 64;
/** A longer page is not kept in memory for the sake of one scan. */
const MAX_REMEMBERED = 1_000_000;

/** A response is scanned for its key, and at once again to be parsed. */
let last: { html: string; essence: Essence } | undefined;

/** The sheet that a `<style>` or a `<link>` brings, if that applies once the page has loaded. */
function sheetOf(html: string, tag: Tag, source: string): SheetSource[] {
  if (tag.name === 'style' && !/\s(?:media|type)=/i.test(source)) return [{ css: tag.text }];
  if (tag.name === 'link' && !/stylesheet/i.test(source)) return [];
  const { rel = '', href, media, type, onload, disabled, 'data-precedence': precedence } = attributesOf(html, tag);
  // A sheet that must not block rendering starts out with a medium that never matches, or as a preload.
  const isSwitchedOn = onload !== undefined || (media === 'not all' && precedence !== undefined);
  if ((!isSwitchedOn && !matchesMedia(media)) || (type && type.toLowerCase() !== 'text/css')) return [];
  if (tag.name === 'style') return [{ css: tag.text }];
  const isSheet = onload !== undefined || (/\bstylesheet\b/i.test(rel) && !/\balternate\b/i.test(rel));
  return href && isSheet && disabled === undefined ? [{ href }] : [];
}

function readScript(source: string, text: string, found: Essence): void {
  found.hasScripts ||= /\ssrc=/i.test(source);
  if (text === '' || text.startsWith('self.__next_f') || JSON_LD.test(source)) return;
  for (const [, kind, first, second, sheets = ''] of text.matchAll(CALL)) {
    const [segment, target] = kind === 'S' ? [first!, second!] : [second!, first!];
    found.moves.push({ segment, target, hasFallback: kind !== 'S' });
    for (const [, href] of sheets.matchAll(/\["([^"]+)"/g))
      found.sheets.push({ href: href!.replaceAll('\\u0026', '&') });
  }
}

/** What stands for a tag, or `undefined` if it stays as it is. */
function essenceOfTag({ name, text }: Tag, source: string): string | undefined {
  if (name === 'script') return JSON_LD.test(source) ? `<script type="application/ld+json">${text}</script>` : '';
  if (name === 'link') return /canonical|hreflang/i.test(source) ? undefined : '';
  if (name === 'meta') return READ_META.test(source) ? undefined : '';
  return name === 'style' || (name === 'input' && /\stype="hidden"/.test(source)) ? '' : undefined;
}

export function* essenceOf(html: string): Steps<Essence> {
  if (last?.html === html) return last.essence;
  const found: Essence = { markup: '', moves: [], sheets: [], hasScripts: false };
  /** A sheet in a `<noscript>` or a `<template>` does not apply. */
  let inertUntil = 0;
  let shadowUntil = 0;
  let kept = 0;
  let count = 0;
  for (const tag of tagsIn(html, PLAIN)) {
    if (++count % TAGS_PER_STEP === 0) yield;
    const source = sourceOf(html, tag);
    const name = tag.start < inertUntil ? undefined : tag.name;
    if (tag.name === 'script') readScript(source, tag.text, found);
    else if (tag.name === 'base') found.base ??= attributesOf(html, tag).href;
    else if (name === 'template' && /\sshadowrootmode\b/i.test(source)) {
      found.hasShadowRoots = true;
      shadowUntil = html.indexOf('</template', tag.open) >>> 0;
    } else if (name === 'noscript' || name === 'template') inertUntil = html.indexOf(`</${name}`, tag.open) >>> 0;
    else if (name === 'style' && tag.start < shadowUntil)
      found.sheets.push({ css: `@scope (${SHADOW_ROOT}) {${tag.text}}` });
    else if (name === 'style' || name === 'link') found.sheets.push(...sheetOf(html, tag, source));
    let essence = essenceOfTag(tag, source);
    if (source.includes(' nonce=')) essence ??= source.replace(NONCE, '') + html.slice(tag.open, tag.end);
    if (essence === undefined) continue;
    const before = html.slice(kept, tag.start);
    // Text on the two sides of what is taken out must not join up as a tag or a character reference.
    found.markup += before + (/(?:<\/?|&[#\w]*)$/.test(before.slice(-40)) ? '<!---->' : '') + essence;
    kept = tag.end;
  }
  found.markup += html.slice(kept);
  last = html.length <= MAX_REMEMBERED ? { html, essence: found } : undefined;
  return found;
}

/**
 * Equal for two uninterrupted responses that read the same under the same style sheets. Scripts, nonces and tracing tags
 * are no difference.
 */
export function contentKey(html: string): string {
  const { markup, moves, hasScripts } = atOnce(essenceOf(html));
  const streamed = JSON.stringify([moves, hasScripts]);
  return createHash('sha256').update(streamed).update(markup).digest('base64url');
}
