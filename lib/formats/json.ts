import type { Steps } from '../document/pace.js';
import type { Document } from '../document/types.js';
import { FORMATS } from '../http/formats.js';
import { variantUrl, factsOf } from './facts.js';
import { writeFragment } from './fragment.js';
import { renderJsonLd } from './jsonld.js';
import { markdownText } from './markdown.js';
import { pageTree } from './page.js';

/** Puts JSON-LD into a page's JSON, in place of any that it has. It is joined as text, so that no number is rounded. */
export function withJsonLd(json: object, jsonLd: string): string {
  return `${JSON.stringify({ ...json, jsonLd: undefined }).slice(0, -1)},"jsonLd":${jsonLd.trim()}}\n`;
}

export function* renderJson(document: Document): Steps<string> {
  const { meta, body, translations } = document;
  const markdown = yield* markdownText(document);
  const html = yield* writeFragment(pageTree(document));
  const alternates = translations.flatMap((language) => {
    const others = FORMATS.filter(({ id }) => id !== 'json' || language !== meta.locale);
    return others.map(({ id, mediaType }) => ({ type: mediaType, language, url: variantUrl(document, language, id) }));
  });
  const json = { ...factsOf(document), headings: body.headings, markdown, html, alternates };
  return withJsonLd(json, renderJsonLd(document));
}
