import { LRUCache } from 'lru-cache';
import { FetchHtmlError, routeInfoOf, type FetchHtml } from '../../../derive/answer.js';
import { redirectedPath } from '../../../derive/anonymous.js';
import { NoVerdictError } from '../../../derive/retry.js';
import { tenantIndexOf, type TenantStore } from '../../../derive/tenant.js';
import type { HeaderMap } from '../../../http/headers.js';
import { PRIVATE_CACHE_CONTROL } from '../../../http/site.js';
import { isMainHost, namedHost, trustedOrigin } from '../../../routing/hosts.js';
import { ownHref } from '../../../routing/own-page.js';
import type { Store } from '../../../store/read.js';
import { currentPublicPage } from '../is-current.js';
import { MAX_AGE_MS } from './anonymous-checks.js';
import { fetchAnonymously, type Requester } from './fetch-html.js';
import { publicPageListOf } from './public-pages.js';
import { stateOf } from './state.js';
import type { VariantRequest } from './variant.js';

/** What a host serves at `/`. Two hosts are the same site if all of these fields are equal. */
interface Home {
  status: number;
  route?: string;
  redirect?: string;
  title?: string;
}

/** The store and the requester by which to answer a request. */
export interface Scope {
  store: Store;
  requester: Requester;
}

const MAX_TENANTS = 200;

async function homeOf({ index }: Store, fetchHtml: FetchHtml): Promise<Home | undefined> {
  const answer = await fetchHtml(ownHref(index.site, '/'));
  const { status, headers, body } = answer;
  const title = status === 200 ? /<title>([^<]*)/.exec(body.toString())?.[1] : undefined;
  return {
    status,
    route: routeInfoOf(answer)?.route,
    redirect: headers.location && redirectedPath(index, answer),
    title,
  };
}

/** Tells the hosts that the app routes to other pages from those that are only other names of the main site. */
class Tenants {
  private readonly verdicts = new LRUCache<string, Promise<boolean>>({ max: 5000, ttl: MAX_AGE_MS });
  private readonly stores = new LRUCache<string, TenantStore>({ max: MAX_TENANTS });

  constructor(private readonly main: Store) {}

  isTenant(host: string, asMain: Requester, asTenant: Requester): Promise<boolean> {
    let verdict = this.verdicts.get(host);
    if (!verdict) {
      this.verdicts.set(host, (verdict = this.compare(asMain, asTenant)));
      verdict.catch(() => this.verdicts.delete(host));
    }
    return verdict;
  }

  storeOf(host: string): TenantStore {
    const { main } = this;
    if (!this.stores.has(host)) {
      const tenant = { main, host, origin: trustedOrigin(main.index.site, host) ?? '' };
      this.stores.set(host, { ...main, index: tenantIndexOf(main.index), prerenderRecord: undefined, tenant });
    }
    return this.stores.get(host)!;
  }

  private async compare(asMain: Requester, asTenant: Requester): Promise<boolean> {
    const { main } = this;
    const { checks } = publicPageListOf(main);
    const fetchHome = (requester: Requester): Promise<Home | undefined> =>
      homeOf(main, checks.patiently(fetchAnonymously(main.index.site.origin, requester))).catch((error: unknown) => {
        if (error instanceof NoVerdictError && error.status === 500) return { status: 500 };
        throw error;
      });
    const [ours, theirs] = [await fetchHome(asMain), await fetchHome(asTenant)];
    // A host that redirects `/` to `/` leads to another host, as `www.` does.
    return theirs?.redirect !== '/' && JSON.stringify(ours) !== JSON.stringify(theirs);
  }
}

const tenants = new WeakMap<Store, Tenants>();

/**
 * Whether the build found that no middleware or conditional rule matches `/`, so that every host has the same home
 * page.
 */
function hasOneHome(store: Store): boolean {
  const homes = [{ path: '/' }, { path: '/', locale: store.index.site.defaultLocale }];
  return homes.some((page) => currentPublicPage(store, page)?.mayBeGuarded === false);
}

/**
 * The scope of the tenant whose host the request names, or else `scope` itself. The host never changes the address that
 * we fetch from. It throws if the app fails to answer.
 */
export async function scopeOfHost(scope: Scope): Promise<Scope> {
  const { store, requester } = scope;
  const { site } = store.index;
  const host = namedHost((name) => requester.headers[name]?.toString());
  if (requester.tenant || !host || isMainHost(site, host) || hasOneHome(store)) return scope;
  if (!tenants.has(store)) tenants.set(store, new Tenants(store));
  const asTenant = {
    ...requester,
    tenant: {
      origin: trustedOrigin(site, host) ?? `${new URL(site.origin).protocol}//${host}`,
      mainOrigin: site.origin,
    },
  };
  const known = tenants.get(store)!;
  return (await known.isTenant(host, requester, asTenant))
    ? { store: known.storeOf(host), requester: asTenant }
    : scope;
}

/** Makes the response private if only `X-Forwarded-Host` named the tenant, because a shared cache keys on `Host`. */
export function tenantCacheControl({ tenant, headers }: Requester): HeaderMap {
  const host = namedHost((name) => (name === 'host' ? headers.host?.toString() : undefined));
  return tenant && !tenant.origin.endsWith(`//${host}`) ? { 'cache-control': PRIVATE_CACHE_CONTROL } : {};
}

/** Whether the app may route this request by its host. If not, the tenant lookup and its requests are skipped. */
function mayBeRoutedByHost({ store, subject, requester }: VariantRequest): boolean {
  const { site, routes } = store.index;
  const rewrites = Object.values(routes.rewrites).flat();
  if (rewrites.some(({ has = [] }) => has.some(({ type }) => type === 'host'))) return true;
  if (subject.kind === 'variant') return subject.skipsRecord === true;
  const host = namedHost((name) => requester.headers[name]?.toString());
  const usual = store.prerenderRecord?.publicPages[subject.path]?.route ?? subject.path;
  return (subject.route ?? usual) !== usual || (host !== undefined && trustedOrigin(site, host) !== undefined);
}

/**
 * Adapts the request to its host's tenant, if any. A tenant has no sources, so each of its pages is one of the app's
 * own.
 */
export async function forHost(request: VariantRequest): Promise<VariantRequest> {
  if (!mayBeRoutedByHost(request)) return request;
  const scope = await scopeOfHost(request).catch((error: unknown) => {
    throw new FetchHtmlError(503, 'The app did not say which site this host has. Try again shortly.', error);
  });
  const { subject, plan } = request;
  if (subject.kind === 'derived' || !scope.requester.tenant) return { ...request, ...scope };
  const { pathname, search } = new URL(scope.store.index.site.origin + subject.href);
  const path = stateOf(scope.store).map.pathOf(pathname) ?? subject.path;
  return {
    ...scope,
    subject: { ...subject, kind: 'derived', path, search },
    plan: { ...plan, headers: { ...plan.headers, link: '' } },
  };
}
