import type { Client } from '../build/app/anonymous-client.js';
import type { DictionaryCoding } from '../http/dictionary.js';
import { formatOf } from '../http/formats.js';
import type { HeaderMap } from '../http/headers.js';
import { isShareable } from '../http/merge.js';
import { isStaticDefault } from '../next-internals/quirks.js';
import type { RawResponse } from '../system/client.js';
import {
  Unexportable,
  type Dictionary,
  type RecordedRoute,
  type Recording,
  type Resource,
  type Route,
  type Variant,
} from './types.js';

/** The running build. */
export interface Origin {
  send: Client;
  /** Whether two requests could be treated differently at a URL, beyond what the prerender record knows of its page. */
  mayBeGuarded(href: string, kind: Resource['kind']): Promise<boolean>;
  dictionary?: Dictionary;
}

/**
 * Headers that describe one exchange and not the variant, so they are not recorded. nginx takes the coding from the
 * file that it sends.
 */
const TRANSIENT =
  /^(age|connection|content-(encoding|length)|date|keep-alive|server|transfer-encoding|x-nextjs-cache)$/;

function lastingHeaders({ headers }: RawResponse): HeaderMap {
  return Object.fromEntries(Object.entries(headers).filter(([name]) => !TRANSIENT.test(name))) as HeaderMap;
}

function objectionTo({ status, headers }: RawResponse, { format, language, stored }: Variant): string | undefined {
  const cacheControl = headers['cache-control'] ?? '';
  if (status !== 200) return `answers ${status} to an anonymous request`;
  if (headers['set-cookie']) return 'sets a cookie';
  if (!isShareable(cacheControl)) return `answers Cache-Control: ${cacheControl}`;
  // This is how Next writes the lifetime of a page that it renders again from time to time.
  if (format === 'html' && /^s-maxage=\d+/.test(cacheControl) && !isStaticDefault(cacheControl))
    return 'is revalidated by Next';
  if (!headers.etag) return 'has no ETag, so it may differ each time';
  if (stored && !headers.etag.includes(stored.hash)) return 'has other text than the build saw';
  const asked =
    (!format || headers['content-type'] === formatOf(format).contentType) &&
    (!language || headers['content-language'] === language);
  return asked && !headers['content-encoding'] ? undefined : 'is answered by the app in its own way';
}

function vet(response: RawResponse, href: string, variant: Variant): HeaderMap {
  const objection = objectionTo(response, variant);
  if (objection) throw new Unexportable(`${href} ${objection}`);
  return lastingHeaders(response);
}

/** nginx will give a request with a cookie the same answer as one without, so this checks that Next does too. */
async function checkSameWithCookie(
  send: Client,
  href: string,
  { variant, headers }: RecordedRoute['answers'][0],
): Promise<void> {
  const again = lastingHeaders(await send('HEAD', href, variant, { cookie: 'next-negotiate-export=1' }));
  const changed = Object.keys({ ...headers, ...again }).find((name) => headers[name] !== again[name]);
  if (changed) throw new Unexportable(`${href} has a ${changed} header that is not always the same`);
}

async function recordRoute({ send }: Origin, { href, variants, readsQuery }: Route): Promise<RecordedRoute> {
  const answers = [];
  for (const variant of variants) {
    answers.push({ variant, headers: vet(await send('HEAD', href, variant), href, variant) });
  }
  await checkSameWithCookie(send, href, answers[0]!);
  return { href, answers, readsQuery };
}

/** Fetches each HTML variant once. One file must be right for all the URLs that lead to it. */
async function renderedBodies(send: Client, routes: RecordedRoute[]): Promise<Map<Variant, Uint8Array>> {
  const fetched = new Map<Variant, RawResponse>();
  for (const { href, answers } of routes) {
    for (const { variant, headers } of answers.filter((answer) => !answer.variant.stored)) {
      if (!fetched.has(variant)) fetched.set(variant, await send('GET', href, variant));
      const same = vet(fetched.get(variant)!, href, variant).etag === headers.etag;
      if (!same) throw new Unexportable(`${href} has other HTML than the page's other URLs`);
    }
  }
  return new Map([...fetched].map(([variant, { body }]) => [variant, body]));
}

/**
 * Records what a browser that has the compression dictionary gets: a file of its own, or the usual files if Next has
 * none.
 */
async function recordDictionaryAnswers(
  { send, dictionary }: Origin,
  recording: Recording,
  coding: DictionaryCoding,
): Promise<void> {
  const internal = { 'accept-encoding': coding, 'available-dictionary': dictionary!.id };
  const made = new Map<Variant, Variant>();
  for (const { href, answers } of recording.routes) {
    for (const { variant, headers } of answers.filter((each) => each.variant.format === 'html' && !each.shared)) {
      const response = await send('GET', href, variant, internal);
      if (response.status !== 200 || response.headers.etag !== headers.etag) continue;
      const isEncoded = response.headers['content-encoding'] === coding;
      if (isEncoded && !made.has(variant)) {
        made.set(variant, { ...variant, file: `${variant.file}.${coding}`, compressed: false });
        recording.bodies.set(made.get(variant)!, response.body);
      }
      answers.push({
        variant: isEncoded ? made.get(variant)! : variant,
        headers: lastingHeaders(response),
        shared: coding,
      });
    }
  }
}

/** Asks for every variant at every URL, since the app's `headers()` may treat each differently. */
export async function record(origin: Origin, resource: Resource): Promise<Recording> {
  const routes = [];
  for (const route of resource.routes) {
    if (await origin.mayBeGuarded(route.href, resource.kind)) {
      throw new Unexportable(`the app's middleware, or a rule with conditions, matches ${route.href}`);
    }
    try {
      routes.push(await recordRoute(origin, route));
    } catch (error) {
      if (!(error instanceof Unexportable && route.claimable)) throw error;
    }
  }
  const recording = { path: resource.path, routes, bodies: await renderedBodies(origin.send, routes) };
  for (const coding of origin.dictionary?.codings ?? []) await recordDictionaryAnswers(origin, recording, coding);
  return recording;
}
