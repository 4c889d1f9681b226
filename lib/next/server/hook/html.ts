import { promisify } from 'node:util';
import { gunzip } from 'node:zlib';
import { peekHead, type Peek } from '../../../html/index.js';
import { opaqueOf, preconditionStatus, weakTag } from '../../../http/conditional.js';
import { varyOnDictionary, withDictionaryLink } from '../../../http/dictionary.js';
import { setAll } from '../../../http/headers.js';
import { forFailure } from '../../../http/merge.js';
import type { PageSubject } from '../../../routing/plan.js';
import { compress, compressOnce, compressStream } from '../compress.js';
import { canEncode, chooseDictionaryCoding, encodeWithDictionary, type DictionaryChoice } from './dictionary.js';
import { PASS, type Chunk, type BodyAction } from './intercept.js';
import { htmlHeaders } from './html-headers.js';
import { headerOf, merged, noteReplaced, setFields, takeOverEncoding, type HookContext } from './context.js';

const NO_BODY: BodyAction = { kind: 'replace', keep: false, finish: async () => undefined };

/** Sets the page's headers over Next's. Returns false for a 304 or 412. */
function describe(context: HookContext, subject: PageSubject, head: Peek, choice: DictionaryChoice): boolean {
  const { response, pack, site } = context;
  const { locale } = subject;
  const headers = merged(context, htmlHeaders(context, subject, head));
  if (pack?.dictionary) withDictionaryLink(headers, site.basePath + pack.dictionary.path);
  if (choice.varies) headers.vary = varyOnDictionary(headers.vary ?? '');
  const etag = headerOf(response, 'etag');
  // Next's tag is of the bytes alone, which an app may render alike for two languages.
  if (etag) headers.etag = weakTag(`${opaqueOf(etag)}-${locale}`);
  takeOverEncoding(response);

  const lastModified = headerOf(response, 'last-modified');
  const status = preconditionStatus(context.conditions, { etag: headers.etag, lastModified });
  setFields(response, status === 412 ? forFailure(headers) : headers);
  if (status === 200) return true;
  response.statusCode = status;
  for (const name of ['content-type', 'content-length']) response.removeHeader(name);
  if (status === 304) return false;
  for (const name of ['etag', 'last-modified']) response.removeHeader(name);
  response.setHeader('content-length', 0);
  return false;
}

/** Calls `make` at most once for a static page that anyone may read. */
function once(
  { response }: HookContext,
  subject: PageSubject,
  coding: string,
  make: () => Promise<Uint8Array>,
): Promise<Uint8Array> {
  const etag = headerOf(response, 'etag');
  const headers = { 'cache-control': headerOf(response, 'cache-control') ?? '' };
  return etag ? compressOnce(`${coding} ${etag} ${subject.path}`, headers, make) : make();
}

function replaceBody(
  { response }: HookContext,
  keep: boolean,
  load: (written: string | Uint8Array) => Promise<Uint8Array>,
): BodyAction {
  const finish = async (written: string | Uint8Array): Promise<Uint8Array> => {
    const body = await load(written);
    response.setHeader('content-length', body.length);
    return body;
  };
  return { kind: 'replace', keep, finish };
}

/** For the HTML that Next is about to write. */
export function renderedPage(
  context: HookContext,
  subject: PageSubject,
  whole: boolean,
  start: Chunk = '',
): BodyAction {
  const { response, plan } = context;
  const coding = plan.codings[0]!;
  const isEncoded = response.hasHeader('content-encoding');
  // A dictionary coding takes the page in one piece, and a streamed page must go on streaming.
  const choice = chooseDictionaryCoding(context, (each) => whole && !isEncoded && canEncode(each));
  const head = peekHead(typeof start === 'string' ? start : new TextDecoder().decode(start));
  if (!describe(context, subject, head, choice)) return NO_BODY;
  const shared = choice.coding;
  if (shared) {
    response.setHeader('content-encoding', shared);
    return replaceBody(context, true, (html) =>
      once(context, subject, shared, () => encodeWithDictionary(context, Buffer.from(html), shared)),
    );
  }
  if (coding === 'identity' || isEncoded) return PASS;
  response.setHeader('content-encoding', coding);
  response.removeHeader('content-length');
  if (!whole) return { kind: 'stream', encoder: compressStream(coding) };
  return replaceBody(context, true, (html) =>
    once(context, subject, coding, () => compress(Buffer.from(html), coding)),
  );
}

/** Sends precompressed HTML in place of the middleware's empty answer. */
export function packedPage(context: HookContext, subject: PageSubject): BodyAction {
  const { response, plan } = context;
  const pack = context.pack!;
  const page = pack.pages[subject.path]![subject.locale]!;
  const choice = chooseDictionaryCoding(context, (each) => page[each]);
  const coding = choice.coding ?? plan.codings[0]!;
  for (const name in page.headers) noteReplaced(context.replaced, response, name);
  setAll(response, page.headers);
  if (!describe(context, subject, page.head, choice)) return NO_BODY;
  if (coding !== 'identity') response.setHeader('content-encoding', coding);
  if (coding !== 'zstd' && coding !== 'deflate' && coding !== 'identity') {
    return replaceBody(context, false, () => pack.body(page, coding));
  }
  const recode = async (): Promise<Uint8Array> =>
    compress(await promisify(gunzip)(await pack.body(page, 'gzip')), coding);
  return replaceBody(context, false, () => once(context, subject, coding, recode));
}
