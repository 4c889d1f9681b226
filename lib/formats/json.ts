import type { Steps } from '../document/pace.js';
import type { Document } from '../document/types.js';
import { FORMATS } from '../http/formats.js';
import { variantUrl, factsOf } from './facts.js';
import { writeFragment } from './fragment.js';
import { renderJsonLd } from './jsonld.js';
import { markdownText } from './markdown.js';
import { pageTree } from './page.js';

/** Every other variant of the page. */
function alternates(document: Document): { type: string; language: string; url: string }[] {
  return document.translations.flatMap((language) =>
    FORMATS.filter(({ id }) => id !== 'json' || language !== document.meta.locale).map(({ id, mediaType }) => ({
      type: mediaType,
      language,
      url: variantUrl(document, language, id),
    })),
  );
}

/** Puts JSON-LD into a page's JSON, in place of any that it has. It is joined as text, so that no number is rounded. */
export function withJsonLd(json: object, jsonLd: string): string {
  return `${JSON.stringify({ ...json, jsonLd: undefined }).slice(0, -1)},"jsonLd":${jsonLd.trim()}}\n`;
}

export function* renderJson(document: Document): Steps<string> {
  const body = {
    headings: document.body.headings,
    markdown: yield* markdownText(document),
    html: yield* writeFragment(pageTree(document)),
  };
  return withJsonLd({ ...factsOf(document), ...body, alternates: alternates(document) }, renderJsonLd(document));
}
