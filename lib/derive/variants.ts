import type { PageMeta } from '../document/types.js';
import { estimateTokens } from '../formats/tokens.js';
import type { StoredFormat } from '../http/formats.js';
import type { HeaderMap } from '../http/headers.js';
import type { IndexHints, PublicPage } from '../store/prerender-record.js';
import type { Store } from '../store/read.js';
import type { PageRecord, StoredBody } from '../store/types.js';
import { hashOf } from '../system/hash.js';

/**
 * Identifies a page. With `locale` it is a source in that language. Without, it is one of the app's own pages, and
 * `path` includes any language prefix.
 */
export interface PageRef {
  path: string;
  locale?: string;
}

/** A format's body. With no `bytes`, they are in the store. */
export interface VariantBody extends StoredBody {
  bytes?: Buffer;
}

/** A page's formats, as one requester is allowed to see them. */
export interface Variants {
  meta: PageMeta;
  /** Whether the HTML shows the whole text of the page's source. If so, the bodies are made from the source. */
  whole: boolean;
  hints?: IndexHints;
  body(format: StoredFormat): Promise<VariantBody>;
}

/** A page as an anonymous visitor gets it. */
export interface AnonymousPage {
  page: PageRef;
  /** The path that Next renders for the page, after the app's middleware has rewritten it. */
  route?: string;
  variants: Variants;
  headers?: HeaderMap;
  /** Its text is not known to be current, so `variants` has none. */
  isLink?: boolean;
  /** Nor has it ever been read. */
  isUnread?: boolean;
}

export function variantBodyOf(text: string, format: StoredFormat): VariantBody {
  const bytes = Buffer.from(text);
  return { hash: hashOf(bytes), bytes, ...(format === 'markdown' && { tokens: estimateTokens(text) }) };
}

export async function textOf(store: Store, piece: VariantBody): Promise<string> {
  const bytes = piece.bytes ?? (await store.body(piece.hash, 'identity'));
  if (!bytes)
    throw new Error(
      `next-negotiate: ${store.files.location} has lost the body ${piece.hash}. Run \`next build\` again.`,
    );
  return new TextDecoder().decode(bytes);
}

export function recordOf({ index }: Store, { path, locale }: PageRef): PageRecord | undefined {
  return locale === undefined ? undefined : index.pages[path]?.[locale];
}

/** The formats that `kept` holds, or else those of the page's source. */
export function recordedVariants(store: Store, page: PageRef, kept: PublicPage): Variants {
  const { meta, bodies } = kept.bodies ? kept : recordOf(store, page)!;
  const body = async (format: StoredFormat): Promise<VariantBody> =>
    bodies![format] ?? Promise.reject(new Error(`next-negotiate: ${page.path} was not converted to ${format}.`));
  return { meta: meta!, whole: kept.whole ?? false, hints: kept.hints, body };
}
