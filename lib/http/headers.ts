import { CORS_HEADERS } from './cors.js';
import { isCrossOrigin, varyOf, type Decision } from './decide.js';
import { formatOf } from './formats.js';
import { choiceLinks, pageLinks } from './links.js';
import { ASSET_PREFIX, declaredBy, isUnder, type Site } from './site.js';
import { variantHref } from './urls.js';

/** Response headers by lower-case name. */
export type HeaderMap = Record<string, string>;

type Setter = (name: string, value: string) => unknown;

/** Sets each of `values` on a `Headers` object or on a Node response. */
export function setAll(target: { set: Setter } | { setHeader: Setter }, values: HeaderMap): void {
  for (const name in values) {
    if ('setHeader' in target) target.setHeader(name, values[name]!);
    else target.set(name, values[name]!);
  }
}

/** An asset's URL holds its hash. */
const IMMUTABLE = 'public, max-age=31536000, immutable';

function varyFor(site: Site, { outcome, target }: Decision): string[] {
  if (outcome === 'foreign' || outcome === 'moved') return [];
  if (outcome === 'missing') return ['Accept'];
  // An index has no format of its own for errors, so Accept chooses one.
  return varyOf(site, target).concat(outcome === 'no-encoding' && target.kind === 'file' ? ['Accept'] : []);
}

function cacheControlFor(decision: Decision): string | undefined {
  if (decision.settings.private) return decision.settings.cacheControl;
  if (decision.outcome === 'foreign' || decision.outcome === 'navigation') return undefined;
  if (decision.outcome === 'missing') return 'no-cache';
  const isAsset = decision.outcome === 'file' && isUnder(decision.target.path, ASSET_PREFIX);
  return isAsset ? IMMUTABLE : decision.settings.cacheControl;
}

function describeVariant(site: Site, decision: Decision, headers: HeaderMap): void {
  const path = decision.target.path;
  headers['content-language'] = decision.locale;
  headers['content-location'] = variantHref(site, path, decision.locale, decision.format);
  headers.link = pageLinks(site, path, decision.locale, decision.format);
  if (decision.asPlainText) headers['content-type'] = formatOf('text').contentType;
  if (declaredBy(site, path, decision.locale).noindex) headers['x-robots-tag'] = 'noindex';
}

function sendsHtml({ outcome, format, error }: Decision): boolean {
  if (outcome === 'variant' || outcome === 'untranslated' || outcome === 'moved') return format === 'html';
  if (outcome === 'choices') return error !== 'problem';
  if (outcome === 'no-format' || outcome === 'no-encoding') return error === 'html';
  return outcome !== 'file';
}

/** The headers that follow from a decision alone: all but those that describe the body's bytes. */
export function headersFor(site: Site, decision: Decision): HeaderMap {
  const headers: HeaderMap = {};
  const outcome = decision.outcome;
  if (outcome === 'preflight') return headers;
  const hints = decision.settings.clientHints;
  const vary = varyFor(site, decision).concat(hints);
  const cacheControl = cacheControlFor(decision);
  if (vary.length > 0) headers.vary = vary.join(', ');
  if (hints.length > 0) headers['accept-ch'] = hints.join(', ');
  if (cacheControl) headers['cache-control'] = cacheControl;
  if (site.contentSignal && (outcome === 'variant' || outcome === 'file')) {
    headers['content-signal'] = site.contentSignal;
  }
  if (isCrossOrigin(site, decision.target) && !sendsHtml(decision)) Object.assign(headers, CORS_HEADERS);
  if (outcome === 'variant') describeVariant(site, decision, headers);
  if (decision.target.kind === 'page' && ['choices', 'no-format', 'no-encoding'].includes(outcome)) {
    headers.link = choiceLinks(site, decision.target.path, decision.locale);
  }
  return headers;
}
