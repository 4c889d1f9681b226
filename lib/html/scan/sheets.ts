import { matchesMedia } from '../css/conditions.js';
import { attributesOf, rawTextOf, sourceOf, type Tag } from './tags.js';

export type SheetSource = { css: string } | { href: string };

/** React names the sheets of streamed content in the call that reveals it: `$RR(boundary, segment, [[href, …], …])`. */
const STREAMED = /\$RR\("[^"]+","[^"]+",(\[\[.*?\]\])\)/g;

/** The sheet that a `<style>` or a `<link>` brings, if that applies once the page has loaded. */
export function sheetOf(html: string, tag: Tag): SheetSource[] {
  const source = sourceOf(html, tag);
  if (tag.name === 'style' && !/\s(?:media|type)=/i.test(source)) return [{ css: rawTextOf(html, tag) }];
  if (tag.name === 'link' && !/stylesheet/i.test(source)) return [];
  const { rel = '', href, media, type, onload, disabled, 'data-precedence': precedence } = attributesOf(html, tag);
  // A sheet that must not block rendering starts out with a medium that never matches, or as a preload.
  const isSwitchedOn = onload !== undefined || (media === 'not all' && precedence !== undefined);
  if ((!isSwitchedOn && !matchesMedia(media)) || (type && type.toLowerCase() !== 'text/css')) return [];
  if (tag.name === 'style') return [{ css: rawTextOf(html, tag) }];
  const isSheet = onload !== undefined || (/\bstylesheet\b/i.test(rel) && !/\balternate\b/i.test(rel));
  return href && isSheet && disabled === undefined ? [{ href }] : [];
}

export function sheetsInScript(script: string): SheetSource[] {
  return [...script.matchAll(STREAMED)].flatMap(([, list]) =>
    [...list!.matchAll(/\["([^"]+)"/g)].map(([, href]) => ({ href: href!.replaceAll('\\u0026', '&') })),
  );
}
