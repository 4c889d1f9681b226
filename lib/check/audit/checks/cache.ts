import { randomUUID } from 'node:crypto';
import { describeAnswer, describeRequest, headerName, HTML, languageOf, MARKDOWN, membersOf } from '../answer.js';
import type { Answer, SentHeaders } from '../answer.js';
import type { Audit, Outcome } from '../target.js';

const STATUS_HEADER = /^((cf-|x-)?cache-status|x-(vercel-|proxy-)?cache)$/;

function isHit({ headers }: Answer): boolean {
  const statuses = Object.keys(headers).filter((name) => STATUS_HEADER.test(name));
  return Number(headers.age) > 0 || statuses.some((name) => /\bhit\b|_hit/i.test(headers[name]!));
}

/**
 * Requests `early` and then `late` at a URL that no cache has seen. `early` is sent twice, because some caches store a
 * response only on the second request.
 */
async function requestInOrder({ client }: Audit, early: SentHeaders, late: SentHeaders): Promise<[Answer, Answer]> {
  const url = new URL(client.url);
  url.search += `${url.search ? '&' : ''}negotiate-audit=${randomUUID()}`;
  const fresh = await client.send(early, url);
  await client.send(early, url);
  return [fresh, await client.send(late, url)];
}

/** Sends two requests that differ in one header, in both orders. `variantOf` names what that header has selected. */
async function checkKey(audit: Audit, header: string, value: string, variantOf: (of: Answer) => string): Promise<void> {
  const fix = `Put ${headerName(header)} in the cache's key (on Cloudflare a Cache Rule, on CloudFront the cache policy) and in Vary, then purge it.`;
  const usual = { accept: HTML };
  const other = { accept: HTML, [header]: value };
  const [usualFirst, otherLast] = await requestInOrder(audit, usual, other);
  const [otherFirst, usualLast] = await requestInOrder(audit, other, usual);
  for (const last of [usualLast, otherLast]) {
    const [alone, before] = (last === usualLast ? [usualFirst, otherFirst] : [otherFirst, usualFirst]).map(variantOf);
    const got = variantOf(last);
    if (got === alone || got !== before || got === 'identity') continue;
    const message = `${describeRequest(last.sent)} got ${got} after another client had, and ${alone} on its own`;
    return audit.fail(`a cache mixes variants: ${message}`, fix);
  }
  // A cache that leaves the query out of its key treats no URL as new, so it gives itself away with a hit on one.
  const isStored = isHit(otherFirst) && variantOf(otherFirst) === variantOf(usualFirst);
  if (header === 'accept-encoding' || !isStored || !membersOf(otherFirst, 'vary').includes(header)) return;
  const message = `${describeRequest(usual)} and ${describeRequest(other)} both got a stored ${variantOf(otherFirst)}`;
  audit.fail(`a cache seems to mix variants: ${message}`, fix);
}

export async function checkCache(audit: Audit): Promise<Outcome> {
  const tag = [...audit.translations.keys(), ...audit.advertised].find((one) => one !== languageOf(audit.first));
  await checkKey(audit, 'accept', MARKDOWN, describeAnswer);
  if (tag) await checkKey(audit, 'accept-language', tag, (answer) => languageOf(answer) ?? 'no language');
  await checkKey(audit, 'accept-encoding', 'gzip', (answer) => answer.coding);
  return { note: audit.client.answers.some(isHit) ? 'a cache answered' : 'no cache showed itself' };
}
