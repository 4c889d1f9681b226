import { decode } from '../../shown/targets.js';

export { decode };

/** Reduces a URL, as some format writes it, to a string that is equal for equal targets. */
export type UrlKey = (url: string) => string;

export function resolveUrl(url: string, base: string | URL): URL | undefined {
  return URL.canParse(url, String(base)) ? new URL(url, base) : undefined;
}

/** The image that Next's optimiser is asked for. */
function unwrapImage(url: URL): URL {
  const source = /\/_next\/image\/?$/.test(url.pathname) && url.searchParams.get('url');
  return (source && resolveUrl(source, url)) || url;
}

/** The bundler and the store each publish a file that stands beside a source, under a hash of their own. */
function assetName(path: string): string | undefined {
  const bundled = /\/_next\/static\/(?:immutable\/)?media\/(.+)\.[\w~-]+(\.\w+)$/.exec(path);
  return bundled ? bundled[1]! + bundled[2]! : /\/_content\/[^/]+\/(.+)$/.exec(path)?.[1];
}

/** `origins` are the site's own. `samePage` reduces the spellings of one of its paths to one. */
export function urlKeys(base: string, origins: string[], samePage: (path: string) => string): UrlKey {
  return (written) => {
    const resolved = resolveUrl(written, base);
    if (!resolved) return written;
    const url = unwrapImage(resolved);
    if (!origins.includes(url.origin)) return decode(url.href);
    const path = decode(url.pathname);
    return (assetName(path) ?? (samePage(path).replace(/\/$/, '') || '/')) + decode(url.search + url.hash);
  };
}
