import type { HeaderValue } from './list.js';

/** The three headers that negotiation reads, and the only ones. */
export interface Preferences {
  accept?: HeaderValue;
  acceptLanguage?: HeaderValue;
  acceptEncoding?: HeaderValue;
}

/** A `Headers` object, or an object with lower-case names such as Node's `request.headers`. */
export type RequestHeaders = { get(name: string): string | null } | Record<string, string | string[] | undefined>;

/** Gives a request's header by its lower-case name. */
export type ReadHeader = (name: string) => string | null | undefined;

export function readHeader(headers: RequestHeaders, name: string): HeaderValue {
  if (typeof headers.get === 'function') return headers.get(name);
  const value = (headers as Record<string, string | string[] | undefined>)[name];
  return Array.isArray(value) ? value.join(', ') : value;
}

export function readPreferences(headers: RequestHeaders): Preferences {
  return {
    accept: readHeader(headers, 'accept'),
    acceptLanguage: readHeader(headers, 'accept-language'),
    acceptEncoding: readHeader(headers, 'accept-encoding'),
  };
}
