import { posix } from 'node:path';
import { pagePath, pathConflict } from '../../content/source/page-path.js';
import { isUnder, settingsFor } from '../../http/site.js';
import type { Run } from '../run.js';
import { lineOfKey, type Page } from './describe.js';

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

/**
 * Moves each page that has a `slug`, with its translations, and returns the paths that now redirect. An unusable slug
 * is only a warning, because earlier releases ignored slugs, and the page keeps its path.
 */
export function applySlugs(pages: Page[], defaultLocale: string, segments: string[], run: Run): Record<string, string> {
  const slugged = pages.filter((page) => page.meta.slug && pathOfSlug(page, run) !== page.meta.path);
  // An app that renders its sources itself decides their URLs.
  if (slugged.length === 0 || run.rendering.byApp) return {};
  const byPath = new Map<string, Page[]>();
  for (const page of pages) byPath.set(page.meta.path, [...(byPath.get(page.meta.path) ?? []), page]);
  const owners = new Map([...byPath.keys()].map((path) => [path, path]));
  const isPrivate = (path: string): boolean => settingsFor(run.config.rules, path).private;
  const warn = (page: Page, fault: string, fix: string): void => {
    const place = { file: page.origin.file, line: lineOfKey(page, 'slug') };
    run.problems.push({ severity: 'warning', ...place, message: `\`slug\` ${fault}.`, fix });
  };

  function whyCannotMove(from: string, to: string): string | undefined {
    if ((owners.get(to) ?? from) !== from) return "is another page's path";
    if (/[?#]|:\//.test(to)) return 'is a URL and not a path';
    if (isPrivate(from) && !isPrivate(to)) return `is not private, as ${from} is`;
    if (run.rendering.hasFixedRoute(from) && !run.rendering.hasFixedRoute(to))
      return `is not served by the app's route for ${from}`;
    return pathConflict(to, segments);
  }

  const targets = new Map<string, string>();
  const leaderOf = (path: string): Page => {
    const all = byPath.get(path)!;
    return all.find(({ meta }) => meta.locale === defaultLocale) ?? all[0]!;
  };
  for (const page of slugged) {
    const [from, to] = [page.meta.path, pathOfSlug(page, run)];
    const reason = whyCannotMove(from, to);
    if (reason) warn(page, `is not used: ${to} ${reason}`, 'Change the slug, or remove it.');
    else owners.set(to, from);
    if (!reason && page === leaderOf(from)) targets.set(from, to);
  }
  const finalPath = (path: string): string => targets.get(path) ?? path;
  for (const page of slugged) {
    const [from, to] = [page.meta.path, pathOfSlug(page, run)];
    if (owners.get(to) !== from || to === finalPath(from)) continue;
    warn(
      page,
      `only redirects to ${finalPath(from)}: a page has one path in all languages`,
      'Give each translation the same slug, or none.',
    );
  }
  for (const page of pages) page.meta = { ...page.meta, path: finalPath(page.meta.path) };
  return Object.fromEntries([...owners].map(([path, from]) => [path, finalPath(from)]).filter(([a, b]) => a !== b));
}
