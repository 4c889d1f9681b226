import type { PageSummary, SiteInfo } from 'next-negotiate/server';

export type Language = SiteInfo['languages'][number];

export interface Branch {
  path: string;
  /** Its translations, the default language first. Only the root can have none. */
  pages: PageSummary[];
  parent?: Branch;
  /** Its place among its parent's children. */
  index: number;
  children: Branch[];
}

export interface Tree {
  root: Branch;
  /** The root's children that have children. */
  sections: Branch[];
  byPath: Map<string, Branch>;
  /** By each root-relative URL that names a page in one language. */
  byHref: Map<string, PageSummary>;
}

const byName = new Intl.Collator('en', { numeric: true }).compare;

/** Undated pages come first, by path. Then the dated ones, newest first. */
function inReadingOrder(a: Branch, b: Branch): number {
  const [first, second] = [a, b].map(({ pages }) => pages[0].meta.published ?? '9');
  return first === second ? byName(a.path, b.path) : first > second ? -1 : 1;
}

function parentOf(path: string, byPath: Tree['byPath']): Branch {
  const above = path.slice(0, path.lastIndexOf('/')) || '/';
  return byPath.get(above) ?? parentOf(above, byPath);
}

export function buildTree(pages: PageSummary[], languages: Language[]): Tree {
  const root: Branch = { path: '/', pages: [], index: 0, children: [] };
  const byPath = new Map([['/', root]]);
  const byHref = new Map<string, PageSummary>();
  const rank = ({ language }: PageSummary): number => languages.findIndex(({ tag }) => tag === language.tag);
  for (const page of pages.toSorted((a, b) => rank(a) - rank(b))) {
    const { path } = page.meta;
    if (!byPath.has(path)) byPath.set(path, { path, pages: [], index: 0, children: [] });
    byPath.get(path)!.pages.push(page);
    byHref.set(page.href, page).set(page.canonical.replace(/^https?:\/\/[^/]+/, '') || '/', page);
  }
  for (const branch of [...byPath.values()].slice(1).sort(inReadingOrder)) {
    branch.parent = parentOf(branch.path, byPath);
    branch.index = branch.parent.children.push(branch) - 1;
  }
  return { root, sections: root.children.filter(({ children }) => children.length > 0), byPath, byHref };
}

/** A branch's page in `language`, or else in the first language that it has. */
export function pageIn({ pages }: Branch, language: Language): PageSummary {
  return pages.find((page) => page.language.tag === language.tag) ?? pages[0];
}

/** The branch at `path` and all above it. */
export function trailOf({ byPath }: Tree, path: string | undefined): Branch[] {
  const trail = [];
  for (let branch = byPath.get(path ?? ''); branch; branch = branch.parent) trail.push(branch);
  return trail;
}

/** At most `size` of a branch's children: those around the one on the trail, or else the first. */
export function childrenAround(branch: Branch, trail: Branch[], size: number): Branch[] {
  const middle = trail.find(({ parent }) => parent === branch)?.index ?? 0;
  const start = Math.max(0, Math.min(middle - Math.floor(size / 2), branch.children.length - size));
  return branch.children.slice(start, start + size);
}
