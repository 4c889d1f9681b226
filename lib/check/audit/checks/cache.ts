import { randomUUID } from 'node:crypto';
import {
  describeAnswer,
  describeRequest,
  failure,
  headerName,
  membersOf,
  type Outcome,
  type Problem,
} from '../outcome.js';
import type { ProbeResponse, AuditClient, ProbeHeaders } from '../client.js';
import { HTML, languageOf, MARKDOWN, type AuditTarget } from '../target.js';

/** Two requests that differ in one header, and a function that names the variant which this header has selected. */
interface Pair {
  header: string;
  usual: ProbeHeaders;
  other: ProbeHeaders;
  variantOf(answer: ProbeResponse): string;
}

const STATUS_HEADERS = [
  'cache-status',
  'x-cache',
  'x-cache-status',
  'cf-cache-status',
  'x-vercel-cache',
  'x-proxy-cache',
];

function isHit({ headers }: ProbeResponse): boolean {
  return Number(headers.age) > 0 || STATUS_HEADERS.some((name) => /\bhit\b|_hit/i.test(headers[name] ?? ''));
}

function pairsFor({ first, advertised, translations }: AuditTarget): Pair[] {
  const usual = { accept: HTML };
  const pair = (header: string, value: string, variantOf: Pair['variantOf']): Pair => ({
    header,
    usual,
    other: { ...usual, [header]: value },
    variantOf,
  });
  const tag = [...translations.keys(), ...advertised].find((one) => one !== languageOf(first));
  return [
    pair('accept', MARKDOWN, describeAnswer),
    ...(tag ? [pair('accept-language', tag, (answer) => languageOf(answer) ?? 'no language')] : []),
    pair('accept-encoding', 'gzip', (answer) => answer.coding),
  ];
}

/**
 * Requests `early` and then `late` at a URL that no cache has seen. `early` is sent twice, because some caches store a
 * response only on the second request.
 */
async function requestInOrder(
  client: AuditClient,
  early: ProbeHeaders,
  late: ProbeHeaders,
): Promise<{ fresh: ProbeResponse; after: ProbeResponse }> {
  const url = new URL(client.url);
  url.search += `${url.search ? '&' : ''}negotiate-audit=${randomUUID()}`;
  const fresh = await client.send(early, url);
  await client.send(early, url);
  return { fresh, after: await client.send(late, url) };
}

async function checkPair(
  { client }: AuditTarget,
  { header, usual, other, variantOf }: Pair,
): Promise<Problem | undefined> {
  const fix = `Put ${headerName(header)} in the cache's key (on Cloudflare a Cache Rule, on CloudFront the cache policy) and in Vary, then purge it.`;
  const [usualFirst, otherFirst] = [
    await requestInOrder(client, usual, other),
    await requestInOrder(client, other, usual),
  ];
  const mixed = (after: ProbeResponse, alone: ProbeResponse, before: ProbeResponse): Problem | undefined => {
    if (
      variantOf(after) === variantOf(alone) ||
      variantOf(after) !== variantOf(before) ||
      variantOf(after) === 'identity'
    )
      return;
    const message = `${describeRequest(after.sent)} got ${variantOf(after)} after another client had, and ${variantOf(alone)} on its own`;
    return failure(`a cache mixes variants: ${message}`, fix);
  };
  const problem =
    mixed(otherFirst.after, usualFirst.fresh, otherFirst.fresh) ??
    mixed(usualFirst.after, otherFirst.fresh, usualFirst.fresh);
  if (problem || header === 'accept-encoding') return problem;
  // A cache that leaves the query out of its key treats no URL as new, so it gives itself away with a hit on one.
  const { fresh } = otherFirst;
  if (
    isHit(fresh) &&
    variantOf(fresh) === variantOf(usualFirst.fresh) &&
    membersOf(fresh.headers.vary).includes(header)
  ) {
    return failure(
      `a cache seems to mix variants: ${describeRequest(usual)} and ${describeRequest(other)} both got a stored ${variantOf(fresh)}`,
      fix,
    );
  }
}

export async function checkCache(target: AuditTarget): Promise<Outcome> {
  const problems = [];
  for (const pair of pairsFor(target)) problems.push(await checkPair(target, pair));
  return { problems, note: target.client.answers.some(isHit) ? 'a cache answered' : 'no cache showed itself' };
}
