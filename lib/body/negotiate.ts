import { CODINGS, type Coding } from '../http/encoding.js';
import { parseList, splitOutsideQuotes, type Member } from '../http/list.js';
import { covers, MEDIA_RANGE, parseOffer } from '../http/media.js';
import { readUpTo, type Decoders } from './decoders.js';
import { Refusal } from './refusal.js';
import { decoderFor, decodeText, isJson, isText, parseJson } from './text.js';

/** The request bodies that a route accepts. */
export interface BodyOffers<Type extends string = string> {
  /** Media types, or ranges such as `text/*`. The first that covers the request's `Content-Type` matches. */
  types: readonly Type[];
  /** The most bytes that a body may have, once decoded. Default: 1 MiB. */
  limit?: number;
}

export interface NegotiatedBody<Type extends string = string> {
  /** The member of `types` that matched. */
  type: Type;
  /** With every `Content-Encoding` undone. */
  bytes: Uint8Array;
  /** Those bytes in the request's charset, or else UTF-8. Empty for a binary type that names no charset. */
  text: string;
  /** The parsed text, for `application/json` and the `+json` types. */
  json: unknown;
}

const DEFAULT_LIMIT = 1024 * 1024;
const MAX_CODINGS = 3;

function checkOffers(offers: BodyOffers): Member[] {
  if (!Array.isArray(offers?.types) || offers.types.length === 0) {
    throw new TypeError("negotiateBody(): pass the types that the route takes, as { types: ['application/json'] }.");
  }
  if (offers.limit !== undefined && !(Number.isSafeInteger(offers.limit) && offers.limit > 0)) {
    throw new TypeError('negotiateBody(): `limit` must be a whole number of bytes, above zero.');
  }
  return offers.types.map(parseOffer);
}

function unsupportedType({ method }: Request, types: readonly string[], detail: string): Refusal {
  const accept = types.join(', ');
  const own = method === 'POST' || method === 'PATCH' ? { [`accept-${method.toLowerCase()}`]: accept } : {};
  return new Refusal(415, detail, { accept, ...own });
}

/**
 * The request's codings, in the order to undo them. Only the 415 for an unknown coding has `Accept-Encoding`, so that a
 * client can tell it from that for a media type (RFC 9110 §12.5.3).
 */
function codingsOf({ headers }: Request, decoders: Decoders): Coding[] {
  const named = splitOutsideQuotes((headers.get('content-encoding') ?? '').toLowerCase(), ',');
  const codings = named.map((name) => (name === 'x-gzip' ? 'gzip' : name)).filter((name) => name !== 'identity');
  const known: string[] = CODINGS.filter((coding) => coding === 'identity' || decoders[coding]);
  if (codings.length <= MAX_CODINGS && codings.every((name) => known.includes(name))) {
    return codings.reverse() as Coding[];
  }
  const detail = `Send the body with at most ${MAX_CODINGS} of these codings: ${known.join(', ')}.`;
  throw new Refusal(415, detail, { 'accept-encoding': known.join(', ') });
}

async function readBytes(request: Request, decoders: Decoders, limit: number): Promise<Uint8Array> {
  const codings = codingsOf(request, decoders);
  // Data that does not compress gets a little longer when it is encoded, so the limit allows for that.
  const boundWith = (layers: number): number => (layers > 0 ? limit + Math.ceil(limit / 64) + 1024 : limit);
  const within = async (step: Promise<Uint8Array | undefined> | undefined, broken: string): Promise<Uint8Array> => {
    const bytes = await step?.catch(() => Promise.reject(new Refusal(400, broken)));
    if (!bytes) throw new Refusal(413, `The body may have at most ${limit} bytes, once decoded.`);
    return bytes;
  };
  const bound = boundWith(codings.length);
  const announced = Number(request.headers.get('content-length'));
  const sent = request.body ?? new Blob([]).stream();
  let bytes = await within(announced > bound ? undefined : readUpTo(sent, bound), 'The body is cut short.');
  for (const [at, coding] of codings.entries()) {
    bytes = await within(
      decoders[coding]!(bytes, boundWith(codings.length - at - 1)),
      `The body is not valid ${coding}.`,
    );
  }
  return bytes;
}

async function read<Type extends string>(
  request: Request,
  offers: BodyOffers<Type>,
  decoders: Decoders,
): Promise<NegotiatedBody<Type>> {
  const ranges = checkOffers(offers);
  const { types, limit = DEFAULT_LIMIT } = offers;
  if (request.bodyUsed) throw new TypeError('negotiateBody(): the body has been read. Pass it `request.clone()`.');
  // RFC 9110 §8.3 gives the default.
  const [sent, second] = parseList(request.headers.get('content-type') ?? 'application/octet-stream', MEDIA_RANGE);
  const single = sent && !second && !sent.value.includes('*');
  const type = single ? types.find((_type, at) => covers(ranges[at]!, sent)) : undefined;
  if (!sent || !type) throw unsupportedType(request, types, `Content-Type must be one of: ${types.join(', ')}.`);

  const charset = sent.parameters.find(([name]) => name === 'charset')?.[1];
  const decoder = decoderFor(charset ?? 'utf-8');
  if (!decoder) throw unsupportedType(request, types, 'The charset is not known. Send UTF-8.');
  const bytes = await readBytes(request, decoders, limit);
  const text = charset || isText(sent.value) ? decodeText(bytes, decoder) : '';
  return { type, bytes, text, json: isJson(sent.value) ? parseJson(text) : undefined };
}

export async function negotiateBodyWith<Type extends string>(
  decoders: Decoders,
  request: Request,
  offers: BodyOffers<Type>,
): Promise<NegotiatedBody<Type> | Response> {
  try {
    return await read(request, offers, decoders);
  } catch (error) {
    if (error instanceof Refusal) return error.toResponse();
    throw error;
  }
}
