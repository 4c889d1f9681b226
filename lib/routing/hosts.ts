import type { ReadHeader } from '../http/request.js';
import type { Site } from '../http/site.js';

const HOST = /^(?:[a-z\d_-]+(?:\.[a-z\d_-]+)*\.?|\[[\da-f:.]+\])(?::\d{1,5})?$/;

/** The host that the reader named, as Next and its packages read it. It is never written into a response. */
export function namedHost(header: ReadHeader): string | undefined {
  const host = (header('x-forwarded-host') || header('host'))?.split(',', 1)[0]!.trim().toLowerCase();
  return host && host.length <= 260 && HOST.test(host) && URL.canParse(`http://${host}`)
    ? host.replace(/:(80|443)$/, '')
    : undefined;
}

export function isMainHost(site: Site, host: string | undefined): boolean {
  return host === undefined || site.origin.endsWith(`//${host}`);
}

/** The origin of `host`, if the config's `origins` has it or a pattern for it. A `*` stands for one label. */
export function trustedOrigin({ origins = [] }: Site, host: string): string | undefined {
  const asPattern = host.replace(/^[a-z\d-]+(?=\.)/, '*');
  const found = origins.find((origin) => origin.endsWith(`//${host}`) || origin.endsWith(`//${asPattern}`));
  return found && `${found.split('//', 1)[0]}//${host}`;
}

/** A `Link` header with `to`, an origin or nothing, in place of the origin `from`. */
export function moveLinks(link: string, from: string, to: string): string {
  return link.replaceAll(`<${from}/`, () => `<${to}/`);
}

/**
 * For HTML, which is sent with no further request to the app: the origin for its `Link` header. Where the app has
 * rewritten a request on another host than the site's, that may be a tenant's, and links are then relative.
 */
export function linkOrigin(site: Site, header: ReadHeader, isRewritten: boolean): string {
  const host = isRewritten ? namedHost(header) : undefined;
  return isMainHost(site, host) ? site.origin : (trustedOrigin(site, host!) ?? '');
}
