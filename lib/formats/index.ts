import { atOnce, inSlices, type Steps } from '../document/pace.js';
import { withoutUnknownOrigin } from '../document/relative-urls.js';
import type { Document } from '../document/types.js';
import type { StoredFormat } from '../http/formats.js';
import { renderJson } from './json.js';
import { renderJsonLd } from './jsonld.js';
import { renderMarkdown } from './markdown.js';
import { renderText } from './text.js';

/** A fast writer returns its text. One that may take long returns steps, so that a server can pause it. */
const WRITERS: Record<StoredFormat, (document: Document) => string | Steps<string>> = {
  markdown: renderMarkdown,
  jsonld: renderJsonLd,
  json: renderJson,
  text: renderText,
};

function* stepsOf(document: Document, format: StoredFormat): Steps<string> {
  const made = WRITERS[format](document);
  return withoutUnknownOrigin(typeof made === 'string' ? made : yield* made);
}

export const RENDERERS = Object.fromEntries(
  Object.keys(WRITERS).map((format) => [
    format,
    (document: Document) => atOnce(stepsOf(document, format as StoredFormat)),
  ]),
) as Record<StoredFormat, (document: Document) => string>;

/** The same text as `RENDERERS` gives, for a server that has other requests to answer. */
export function renderFormat(document: Document, format: StoredFormat): Promise<string> {
  return inSlices(stepsOf(document, format));
}
