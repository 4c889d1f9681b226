import type { Readable } from 'node:stream';
import { preconditionStatus, rangeInForce, weakTag, type Conditions } from '../../http/conditional.js';
import type { Coding } from '../../http/encoding.js';
import type { HeaderMap } from '../../http/headers.js';
import { forFailure, withoutPrivateCors } from '../../http/merge.js';
import type { Notice } from '../../http/notice.js';
import { selectRange } from '../../http/range.js';
import type { Body } from '../../store/body.js';
import { compress, compressOnce, compressPieces } from './compress.js';

/** A whole response, for the route handler or the hook to send. */
export interface Reply {
  status: number;
  headers: HeaderMap;
  cookies?: string[];
  /** Whether the response can change without a new build. */
  live?: boolean;
  /** A stream is opened only when it is sent, so never for HEAD. */
  body?: Uint8Array | { length?: number; stream(): Readable };
}

/** A body to send, from the store or from memory, in any content coding. */
export interface Representation {
  /** The ETag's text. It must hold a hash of the bytes: codings made at request time are kept under it. */
  tag: string;
  contentType: string;
  /** The body, if it is in memory. It then has no precompressed codings. */
  bytes?: Uint8Array;
  /** Loads the body in a coding, or gives `undefined` to have it compressed now. `identity` must always load. */
  load?(coding: Coding): Promise<Body | undefined>;
  /** Whether it answers `Range`. */
  ranges?: boolean;
  /** The precompressed codings. If one is acceptable and loads, nothing is compressed at request time. */
  ready?: readonly Coding[];
}

/** The headers and codings that negotiation chose for the reply. */
export interface Terms {
  /** With the final `Cache-Control`. */
  headers: HeaderMap;
  /** The acceptable codings, best first. */
  codings: Coding[];
  /** Set where a later layer may compress the reply, and would leave its ETag as it is. */
  recoded?: boolean;
}

export function noticeReply({ status, headers, body }: Notice): Reply {
  return { status, headers: { ...headers, vary: 'Accept', 'cache-control': 'no-cache' }, body: Buffer.from(body) };
}

async function plainOf({ bytes, load, tag }: Representation): Promise<Body> {
  const plain = bytes ?? (await load?.('identity'));
  if (!plain) throw new Error(`next-negotiate: the body ${tag} is lost. Run \`next build\` again.`);
  return plain;
}

/** The first of `tried` that is at hand. If none is, the best acceptable coding is made now. */
async function encode(source: Representation, tried: Coding[], terms: Terms): Promise<[Coding, Reply['body']]> {
  for (const coding of tried) {
    const body = await source.load?.(coding);
    if (body) return [coding, body];
  }
  const coding = terms.codings[0]!;
  const plain = await plainOf(source);
  if (coding === 'identity') return [coding, plain];
  if ('stream' in plain) return [coding, { stream: () => compressPieces(plain.stream(), coding) }];
  return [coding, await compressOnce(`${coding} ${source.tag}`, terms.headers, () => compress(plain, coding))];
}

/** `undefined` where the range is ignored. */
function partialReply(plain: Body, range: string, headers: HeaderMap): Reply | undefined {
  const span = selectRange(range, plain.length);
  if (!span) return undefined;
  if (span === 'unsatisfiable') {
    return { status: 416, headers: { ...forFailure(headers), 'content-range': `bytes */${plain.length}` } };
  }
  return {
    status: 206,
    headers: { ...headers, 'content-range': `bytes ${span.start}-${span.end - 1}/${plain.length}` },
    body: plain.subarray(span.start, span.end),
  };
}

/**
 * Answers a GET or HEAD for `source`: preconditions, then a range, then the coding. Ranges are of the unencoded bytes,
 * so those alone have the strong ETag that `If-Range` and `If-Match` need.
 */
export async function replyWith(source: Representation, terms: Terms, conditions: Conditions): Promise<Reply> {
  const { ranges, ready } = source;
  const strongTag = `"${source.tag}"`;
  const range = ranges && terms.codings.includes('identity') ? rangeInForce(conditions, strongTag) : undefined;
  const tried = ready ? terms.codings.filter((coding) => ready.includes(coding)) : terms.codings.slice(0, 1);
  const plainWhole = ranges && tried[0] === 'identity' && !terms.recoded;
  const etag = plainWhole ? strongTag : weakTag(source.tag);

  const headers = withoutPrivateCors({ ...terms.headers, 'x-content-type-options': 'nosniff' });
  headers.etag = range ? strongTag : etag;
  if (ranges) headers['accept-ranges'] = 'bytes';
  const status = preconditionStatus(conditions, { etag: headers.etag, lastModified: headers['last-modified'] });
  if (status !== 200) return { status, headers: status === 412 ? forFailure(headers) : headers };

  headers['content-type'] = source.contentType;
  const partial = range && partialReply(await plainOf(source), range, headers);
  if (partial) return partial;
  headers.etag = etag;
  const [coding, body] = await encode(source, tried, terms);
  if (coding !== 'identity') headers['content-encoding'] = coding;
  return { status: 200, headers, body };
}
