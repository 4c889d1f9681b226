import { anonymousClient, anonymousHtmlFetcher, type Client } from '../build/app/anonymous-client.js';
import { StoreFolder } from '../build/output/folder.js';
import { secretOf } from '../build/output/publish.js';
import type { NextBuild } from '../build/pack/next-build.js';
import { routeInfoOf, type FetchHtml } from '../derive/answer.js';
import { DICTIONARY_CODINGS } from '../http/dictionary.js';
import { formatOf } from '../http/formats.js';
import type { HeaderMap } from '../http/headers.js';
import { isShareable } from '../http/merge.js';
import { isStaticDefault } from '../next-internals/quirks.js';
import { storeDir } from '../store/layout.js';
import { openPack } from '../store/pack.js';
import type { Store } from '../store/read.js';
import type { RawResponse } from '../system/client.js';
import { Unexportable, type Answer, type Dictionary, type Resource, type Route, type Variant } from './types.js';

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

function dictionaryOf(store: Store, build: NextBuild): Dictionary | undefined {
  try {
    const { dictionary, pages } = openPack(build.root, storeDir('build'), store.version)!;
    const page = Object.values(Object.values(pages)[0]!)[0]!;
    return dictionary && { id: dictionary.id, codings: DICTIONARY_CODINGS.filter((coding) => page[coding]) };
  } catch {
    // Next too goes without a pack that is missing or stale.
    return undefined;
  }
}

/** Asks the build that runs at `server` for its answers to an anonymous visitor. */
export class Recorder {
  readonly dictionary?: Dictionary;
  private readonly send: Client;
  private readonly fetchHtml: FetchHtml;

  constructor(
    readonly store: Store,
    private readonly build: NextBuild,
    server: string,
  ) {
    const { origin } = store.index.site;
    this.dictionary = dictionaryOf(store, build);
    this.send = anonymousClient(server, origin);
    this.fetchHtml = anonymousHtmlFetcher(server, origin, secretOf(new StoreFolder(build.root, 'build')));
  }

  /** Asks for every variant at every URL, since the app's `headers()` may treat each differently. */
  async record({ kind, routes = [] }: Resource): Promise<Route<Answer>[]> {
    const recorded: Route<Answer>[] = [];
    const rendered = new Map<string, Answer>();
    for (const route of routes) {
      if (await this.mayBeGuarded(route.href, kind))
        throw new Unexportable(`the app's middleware, or a rule with conditions, matches ${route.href}`);
      try {
        recorded.push({ ...route, variants: await this.answersAt(route, rendered) });
      } catch (error) {
        if (!(error instanceof Unexportable && route.claimable)) throw error;
      }
    }
    return recorded;
  }

  /** Whether two requests could be treated differently at a URL, beyond what the prerender record knows of its page. */
  private async mayBeGuarded(href: string, kind: Resource['kind']): Promise<boolean> {
    if (this.build.conditional.some((pattern) => pattern.test(href))) return true;
    // The app's middleware is shown a page's own URL for each of its formats, and a file's URL as it is.
    return kind === 'file' && routeInfoOf(await this.fetchHtml(href, { method: 'HEAD' }))?.mayBeGuarded !== false;
  }

  private async ask(method: 'GET' | 'HEAD', href: string, variant: Variant): Promise<Answer> {
    const response = await this.send(method, href, variant);
    const objection = objectionTo(response, variant);
    if (objection) throw new Unexportable(`${href} ${objection}`);
    return { ...variant, headers: lastingHeaders(response), body: method === 'GET' ? response.body : undefined };
  }

  /** `rendered` holds each HTML file, which is fetched once and must be right for all the URLs that lead to it. */
  private async answersAt({ href, variants }: Route, rendered: Map<string, Answer>): Promise<Answer[]> {
    const answers: Answer[] = [];
    for (const variant of variants) answers.push(await this.ask('HEAD', href, variant));

    // nginx will give a request with a cookie the same answer as one without, so Next must too.
    const { headers } = answers[0]!;
    const again = lastingHeaders(await this.send('HEAD', href, variants[0]!, { cookie: 'next-negotiate-export=1' }));
    const changed = Object.keys({ ...headers, ...again }).find((name) => headers[name] !== again[name]);
    if (changed) throw new Unexportable(`${href} has a ${changed} header that is not always the same`);

    for (const answer of answers.filter(({ stored }) => !stored)) {
      const page = rendered.get(answer.file) ?? (await this.ask('GET', href, answer));
      if (page.headers.etag !== answer.headers.etag)
        throw new Unexportable(`${href} has other HTML than the page's other URLs`);
      rendered.set(answer.file, page);
      answer.body = page.body;
      answers.push(...(await this.dictionaryAnswers(href, answer)));
    }
    return answers;
  }

  /** What a browser that has the dictionary gets for `html`: a file of its own, or the usual ones if Next has none. */
  private async dictionaryAnswers(href: string, html: Answer): Promise<Answer[]> {
    const answers: Answer[] = [];
    for (const shared of this.dictionary?.codings ?? []) {
      const asking = { 'accept-encoding': shared, 'available-dictionary': this.dictionary!.id };
      const response = await this.send('GET', href, html, asking);
      if (response.status !== 200 || response.headers.etag !== html.headers.etag) continue;
      const encoded = { file: `${html.file}.${shared}`, body: response.body, compressed: false };
      const isEncoded = response.headers['content-encoding'] === shared;
      answers.push({ ...html, ...(isEncoded && encoded), headers: lastingHeaders(response), shared });
    }
    return answers;
  }
}
