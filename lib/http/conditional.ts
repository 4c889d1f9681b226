import { parseHttpDate } from './date.js';
import { splitOutsideQuotes, type HeaderValue } from './list.js';

/** The request headers that can turn a 200 into something else. */
export interface Conditions {
  ifMatch?: HeaderValue;
  ifUnmodifiedSince?: HeaderValue;
  ifNoneMatch?: HeaderValue;
  ifModifiedSince?: HeaderValue;
  ifRange?: HeaderValue;
  range?: HeaderValue;
}

export interface Validators {
  etag?: string;
  lastModified?: string;
}

/** `get` is given lower-case names. Only GET has ranges (RFC 9110 §14.2). */
export function readConditions(get: (name: string) => HeaderValue, method: string = 'GET'): Conditions {
  return {
    ifMatch: get('if-match'),
    ifUnmodifiedSince: get('if-unmodified-since'),
    ifNoneMatch: get('if-none-match'),
    ifModifiedSince: get('if-modified-since'),
    ifRange: get('if-range'),
    range: method === 'GET' ? get('range') : undefined,
  };
}

/** Weak, since one tag stands for a representation in every encoding (RFC 9110 §8.8.3.3). */
export function weakTag(opaque: string): string {
  return `W/"${opaque}"`;
}

export function opaqueOf(etag: string): string {
  return etag.replace(/^W\//, '').replace(/"/g, '');
}

function matchesStrongly(tag: string, current: string | undefined): boolean {
  return tag === current && !tag.startsWith('W/');
}

function matchesWeakly(tag: string, current: string | undefined): boolean {
  return current !== undefined && opaqueOf(tag) === opaqueOf(current);
}

function lists(header: string, current: string | undefined, matches: typeof matchesWeakly): boolean {
  return splitOutsideQuotes(header, ',').some((tag) => tag === '*' || matches(tag, current));
}

/** `undefined` where either date is missing or unreadable, so that the condition is ignored. */
function changedSince(date: HeaderValue, validators: Validators): boolean | undefined {
  const since = parseHttpDate(date);
  const modified = since === undefined ? undefined : parseHttpDate(validators.lastModified);
  return modified === undefined ? undefined : modified > since!;
}

/** The status of a GET or HEAD, by the first four steps of RFC 9110 §13.2.2. A tag always outranks a date. */
export function preconditionStatus(conditions: Conditions, validators: Validators): 200 | 304 | 412 {
  const failed = conditions.ifMatch
    ? !lists(conditions.ifMatch, validators.etag, matchesStrongly)
    : changedSince(conditions.ifUnmodifiedSince, validators) === true;
  if (failed) return 412;
  const unchanged = conditions.ifNoneMatch
    ? lists(conditions.ifNoneMatch, validators.etag, matchesWeakly)
    : changedSince(conditions.ifModifiedSince, validators) === false;
  return unchanged ? 304 : 200;
}

/**
 * The fifth step of RFC 9110 §13.2.2: the `Range` to answer, unless `If-Range` names other bytes. A date never matches,
 * since none is known to be a strong validator.
 */
export function rangeInForce(conditions: Conditions, etag: string): HeaderValue {
  return !conditions.ifRange || matchesStrongly(conditions.ifRange.trim(), etag) ? conditions.range : undefined;
}
