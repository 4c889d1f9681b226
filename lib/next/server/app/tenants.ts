import { LRUCache } from 'lru-cache';
import { FetchHtmlError, requireVerdict, routeInfoOf } from '../../../derive/answer.js';
import { redirectOf } from '../../../derive/links.js';
import { oncePer, remembered } from '../../../derive/remember.js';
import { tenantIndexOf, type TenantStore } from '../../../derive/tenant.js';
import type { HeaderMap } from '../../../http/headers.js';
import { PRIVATE_CACHE_CONTROL } from '../../../http/site.js';
import { incomingAt } from '../../../routing/app-router.js';
import { isMainHost, namedHost, trustedOrigin } from '../../../routing/hosts.js';
import { appPageHref } from '../../../routing/app-page.js';
import type { Store } from '../../../store/read.js';
import { currentPublicPage } from '../is-current.js';
import { fetchAnonymously, type Requester } from './fetch-html.js';
import { publicPageListOf, type AliasStore } from './public-pages.js';
import { stateOf } from './state.js';
import type { VariantRequest } from './variant.js';

/** The store and the requester by which to answer a request. */
export interface Scope {
  store: Store;
  requester: Requester;
}

/** What a server remembers of the hosts other than the main site's. */
const hostsOf = oncePer((_main: Store) => ({
  isTenant: new LRUCache<string, Promise<boolean>>({ max: 5000, ttl: 300_000 }),
  tenants: new LRUCache<string, TenantStore>({ max: 200 }),
  // Few, because each has a search index of its own.
  aliases: new LRUCache<string, AliasStore>({ max: 8 }),
}));

/** The host that the request names, the one in its `Host` header, and a key for the two. */
function hostsIn({ headers }: Requester): { host?: string; hostHeader?: string; key: string } {
  const host = namedHost((name) => headers[name]?.toString());
  const hostHeader = namedHost((name) => (name === 'host' ? headers.host?.toString() : undefined));
  return { host, hostHeader, key: `${host} ${hostHeader}` };
}

/** Where the app routes `/`: to a route, or by a redirect. A refusal has neither, and a rewritten source an empty route. */
async function homeOf({ index }: Store, requester: Requester): Promise<{ route?: string; redirect?: string }> {
  const answer = await fetchAnonymously(index.site.origin, requester)(appPageHref(index.site, '/'), { method: 'HEAD' });
  // A page that fails has still been routed.
  const route = routeInfoOf(answer)?.route ?? (answer.status === 200 ? '' : undefined);
  if (route === undefined) requireVerdict(answer);
  return { route, redirect: redirectOf(index, answer) };
}

/** Whether the config's `origins` names the host, or the app routes its `/` elsewhere than the main site's. */
async function isTenant({ store, requester }: Scope, host: string, asTenant: Requester): Promise<boolean> {
  const { site } = store.index;
  const home = appPageHref(site, '/');
  const theirs = await homeOf(store, asTenant);
  // A host that redirects `/` to `/` leads to another host.
  if (theirs.redirect === home) return false;
  if (trustedOrigin(site, host) && !isMainHost(site, host.replace(/^www\./, ''))) return true;
  const rewriteFor = (name: string): unknown =>
    stateOf(store).map.rewrite(incomingAt(home, (header) => (header.endsWith('host') ? name : undefined))).via;
  if (rewriteFor(host) !== rewriteFor(new URL(site.origin).host)) return true;
  return theirs.route !== undefined && theirs.route !== (await homeOf(store, requester)).route;
}

/** Whether the build found that no middleware or conditional rule matches `/`. Every host then has one home page. */
function hasOneHome(store: Store): boolean {
  const homes = [{ path: '/' }, { path: '/', locale: store.index.site.defaultLocale }];
  return homes.some((page) => currentPublicPage(store, page)?.mayBeGuarded === false);
}

function onHost({ store, requester }: Scope, host: string): Requester {
  const { site } = store.index;
  const origin = trustedOrigin(site, host) ?? `${new URL(site.origin).protocol}//${host}`;
  return { ...requester, tenant: { origin, mainOrigin: site.origin, hostHeader: hostsIn(requester).hostHeader } };
}

/**
 * The scope of the tenant whose host the request names, or else `scope` itself. The host never changes the address that
 * we fetch from. It throws if the app fails to answer.
 */
async function scopeOfHost(scope: Scope): Promise<Scope> {
  const { store, requester } = scope;
  const { site } = store.index;
  const { host, key } = hostsIn(requester);
  if (requester.tenant || !host || isMainHost(site, host) || hasOneHome(store)) return scope;
  const known = hostsOf(store);
  const asTenant = onHost(scope, host);
  if (!(await remembered(known.isTenant, key, () => isTenant(scope, host, asTenant)))) return scope;
  const tenant = { main: store, host, origin: trustedOrigin(site, host) ?? '' };
  const make = (): TenantStore => ({ ...store, index: tenantIndexOf(store.index), prerenderRecord: undefined, tenant });
  return { store: remembered(known.tenants, key, make), requester: asTenant };
}

/**
 * The scope of an index, a search or a 404. On any other host than the main site's, a tenant's or not, the app is asked
 * under the reader's own host headers, since a guard may go by either. It throws if the app fails to say which site the host has.
 */
export async function scopeOfIndexes(given: Scope): Promise<Scope> {
  const scope = await scopeOfHost(given);
  const { store, requester } = scope;
  const { host, hostHeader, key } = hostsIn(requester);
  const isMain = [host, hostHeader].every((each) => isMainHost(store.index.site, each));
  if (requester.tenant || !host || isMain || publicPageListOf(store).isFinal) return scope;
  const alias = remembered(hostsOf(store).aliases, key, () => ({ ...store, isAlias: true }));
  return { store: alias, requester: onHost(scope, host) };
}

/** Makes the response private if only `X-Forwarded-Host` named the host, because a shared cache keys on `Host`. */
export function tenantCacheControl({ tenant }: Requester): HeaderMap {
  const isForwarded =
    tenant && tenant.origin !== tenant.mainOrigin && !tenant.origin.endsWith(`//${tenant.hostHeader}`);
  return isForwarded ? { 'cache-control': PRIVATE_CACHE_CONTROL } : {};
}

/** Whether the app may route this request by its host. If not, the tenant lookup and its requests are skipped. */
function mayBeRoutedByHost({ store, subject, requester }: VariantRequest): boolean {
  const { site, routes } = store.index;
  const rewrites = Object.values(routes.rewrites).flat();
  if (rewrites.some(({ has = [] }) => has.some(({ type }) => type === 'host'))) return true;
  if (subject.kind === 'variant') return subject.skipsRecord === true;
  const { host } = hostsIn(requester);
  const usual = store.prerenderRecord?.publicPages[subject.path]?.route ?? subject.path;
  return (subject.route ?? usual) !== usual || (host !== undefined && trustedOrigin(site, host) !== undefined);
}

/** Adapts the request to its host's tenant, if any. A tenant has no sources, so all its pages are the app's own. */
export async function forHost(request: VariantRequest): Promise<VariantRequest> {
  if (!mayBeRoutedByHost(request)) return request;
  const scope = await scopeOfHost(request).catch((error: unknown) => {
    throw new FetchHtmlError(503, 'The app did not say which site this host has. Try again shortly.', error);
  });
  const { subject, plan } = request;
  if (subject.kind === 'derived' || !scope.requester.tenant) return { ...request, ...scope };
  const { pathname, search } = new URL(scope.store.index.site.origin + subject.href);
  const path = stateOf(scope.store).map.pathOf(pathname) ?? subject.path;
  const headers = { ...plan.headers, link: '' };
  return { ...scope, subject: { ...subject, kind: 'derived', path, search }, plan: { ...plan, headers } };
}
