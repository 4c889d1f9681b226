import { createSigner, type Signer } from './signer.js';

// A platform writes the headers that say who is asking on every request that it receives, our own request for a page's
// HTML included. So that request carries the reader's, signed, and the middleware puts them back.

/** On that request: the signed `ReaderHeaders`. On its response: that the middleware has put them back. */
export const READER_HEADER = 'x-negotiate-reader';

export type ReaderHeaders = Record<string, string>;

/** Host, address and place: the standard names, then those of Vercel, Netlify, CloudFront, OpenNext and Cloudflare. */
const NAMES = [
  'host|forwarded|x-forwarded-.*|x-real-ip|true-client-ip',
  'x-vercel-(ip-.*|forwarded-for|proxied-for)',
  'x-nf-(client-connection-ip|geo)|x-country',
  'cloudfront-viewer-.*',
  'x-open-next-(city|country|region|latitude|longitude)',
  'cf-(connecting-ip.*|ip.*|region.*|metro-code|postal-code|timezone)',
];

const PATTERN = new RegExp(`^(${NAMES.join('|')})$`);

export function isReaderHeader(name: string): boolean {
  return PATTERN.test(name);
}

export function readerHeadersIn(headers: Record<string, string>): ReaderHeaders {
  return Object.fromEntries(Object.entries(headers).filter(([name]) => isReaderHeader(name)));
}

export function createReaderSigner(secret: string): Signer<ReaderHeaders> {
  return createSigner(secret, READER_HEADER);
}
