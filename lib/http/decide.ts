import { errorFormatOf, readAccept, type ErrorFormat } from './accept.js';
import { isReadPreflight } from './cors.js';
import { rankCodings, type Coding } from './encoding.js';
import type { FormatId } from './formats.js';
import { selectLanguage } from './language.js';
import type { HeaderValue } from './list.js';
import type { Preferences } from './request.js';
import { isMultilingual, settingsFor, translationsOf, type PathSettings, type Site } from './site.js';
import type { Target } from './target.js';
import { VARIANTS_SUFFIX } from './urls.js';

export type Outcome =
  /** Send the page in `format` and `locale`. */
  | 'variant'
  /** Send a stored index or asset. */
  | 'file'
  /** A request from Next's router or a form. Rewrite it to the page in `locale`, and negotiate nothing else. */
  | 'navigation'
  /** 204: a browser may go on to read this from another origin. */
  | 'preflight'
  /** 300: list the page's variants. */
  | 'choices'
  /** 307: the pinned language is missing. */
  | 'untranslated'
  /** 308: the page has another path now. */
  | 'moved'
  /** 404: there is no such page. */
  | 'missing'
  /** 406: no format, or no coding, is acceptable. */
  | 'no-format'
  | 'no-encoding'
  /** The URL is not ours, so the app handles it. */
  | 'foreign';

/** The one result of negotiating a request. */
export interface Decision {
  outcome: Outcome;
  target: Target;
  settings: PathSettings;
  format: FormatId;
  locale: string;
  /** The acceptable codings, best first. */
  codings: Coding[];
  /** The format for an error, should there be one. */
  error: ErrorFormat;
  /** Whether the markdown at a `.md` URL is to be labelled `text/plain`. */
  asPlainText: boolean;
}

export interface Inquiry extends Preferences {
  method: string;
  /** Whether it comes from Next's client-side router. */
  navigation?: boolean;
  /** Access-Control-Request-Method. */
  requestedMethod?: HeaderValue;
}

/** The Accept headers that the answer at `target` depends on. */
export function varyOf(site: Site, target: Pick<Target, 'kind' | 'format' | 'locale'>): string[] {
  if (target.kind === 'file') return ['Accept-Encoding'];
  const names = target.format && target.format !== 'markdown' ? [] : ['Accept'];
  if (!target.locale && isMultilingual(site)) names.push('Accept-Language');
  return names.concat('Accept-Encoding');
}

/** Whether other origins may read the URL of a page or an index, in formats other than HTML. */
export function isCrossOrigin(site: Site, target: Target): boolean {
  if (!site.cors || target.format === 'html' || settingsFor(site.rules, target.path).private) return false;
  return target.kind === 'page' || (target.kind === 'file' && site.indexes.includes(target.path));
}

function pageOutcome(target: Target, inquiry: Inquiry, translated: boolean, refused: boolean): Outcome {
  const reads = inquiry.method === 'GET' || inquiry.method === 'HEAD';
  const mayBeHtml = target.suffix === '' || target.format === 'html';
  if (target.moved) return 'moved';
  if (!reads) return mayBeHtml && translated ? 'navigation' : 'foreign';
  if (!translated) return 'untranslated';
  if (target.suffix === VARIANTS_SUFFIX) return 'choices';
  if (inquiry.navigation && mayBeHtml) return 'navigation';
  return refused ? 'no-format' : 'variant';
}

function otherOutcome(target: Target, method: string): Outcome {
  // Next answers a malformed path with 500 in an app that has a dynamic route.
  if (target.kind === 'internal' || target.kind === 'malformed') return 'missing';
  return target.kind === 'file' && (method === 'GET' || method === 'HEAD') ? 'file' : 'foreign';
}

export function decide(site: Site, target: Target, inquiry: Inquiry): Decision {
  const settings = settingsFor(site.rules, target.path);
  const isPage = target.kind === 'page';
  // A suffix also fixes the format of a page's errors, because `Vary` at most such URLs leaves Accept out.
  const accepted =
    isPage && target.format
      ? { format: target.format, error: errorFormatOf(target.format) }
      : readAccept(inquiry.accept);
  const translations = isPage ? translationsOf(site, target.path) : [site.defaultLocale];
  const translated = !target.locale || translations.includes(target.locale);
  const codings = rankCodings(inquiry.acceptEncoding);

  let outcome = isPage
    ? pageOutcome(target, inquiry, translated, settings.strict && !accepted.format)
    : otherOutcome(target, inquiry.method);
  if (isReadPreflight(inquiry.method, inquiry.requestedMethod) && isCrossOrigin(site, target)) outcome = 'preflight';
  if (codings.length === 0 && (outcome === 'variant' || outcome === 'file')) outcome = 'no-encoding';
  return {
    outcome,
    target,
    settings,
    format: outcome === 'navigation' ? 'html' : (accepted.format ?? 'html'),
    locale: target.locale && translated ? target.locale : selectLanguage(inquiry.acceptLanguage, translations),
    codings,
    error: accepted.error === 'html' ? errorFormatOf(target.format) : accepted.error,
    asPlainText: target.format === 'markdown' && readAccept(inquiry.accept).namesHtmlNotMarkdown,
  };
}
