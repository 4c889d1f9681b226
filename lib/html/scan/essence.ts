import type { Steps } from '../../document/pace.js';
import { SHADOW_ROOT } from '../shadow.js';
import { sheetOf, sheetsInScript, type SheetSource } from './sheets.js';
import { attributesOf, nextTagAfter, plainRun, rawTextOf, sourceOf, type Tag } from './tags.js';

/** All that is read of a response. The parser gets nothing else, so two with the same essence and sheets read the same. */
export interface Essence {
  markup: string;
  /** React's calls that move streamed content into place. */
  instructions: string[];
  /** In the order of the cascade. */
  sheets: SheetSource[];
  /** What `<base>` names. */
  base?: string;
  /** Whether it loads a script, which may draw more. */
  hasScripts?: boolean;
  hasShadowRoots?: boolean;
}

const INSTRUCTION = /\$R[CRS]\("[^"]+","[^"]+"/g;
const JSON_LD = /\stype\s*=\s*["']?\s*application\/ld\+json/i;
const READ_META = /=\s*["']?(?:description|robots|author|keywords|date|content-language|og:|article:|twitter:)/i;
const NONCE = /\snonce=(?:"[^"]*"|'[^']*')/g;
const PLAIN = plainRun('link|meta|input|base|noscript|template');
const TAGS_PER_STEP = 64;
/** A longer page is not kept in memory for the sake of one scan. */
const MAX_REMEMBERED = 1_000_000;

/** A response is scanned for its key, and at once again to be parsed. */
let last: { html: string; essence: Essence } | undefined;

function scriptEssence(html: string, tag: Tag, found: Essence): string {
  const { instructions, sheets } = found;
  found.hasScripts ||= /\ssrc=/i.test(sourceOf(html, tag));
  const text = rawTextOf(html, tag);
  if (JSON_LD.test(sourceOf(html, tag))) return `<script type="application/ld+json">${text}</script>`;
  if (text.startsWith('self.__next_f')) return '';
  for (const call of text.match(INSTRUCTION) ?? []) instructions.push(call);
  for (const sheet of sheetsInScript(text)) sheets.push(sheet);
  return '';
}

/** What stands for a tag, or `undefined` if it stays as it is. */
function essenceOfTag(html: string, tag: Tag, found: Essence): string | undefined {
  switch (tag.name) {
    case 'script':
      return scriptEssence(html, tag, found);
    case 'base':
      found.base ??= attributesOf(html, tag).href;
      return undefined;
    case 'style':
      return '';
    case 'link':
      return /canonical|hreflang/i.test(sourceOf(html, tag)) ? undefined : '';
    case 'meta':
      return READ_META.test(sourceOf(html, tag)) ? undefined : '';
    case 'input':
      return /\stype="hidden"/.test(sourceOf(html, tag)) ? '' : undefined;
    default:
      return undefined;
  }
}

export function* essenceOf(html: string): Steps<Essence> {
  if (last?.html === html) return last.essence;
  const found: Essence = { markup: '', instructions: [], sheets: [] };
  /** A sheet in a `<noscript>` or a `<template>` does not apply. */
  let inertUntil = 0;
  let shadowUntil = 0;
  let markup = '';
  let kept = 0;
  let count = 0;
  let nonce = -1;
  for (let tag = nextTagAfter(PLAIN, html, 0); tag; tag = nextTagAfter(PLAIN, html, tag.end)) {
    if (++count % TAGS_PER_STEP === 0) yield;
    if (nonce < tag.start) nonce = html.indexOf(' nonce=', tag.start) >>> 0;
    const name = tag.start < inertUntil ? undefined : tag.name;
    if (name === 'template' && /\sshadowrootmode\b/i.test(sourceOf(html, tag))) {
      found.hasShadowRoots = true;
      shadowUntil = html.indexOf('</template', tag.open) >>> 0;
    } else if (name === 'noscript' || name === 'template') inertUntil = html.indexOf(`</${name}`, tag.open) >>> 0;
    else if (name === 'style' && tag.start < shadowUntil)
      found.sheets.push({ css: `@scope (${SHADOW_ROOT}) {${rawTextOf(html, tag)}}` });
    else if (name === 'style' || name === 'link') found.sheets.push(...sheetOf(html, tag));
    let essence = essenceOfTag(html, tag, found);
    if (essence === undefined && nonce < tag.open)
      essence = sourceOf(html, tag).replace(NONCE, '') + html.slice(tag.open, tag.end);
    if (essence === undefined) continue;
    const before = html.slice(kept, tag.start);
    // Text on the two sides of what is taken out must not join up as a tag or a character reference.
    markup += before + (/(?:<\/?|&[#\w]*)$/.test(before.slice(-40)) ? '<!---->' : '') + essence;
    kept = tag.end;
  }
  const essence = { ...found, markup: markup + html.slice(kept) };
  last = html.length <= MAX_REMEMBERED ? { html, essence } : undefined;
  return essence;
}
