import type { PageSummary, SiteInfo } from 'next-negotiate/server';

export type Language = SiteInfo['languages'][number];

type Group = PageSummary['nav']['groups'][number];

/** A page, a group of pages, or both: a folder with its index. */
export interface Branch {
  /** The page's translations, the default language first. */
  pages: PageSummary[];
  group?: Group;
  /** What the group's own file calls it, by language tag. */
  titles: Record<string, string>;
  parent?: Branch;
  /** Its place among its parent's children. */
  index: number;
  children: Branch[];
}

export interface Tree {
  root: Branch;
  /** The folders at the top. */
  sections: Branch[];
  /** The branches that are pages, in the site's order. */
  byPath: Map<string, Branch>;
  neighbours: Map<Branch, { previous?: Branch; next?: Branch }>;
  /** By each root-relative URL that names a page in one language. */
  byHref: Map<string, PageSummary>;
}

function addBranch(parent?: Branch, group?: Group): Branch {
  const branch = { pages: [], group, titles: {}, parent, index: parent?.children.length ?? 0, children: [] };
  parent?.children.push(branch);
  return branch;
}

/** `pages` are as `listPages` gives them: in order. */
export function buildTree(pages: PageSummary[]): Tree {
  const root = addBranch();
  const groups = new Map([['/', root]]);
  const byPath = new Map<string, Branch>();
  const byHref = new Map<string, PageSummary>();
  for (const page of pages) {
    let parent = root;
    for (const group of page.nav.groups) {
      if (!groups.has(group.id)) groups.set(group.id, addBranch(parent, group));
      parent = groups.get(group.id)!;
      if (group.title) parent.titles[page.language.tag] = group.title;
    }
    const { path } = page.meta;
    if (!byPath.has(path)) byPath.set(path, groups.get(page.nav.id) === parent ? parent : addBranch(parent));
    byPath.get(path)!.pages.push(page);
    // A build that does not know its origin has root-relative canonicals.
    byHref.set(page.href, page).set(page.canonical.replace(/^https?:\/\/[^/]+/, '') || '/', page);
  }
  const order = [...byPath.values()];
  const neighbours = new Map(order.map((each, at) => [each, { previous: order[at - 1], next: order[at + 1] }]));
  const sections = root.children.filter(({ children, group }) => children.length > 0 && !group!.heading);
  return { root, sections, byPath, neighbours, byHref };
}

/** A branch's page in `language`, or else in the first language that it has. A group with none gives its first page. */
export function pageIn({ pages, children }: Branch, language: Language): PageSummary {
  return pages.find((page) => page.language.tag === language.tag) ?? pages[0] ?? pageIn(children[0], language);
}

/** What a menu calls a branch, in `language` if anyone has written that. */
export function labelOf(branch: Branch, language: Language): string {
  const page = branch.pages.length > 0 ? pageIn(branch, language) : undefined;
  const own = page && (page.meta.label ?? page.meta.title);
  const translated = branch.titles[language.tag] ?? (page?.language.tag === language.tag ? own : undefined);
  return translated ?? Object.values(branch.titles)[0] ?? own ?? branch.group!.name;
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
