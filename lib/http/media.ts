import { parseList, type HeaderValue, type Member } from './list.js';

export const MEDIA_RANGE = /^(\*\/\*|[\w!#$%&'+.^`|~-]+\/(\*|[\w!#$%&'+.^`|~-]+))$/;
const ANYTHING: Member[] = [{ value: '*/*', parameters: [], q: 1 }];

/** Specificity (RFC 9110 §12.5.1): a range's level, plus one for each parameter. */
const enum Level {
  any = 100,
  type = 200,
  named = 300,
}

/** A name that clients still send, with the type that it means. */
const ALIASES: Record<string, string | undefined> = { 'text/x-markdown': 'text/markdown' };

const COMPACTED = 'http://www.w3.org/ns/json-ld#compacted';

export interface MediaScore {
  /** The offer, as it was given. */
  type: string;
  q: number;
  /** The range that gave the weight, if any matched. */
  range?: string;
  specificity: number;
}

/** Whether the weight came from the type's own name, and not from a wildcard. */
export function isNamed(entry: MediaScore): boolean {
  return entry.specificity >= Level.named;
}

export function parseOffer(type: string): Member {
  const offer = parseList(type, MEDIA_RANGE)[0];
  if (!offer) throw new TypeError(`"${type}" is not a media type. Write it as type/subtype, such as text/csv.`);
  return offer;
}

/**
 * Whether an offer has a parameter that it does not state: markdown is GFM, and so CommonMark too (RFC 7764), and
 * JSON-LD is compacted.
 */
function isImplied(type: string, name: string, value: string): boolean {
  if (type === 'text/markdown') return name === 'variant' && /^(gfm|commonmark)$/i.test(value);
  return type === 'application/ld+json' && name === 'profile' && value.trim() === COMPACTED;
}

function hasParameter(offer: Member, name: string, value: string): boolean {
  const stated = offer.parameters.find((parameter) => parameter[0] === name)?.[1];
  if (name === 'charset') return value.toLowerCase() === (stated ?? 'utf-8').toLowerCase();
  return stated === undefined ? isImplied(offer.value, name, value) : value === stated;
}

function levelOf(range: string, offer: string): number {
  if (range === offer || ALIASES[range] === offer) return Level.named;
  if (range === '*/*') return Level.any;
  return range.endsWith('/*') && offer.startsWith(range.slice(0, -1)) ? Level.type : 0;
}

export function covers(range: Member, type: Member): boolean {
  return levelOf(range.value, type.value) > 0 && range.parameters.every((pair) => hasParameter(type, pair[0], pair[1]));
}

/** `text/markdown, text/x-markdown;q=0.9` weighs markdown at 1: a second-best name counts only where the best is absent. */
function distance(range: Member, offer: Member): number {
  const isSubset = range.parameters.some((pair) => pair[0] === 'variant' && /^commonmark$/i.test(pair[1]));
  return (ALIASES[range.value] === offer.value ? 0.5 : 0) + (isSubset ? 0.25 : 0);
}

function score(type: string, offer: Member, ranges: Member[]): MediaScore {
  let best: MediaScore = { type, q: 0, specificity: 0 };
  let bestFit = 0;
  ranges.forEach((range) => {
    if (!covers(range, offer)) return;
    const specificity = levelOf(range.value, offer.value) + Math.min(range.parameters.length, 99);
    const fit = specificity - distance(range, offer);
    // Of two equally specific ranges the lower weight counts, so that the header's order never matters.
    if (fit > bestFit || (fit === bestFit && range.q < best.q)) {
      best = { type, q: range.q, range: range.value, specificity };
      bestFit = fit;
    }
  });
  return best;
}

/**
 * Makes a function that weighs `types` against an Accept header and returns them all, best first.
 * Ties go to the more specific match, then to the order of `types`; among wildcard matches `usual` comes first.
 * Pass `offers`, from `parseOffer`, for types that may be malformed.
 */
export function mediaScorer(
  types: readonly string[],
  usual?: string,
  offers: Member[] = parseList(types.join(), MEDIA_RANGE),
): (accept: HeaderValue) => MediaScore[] {
  const place = (entry: MediaScore): number =>
    entry.type === usual && !isNamed(entry) ? -1 : types.indexOf(entry.type);
  return (accept) => {
    const listed = parseList(accept, MEDIA_RANGE);
    const ranges = listed.length > 0 ? listed : ANYTHING;
    return offers
      .map((offer, index) => score(types[index]!, offer, ranges))
      .sort((a, b) => b.q - a.q || b.specificity - a.specificity || place(a) - place(b));
  };
}
