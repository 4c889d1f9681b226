import type { HeaderMap } from '../http/headers.js';

// A platform overwrites the host, address and location headers of every request, including our own request for a page's
// HTML. So that request carries a signed copy of the reader's, which the middleware restores.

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

export function readerHeadersIn(headers: HeaderMap): HeaderMap {
  return Object.fromEntries(Object.entries(headers).filter(([name]) => isReaderHeader(name)));
}
