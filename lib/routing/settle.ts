// Completes a plan with what the app has answered.
import { decide } from '../http/decide.js';
import { headersFor, type HeaderMap } from '../http/headers.js';
import { privately } from '../http/merge.js';
import type { ReadHeader } from '../http/request.js';
import { pageHref } from '../http/urls.js';
import { resolveTarget } from '../http/target.js';
import type { AppMap } from './app-map.js';
import type { Plan } from './plan.js';

/** The headers that name a source's language. */
const OF_A_LANGUAGE = ['content-language', 'content-location', 'link', 'x-robots-tag'];

/** The language in which `route` shows the source at `path`. `undefined` if it is another page. */
export function languageAt({ site }: AppMap, path: string, route: string | undefined): string | undefined {
  const target = route === undefined ? undefined : resolveTarget(site, pageHref(site, route));
  const locale = target?.locale ?? site.defaultLocale;
  return target?.kind === 'page' && target.path === path && site.pages[path]![locale] !== undefined
    ? locale
    : undefined;
}

/**
 * The plan for what the app has rendered at `route`, a decoded path with no base path. The app's middleware may have
 * chosen another language of a source, or another page.
 */
export function settle<Settled extends Plan>(map: AppMap, plan: Settled, route: string | undefined): Settled {
  const { site } = map;
  const { subject } = plan;
  if (subject.kind === 'derived') return { ...plan, subject: { ...subject, route } };
  if (subject.kind !== 'variant' && (subject.kind !== 'page' || subject.search !== undefined)) return plan;
  const locale = languageAt(map, subject.path, route);
  if (locale === subject.locale) return plan;
  if (locale === undefined) return { ...plan, subject: { ...subject, skipsRecord: true } };
  const format = subject.kind === 'variant' ? subject.format : 'html';
  const target = { kind: 'page', path: subject.path, locale, format, suffix: '' } as const;
  const described = headersFor(site, decide(site, target, { method: 'GET' }));
  const headers = { ...plan.headers };
  for (const name of plan.headers['content-language'] ? OF_A_LANGUAGE : []) {
    if (described[name]) headers[name] = described[name];
    else delete headers[name];
  }
  return { ...plan, headers, subject: { ...subject, locale } };
}

/** For a source's `.html` URL: the plan by which Next's own response goes out, as it does at the page's own URL. */
export function asHtml<Html extends Plan>(plan: Html): Html | undefined {
  const { subject } = plan;
  if (subject.kind !== 'variant' || subject.suffix !== '.html' || subject.skipsRecord) return undefined;
  return { ...plan, subject: { kind: 'page', path: subject.path, locale: subject.locale } };
}

export function hasCredentials(header: ReadHeader): boolean {
  return Boolean(header('cookie') ?? header('authorization'));
}

/** `headers`, for a response that no shared cache may keep. */
export function keptPrivate(headers: HeaderMap): HeaderMap {
  return { ...headers, 'cache-control': privately(headers['cache-control'] ?? 'no-cache') };
}
