import type { Element, Nodes } from 'hast';
import { listsNothingYet, withheldIn } from '../../derive/withhold.js';
import { canonicalHref } from '../../http/urls.js';
import type { Store } from '../../store/read.js';
import type { PageRecord, PageView } from '../../store/types.js';

function linksTo(node: Nodes, hrefs: Set<unknown>): boolean {
  if (node.type !== 'element') return false;
  return hrefs.has(node.properties.href) || node.children.some((child) => linksTo(child, hrefs));
}

function prune(node: Nodes, hrefs: Set<unknown>): void {
  if (!('children' in node)) return;
  const isList = node.type === 'element' && [node.properties.className].flat().includes('page-list');
  if (isList) (node as Element).children = (node as Element).children.filter((item) => !linksTo(item, hrefs));
  // A component's fallback is stored in `data`, outside its children.
  const { fallback = [] } = (node.data ?? {}) as { fallback?: Nodes[] };
  for (const child of [...node.children, ...fallback]) prune(child, hrefs);
}

/** A page's view, without the items of its listings that name what the app withholds from an anonymous visitor. */
export async function viewOf(store: Store, { meta, view: hash }: PageRecord): Promise<PageView> {
  const view = await store.view(hash);
  const isUnasked = process.env.NODE_ENV === 'production' && listsNothingYet(store);
  const pages = withheldIn(store, meta, store.prerenderRecord?.withheld ?? (isUnasked ? 'all' : []));
  const hrefs = new Set(pages.map(({ path, locale }) => canonicalHref(store.index.site, path, locale)));
  if (hrefs.size > 0) prune(view.html, hrefs);
  return view;
}
