import { posix } from 'node:path';
import { lineIn } from '../../content/meta/fields.js';
import { isGroup, pagePath, pathConflict } from '../../content/source/page-path.js';
import { toSource } from '../../content/source/read.js';
import { isUnder, isUnlisted, settingsFor } from '../../http/site.js';
import { warn } from '../report.js';
import type { Run } from '../run.js';
import type { Page } from './describe.js';

/** A slug replaces a path's last segment. With a slash in front, or the folder's own name, it starts at the mount. */
function pathOfSlug({ meta: { path, slug = '' } }: Page, { config }: Run): string {
  const prefixes = config.mounts.map(({ prefix }) => prefix).filter((prefix) => isUnder(path, prefix));
  const mount = prefixes.sort((a, b) => b.length - a.length)[0] ?? '/';
  const [folder, rooted] = [posix.dirname(path), pagePath('/', slug.split('/').filter(Boolean))];
  if (folder !== '/' && rooted.startsWith(`${folder}/`)) return rooted;
  if (slug.startsWith('/')) return isUnder(rooted, mount) ? rooted : pagePath(mount, rooted.split('/'));
  // The home page has no segment to replace, and `index` names the folder that a page is already.
  return path === mount || rooted === '/' ? path : pagePath(folder, rooted.split('/'));
}

/** A `(group)` folder is no part of a URL, and a README names its folder. */
function tidied(path: string): string {
  const names = path.replace(/\/readme$/i, '/index').split('/');
  const kept = names.filter((name) => !isGroup(name));
  return pagePath('/', kept);
}

/**
 * Moves each page that has a `slug`, is in a `(group)` or is a README, with its translations, and returns the paths that
 * now redirect. A page that cannot move keeps its path, since other tools give `slug` other meanings.
 */
export function applySlugs(pages: Page[], defaultLocale: string, segments: string[], run: Run): Record<string, string> {
  const slugged = pages.filter((page) => page.meta.slug && pathOfSlug(page, run) !== page.meta.path);
  const untidy = pages.filter(({ meta, origin }) => origin.names && tidied(meta.path) !== meta.path);
  // An app that renders its sources itself decides their URLs.
  if (slugged.length + untidy.length === 0 || run.app.rendersSources) return {};
  /** By path, the translation that decides where a page goes. */
  const leaders = new Map<string, Page>();
  for (const page of pages)
    if (!leaders.has(page.meta.path) || page.meta.locale === defaultLocale) leaders.set(page.meta.path, page);
  const owners = new Map([...leaders.keys()].map((path) => [path, path]));
  const { rules } = run.config;
  const isPrivate = (path: string): boolean => settingsFor(rules, path).private;
  // A route that is written for this very path does not follow a page that moves.
  const hasFixedRoute = (path: string): boolean => run.app.pagePaths.includes(path);
  const warnOfSlug = ({ origin, text }: Page, fault: string, fix: string): void =>
    warn(run, origin.file, `\`slug\` ${fault}.`, fix, lineIn(toSource(origin, text).head, 'slug'));

  function whyCannotMove(from: string, to: string): string | undefined {
    if ((owners.get(to) ?? from) !== from) return "is another page's path";
    if (/[?#]|:\//.test(to)) return 'is a URL and not a path';
    if (isPrivate(from) && !isPrivate(to)) return `is not private, as ${from} is`;
    if (hasFixedRoute(from) && !hasFixedRoute(to)) return `is not served by the app's route for ${from}`;
    return pathConflict(to, segments);
  }

  const targets = new Map<string, string>();
  for (const page of slugged) {
    const [from, to] = [page.meta.path, pathOfSlug(page, run)];
    const reason = whyCannotMove(from, to);
    if (reason) warnOfSlug(page, `is not used: ${to} ${reason}`, 'Change the slug, or remove it.');
    else owners.set(to, from);
    if (!reason && page === leaders.get(from)) targets.set(from, to);
  }
  for (const page of untidy.filter((each) => each === leaders.get(each.meta.path))) {
    const from = page.meta.path;
    const now = targets.get(from) ?? from;
    const isReadme = /\/readme$/i.test(now);
    // A README gives way to any other index, the app's own included.
    const wanted = isReadme ? [tidied(now), tidied(`${now}/`)].filter((to) => !hasFixedRoute(to)) : [tidied(now)];
    const reasons = wanted.map((to) =>
      isUnlisted(rules, now) && !isUnlisted(rules, to) ? 'is not unlisted' : whyCannotMove(from, to),
    );
    const to = wanted[reasons.indexOf(undefined)];
    if (to) {
      owners.set(to, from);
      targets.set(from, to);
    } else if (!isReadme) {
      const fix = 'Rename the page, or give that path the same settings in the config.';
      warn(run, page.origin.file, `Its group stays in its URL: ${wanted[0]} ${reasons[0]}.`, fix);
    }
  }
  const finalPath = (path: string): string => targets.get(path) ?? path;
  for (const page of slugged) {
    const [from, to] = [page.meta.path, pathOfSlug(page, run)];
    if (owners.get(to) !== from || tidied(to) === tidied(finalPath(from))) continue;
    const fault = `only redirects to ${finalPath(from)}: a page has one path in all languages`;
    warnOfSlug(page, fault, 'Give each translation the same slug, or none.');
  }
  for (const page of pages) page.meta = { ...page.meta, path: finalPath(page.meta.path) };
  return Object.fromEntries([...owners].map(([path, from]) => [path, finalPath(from)]).filter(([a, b]) => a !== b));
}
