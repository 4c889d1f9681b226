import path from 'node:path';
import { readFolderFile, type FolderFile } from '../../content/source/folder-file.js';
import { isGroup } from '../../content/source/page-path.js';
import { MARKDOWN_FILE } from '../../content/source/read.js';
import { titleOfPath } from '../../document/meta.js';
import { compareNames, type Catalog } from '../../store/catalog.js';
import type { NavGroup } from '../../store/types.js';
import type { Run } from '../run.js';
import type { Page } from './describe.js';

/** A page, a folder, or both: a folder with its index. */
interface Item {
  name: string;
  /** The names that lead to it, as a path. */
  id: string;
  /** Its translations, the default language first. */
  pages: Page[];
  /** By language, in the same order. */
  files: Map<string, FolderFile | undefined>;
  children: Map<string, Item>;
}

/** `2-setup` has one. A date or a version, as in `2024-01-15` or `1.2`, is none. */
const NUMBER_PREFIX = /^\d+(?=[-_. ]+[^-_. \d])/;

function createItem(name: string, id: string): Item {
  return { name, id, pages: [], files: new Map(), children: new Map() };
}

function childOf(parent: Item, name: string): Item {
  if (!parent.children.has(name)) parent.children.set(name, createItem(name, `${parent.id}/${name}`));
  return parent.children.get(name)!;
}

/** The tree of the authors' files, in which a `(group)` is a folder like any other. */
function treeOf(catalog: Catalog<Page>, { problems }: Run): Item {
  const root = createItem('', '');
  const byUrl = new Map([['/', root]]);
  const translations = catalog.paths().map((url) => catalog.translations(url).map((tag) => catalog.get(url, tag)!));
  const isListing = ([page]: Page[]): number => Number(page!.listing ?? false);
  for (const pages of translations.sort((a, b) => isListing(a) - isListing(b))) {
    const { meta, origin, listing } = pages[0]!;
    const names = origin.names ?? meta.path.split('/').filter(Boolean);
    const isIndex = origin.names && /^(index|readme)$/i.test(names.at(-1)!) && !/\/readme$/i.test(meta.path);
    const trail = [root];
    const folder = listing && byUrl.get(meta.path);
    if (folder && folder.pages.length === 0) trail.push(folder);
    else for (const name of isIndex ? names.slice(0, -1) : names) trail.push(childOf(trail.at(-1)!, name));
    // A slug may part two files of one name, such as `a.md` and `a/index.md`.
    const last = trail.at(-1)!;
    (last.pages.length > 0 ? childOf(last, meta.path) : last).pages = pages;
    for (const item of trail) {
      const url = item.id.split('/').filter((name) => !isGroup(name));
      if (!byUrl.has(url.join('/') || '/')) byUrl.set(url.join('/'), item);
    }
    for (const { origin, meta } of pages) {
      for (const [up, dir] of (origin.folders ?? []).entries()) {
        const item = trail[origin.names!.length - 1 - up];
        if (item && !item.files.has(meta.locale)) item.files.set(meta.locale, readFolderFile(dir, problems));
      }
    }
  }
  return root;
}

/** A folder of dated pages is as new as the newest. */
function dateOf({ pages: [page], children }: Item): number {
  if (page?.meta.published) return Date.parse(page.meta.published);
  return children.size === 0 ? Infinity : [...children.values()].reduce((a, b) => Math.max(a, dateOf(b)), -Infinity);
}

/** Those with a number first, then the undated by name, then the dated, newest first. */
function sorted(items: Item[], fileOf: (item: Item) => FolderFile | undefined): Item[] {
  const areNumbered = items.every(({ name }) => NUMBER_PREFIX.test(name));
  const keyed = items.map((item) => {
    const date = dateOf(item);
    // Among dated posts, `10-tips` is only a title.
    const prefix = (areNumbered || date === Infinity) && NUMBER_PREFIX.exec(item.name)?.[0];
    return { item, date, order: fileOf(item)?.order ?? item.pages[0]?.meta.order ?? Number(prefix || Infinity) };
  });
  keyed.sort((a, b) => a.order - b.order || b.date - a.date || compareNames(a.item.name, b.item.name));
  return keyed.map(({ item }) => item);
}

/** The name in an entry of `pages`, such as `./setup.mdx`, `...guides` or `guides/index`. */
function nameIn(entry: string): string {
  const [name] = path.posix.normalize(entry.replace(/^\.{3}/, '')).split('/');
  return name!.replace(MARKDOWN_FILE, '');
}

/** Gives each page its `nav`: its place in the one order of the site, and the groups that hold it. */
export function orderPages(catalog: Catalog<Page>, run: Run): void {
  const fileOf = ({ files }: Item): FolderFile | undefined =>
    files.get(catalog.addressing.defaultLocale) ?? [...files.values()].find(Boolean);
  let position = 0;

  function place({ pages, id }: Item, groups: (locale: string) => NavGroup[]): void {
    for (const page of pages) page.nav = { position, id: id || '/', groups: groups(page.meta.locale) };
    position++;
  }

  function visit(item: Item, above: (locale: string) => NavGroup[], isInline = false): void {
    if (item.children.size === 0) return place(item, above);
    const name = titleOfPath(item.name.replace(/^\((.*)\)$/, '$1').replace(NUMBER_PREFIX, '')) ?? item.name;
    const own = (locale: string): NavGroup[] =>
      isInline ? above(locale) : [...above(locale), { id: item.id, name, title: item.files.get(locale)?.label }];
    const entries = fileOf(item)?.pages ?? [];
    const named = new Set(entries.map((entry) => nameIn(entry.replace(/^!/, ''))));
    const children = sorted([...item.children.values()], fileOf);
    const left = new Set(children);
    let groups = own;
    const take = (child: Item | undefined, inline?: boolean): unknown =>
      child && left.delete(child) && visit(child, groups, inline);

    if (!entries.some((entry) => nameIn(entry) === 'index')) place(item, own);
    for (const [at, entry] of entries.entries()) {
      const heading = /^---(?:\[.*?\])?(.*?)(---)?$/.exec(entry)?.[1]?.trim();
      const rest = (): Item[] => children.filter((child) => !named.has(child.name));
      if (heading === '') groups = own;
      else if (heading) groups = (locale) => [...own(locale), { id: `${item.id}#${at}`, name: heading, heading: true }];
      else if (entry === '...' || entry === 'z...a')
        for (const child of entry === '...' ? rest() : rest().reverse()) take(child);
      else if (nameIn(entry) === 'index') place({ ...item, id: `${item.id}/index` }, groups);
      else take(item.children.get(nameIn(entry)), entry.startsWith('...'));
    }
    groups = own;
    for (const child of left) take(child);
  }

  visit(treeOf(catalog, run), () => [], true);
}
