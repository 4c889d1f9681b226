import { replaceOrigin } from '../document/relative-urls.js';
import type { Store } from '../store/read.js';
import type { StoreIndex } from '../store/types.js';
import { oncePer } from './remember.js';

/** A host that the app routes to other pages than the main site's. */
export interface Tenant {
  main: Store;
  host: string;
  /** The prefix of its links: its origin if the config's `origins` allows it, or else empty, for relative links. */
  origin: string;
}

/**
 * A tenant's view of the store. It has no sources, no prerender record, and none of the main site's name, description
 * or search page.
 */
export type TenantStore = Store & { tenant: Tenant };

/** A tenant's bodies are made under this origin, which `withTenantOrigin` then replaces. No page has it in its text. */
const PLACEHOLDER_HOST = 'tenant.next-negotiate.invalid';
const PLACEHOLDER = `https://${PLACEHOLDER_HOST}`;

export function tenantOf(store: Store): Tenant | undefined {
  return (store as Partial<TenantStore>).tenant;
}

/** The store index for tenants. All tenants share one. */
export const tenantIndexOf = oncePer((main: StoreIndex): StoreIndex => {
  const { productionOrigin, moved, declared, ...site } = main.site;
  const { name, description, search, ...settings } = main.settings;
  const locales = { [site.defaultLocale]: site.locales[site.defaultLocale]! };
  const theirs = { ...site, origin: PLACEHOLDER, locales, localePrefixes: false, pages: {} };
  return { ...main, site: theirs, settings, pages: {}, files: {} };
});

/** Replaces the placeholder origin in a body with the tenant's origin, or makes the links relative. */
export function withTenantOrigin(store: Store, text: string): string {
  const tenant = tenantOf(store);
  if (!tenant) return text;
  const { origin, host } = tenant;
  return replaceOrigin(text, PLACEHOLDER, origin).replaceAll(PLACEHOLDER_HOST, origin ? host : 'This site');
}
