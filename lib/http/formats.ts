/** In the order that settles a tie among formats that a client named outright. A URL pins one by its `suffix`. */
export const FORMATS = [
  { id: 'markdown', mediaType: 'text/markdown', contentType: 'text/markdown; charset=utf-8', suffix: '.md' },
  { id: 'html', mediaType: 'text/html', contentType: 'text/html; charset=utf-8', suffix: '.html' },
  // No charset: jsonld.js compares the whole Content-Type with the media type.
  { id: 'jsonld', mediaType: 'application/ld+json', contentType: 'application/ld+json', suffix: '.jsonld' },
  { id: 'json', mediaType: 'application/json', contentType: 'application/json', suffix: '.json' },
  { id: 'text', mediaType: 'text/plain', contentType: 'text/plain; charset=utf-8', suffix: '.txt' },
] as const;

export type Format = (typeof FORMATS)[number];
export type FormatId = Format['id'];

/** The formats whose bytes are in the store. Next renders the HTML. */
export type StoredFormat = Exclude<FormatId, 'html'>;

export function formatOf(id: FormatId): Format {
  return FORMATS.find((format) => format.id === id)!;
}
