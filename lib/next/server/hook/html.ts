import { promisify } from 'node:util';
import { gunzip } from 'node:zlib';
import { LRUCache } from 'lru-cache';
import { peekHead, type Peek } from '../../../html/index.js';
import { opaqueOf, preconditionStatus, weakTag } from '../../../http/conditional.js';
import { varyOnDictionary, withDictionaryLink } from '../../../http/dictionary.js';
import type { Coding } from '../../../http/encoding.js';
import { setAll } from '../../../http/headers.js';
import { forFailure } from '../../../http/merge.js';
import { pathnameOf } from '../../../http/urls.js';
import type { PageSubject } from '../../../routing/plan.js';
import { REWRITE_HEADER, STATIC_CACHE_CONTROL } from '../../../next-internals/quirks.js';
import { compress, compressOnce, compressStream } from '../compress.js';
import { canEncode, chooseDictionaryCoding, encodeWithDictionary, type DictionaryChoice } from './dictionary.js';
import type { Chunk, BodyAction, Replace } from './intercept.js';
import { htmlHeaders } from './html-headers.js';
import { headerOf, noteReplaced, setFields, takeOverEncoding, type HookContext } from './context.js';

/** Sets the page's headers over Next's. Returns the status: 200, 304 or 412. */
function describe(context: HookContext, subject: PageSubject, head: Peek, choice: DictionaryChoice): number {
  const { response, pack, map } = context;
  const { locale } = subject;
  const headers = htmlHeaders(context, subject, head);
  if (pack?.dictionary) withDictionaryLink(headers, map.site.basePath + pack.dictionary.path);
  if (choice.varies) headers.vary = varyOnDictionary(headers.vary ?? '');
  const etag = headerOf(response, 'etag');
  // Add the language, because Next's ETag covers only the bytes, which may be the same in two languages.
  if (etag) headers.etag = weakTag(`${opaqueOf(etag)}-${locale}`);
  if (!subject.isAppsOwn) response.removeHeader(REWRITE_HEADER);

  const lastModified = headerOf(response, 'last-modified');
  const status = preconditionStatus(context.conditions, { etag: headers.etag, lastModified });
  setFields(response, status === 412 ? forFailure(headers) : headers);
  if (status === 200) return status;
  for (const name of ['content-type', 'content-length']) response.removeHeader(name);
  if (status === 304) return status;
  for (const name of ['etag', 'last-modified']) response.removeHeader(name);
  response.setHeader('content-length', 0);
  return status;
}

/**
 * Replaces the page with what `encode` makes of it, which is kept for a static page that anyone may read if it has a
 * `key`. If that fails, the page goes out as Next wrote it.
 */
function encodedBody({ response }: HookContext, encode: (html: Chunk) => Promise<Uint8Array>, key?: string): Replace {
  return async (html) => {
    const etag = key && headerOf(response, 'etag');
    const headers = { 'cache-control': headerOf(response, 'cache-control') ?? '' };
    const encoding = etag ? compressOnce(`${key} ${etag}`, headers, () => encode(html)) : encode(html);
    const body = await encoding.catch((error: unknown) => {
      if (html.length === 0) throw error;
      console.error('next-negotiate: this page is sent as the app made it.', error);
      response.removeHeader('content-encoding');
      return Buffer.from(html);
    });
    response.setHeader('content-length', body.length);
    return { status: 200, body };
  };
}

/** The acceptable coding that is best, unless the app forbids a change of coding (RFC 9111 §5.2.2.6). */
function codingFor({ response, plan }: HookContext): Coding {
  return /\bno-transform\b/i.test(headerOf(response, 'cache-control') ?? '') ? 'identity' : plan.codings[0]!;
}

function setCoding({ response }: HookContext, coding: string): void {
  if (coding !== 'identity') response.setHeader('content-encoding', coding);
  takeOverEncoding(response);
}

const heads = new LRUCache<string, Peek>({ max: 5000 });

/** Reads the page's head. For a page that Next has cached, the result is kept by ETag. */
function headOf({ response, plan }: HookContext, whole: boolean, start: Chunk): Peek {
  const key = whole && response.hasHeader('etag') && `${headerOf(response, 'etag')} ${pathnameOf(plan.href)}`;
  const known = key && heads.get(key);
  if (known) return known;
  const head = peekHead(typeof start === 'string' ? start : new TextDecoder().decode(start));
  // The copy holds no slice of the page, which would keep all of it in memory.
  if (key) heads.set(key, structuredClone(head));
  return head;
}

/** Sets the headers and chooses the compression for HTML that Next is about to write. */
export function renderedPage(context: HookContext, subject: PageSubject, whole: boolean, start: Chunk): BodyAction {
  const { response } = context;
  const coding = codingFor(context);
  const isEncoded = response.hasHeader('content-encoding');
  // A dictionary coding takes the page in one piece, and a streamed page must go on streaming.
  const choice = chooseDictionaryCoding(context, (each) => whole && !isEncoded && canEncode(each));
  const status = describe(context, subject, headOf(context, whole, start), choice);
  if (status !== 200) return async () => ({ status });
  if (isEncoded) return undefined;
  const shared = choice.coding;
  const key = `${shared ?? coding} ${subject.path}`;
  setCoding(context, shared ?? coding);
  if (shared) return encodedBody(context, (html) => encodeWithDictionary(context, Buffer.from(html), shared), key);
  if (coding === 'identity') return undefined;
  response.removeHeader('content-length');
  return whole ? encodedBody(context, (html) => compress(Buffer.from(html), coding), key) : compressStream(coding);
}

/** Sends precompressed HTML: in place of the same page from Next, or on the fast path, where Next sends nothing. */
export function packedPage(context: HookContext, subject: PageSubject): Replace {
  const { response } = context;
  const pack = context.pack!;
  const page = pack.pages[subject.path]![subject.locale]!;
  const choice = chooseDictionaryCoding(context, (each) => page[each]);
  const coding = choice.coding ?? codingFor(context);
  for (const name in page.headers) noteReplaced(context.replaced, response, name);
  setAll(response, page.headers);
  if (!response.hasHeader('cache-control')) response.setHeader('cache-control', STATIC_CACHE_CONTROL);
  const status = describe(context, subject, page.head, choice);
  if (status !== 200) return async () => ({ status });
  setCoding(context, coding);
  if (coding !== 'zstd' && coding !== 'deflate' && coding !== 'identity')
    return encodedBody(context, () => pack.body(page, coding));
  const recode = async (): Promise<Uint8Array> =>
    compress(await promisify(gunzip)(await pack.body(page, 'gzip')), coding);
  return encodedBody(context, recode, `${coding} ${subject.path}`);
}
