import type { Element, Root } from 'hast';
import { parseJson } from '../document/json.js';
import { asText } from '../document/meta.js';
import type { PageMeta } from '../document/types.js';
import { languageTag } from './scan/peek.js';
import { linkOf, matching } from './selectors.js';
import { attribute, elementsOf, lists, named, setOf, subtreeOf, textOf } from './tree.js';
import { isHidden, isMachinery } from './visibility.js';

export interface Head extends Pick<PageMeta, 'description' | 'published' | 'modified' | 'authors' | 'tags'> {
  title?: string;
  /** Absolute. */
  canonical?: string;
  /** What relative URLs are resolved against: the page's address, unless it has a `<base>`. */
  base: string;
  language?: string;
  /** What the robots meta tags say. */
  robots?: string;
  /** JSON text: the page's one script as it is, or several as one array. */
  jsonLd?: string;
}

const HEAD_TAGS = setOf('html title meta base link script article');
/** An article's own dates are among its first. */
const MAX_TIMES = 10;
const ISO_DATE = /^(\d{4}-\d\d-\d\d)(?:[T ]\d\d:\d\d(?::\d\d(?:\.\d+)?)?(Z|[+-]\d\d:?\d\d)?)?$/;

const isForeign = matching(':is(svg, math, template, noscript) *');
const isAuthor = matching('[rel~=author], [itemprop~=author]');
const isCanonical = matching('link[rel~=canonical]');

/** A day, or an instant in UTC. A time with no zone is no instant, so only its day is kept. */
function dateOf(value: unknown): string | undefined {
  const [text, day, zone] = ISO_DATE.exec(asText(value) ?? '') ?? [];
  if (!day || new Date(day).toJSON()?.slice(0, 10) !== day) return undefined;
  return zone ? new Date(text!).toJSON()?.replace('.000Z', 'Z') : day;
}

/** Joined as text, so that no number is rounded. */
function joinJson(scripts: string[]): string | undefined {
  if (scripts.length < 2) return scripts[0];
  const items = scripts.map((text) => (text.startsWith('[') ? text.slice(1, -1).trim() : text));
  return `[${items.filter(Boolean).join(',')}]`;
}

/** The one thing in the JSON-LD that has dates. Of several, none is known to be the page. */
function datedThing(values: unknown[]): Record<string, unknown> {
  const things = values.flat().flatMap((value) => Object(value)['@graph'] ?? value) as Record<string, unknown>[];
  const dated = things.filter((thing) => thing?.datePublished ?? thing?.dateModified);
  return new Set(dated.map((thing) => thing.datePublished)).size === 1 ? dated[0]! : {};
}

/** What the page's one article says of itself, other than in the articles inside it, which are comments. */
function bylineOf([article, ...others]: Element[]): { authors: string[]; published?: string; modified?: string } {
  const all = article ? elementsOf(article) : [];
  if (others.length > 0 && all.filter(named('article')).length !== others.length) return { authors: [] };
  const inner = new Set<Element>();
  for (const other of others) if (!inner.has(other)) for (const each of subtreeOf(other)) inner.add(each);
  const marked = all.filter(({ tagName, properties }) => tagName === 'time' || properties.rel || properties.itemProp);
  const own = marked.filter((each) => !inner.has(each) && !isHidden(each) && !isMachinery(each) && !isForeign(each));
  const times = own.filter(named('time')).slice(0, MAX_TIMES);
  const lineOf = (time: Element): string => textOf(linkOf(time).parent ?? time);
  const isUpdate = (time: Element): boolean =>
    /updated|modified|edited/i.test(lineOf(time).split(textOf(time))[0]!.slice(-20));
  const modified = withProperty(times, 'dateModified') ?? times.find(isUpdate);
  // In a sentence, a date may be that of anything.
  const plain = times.filter((time) => time !== modified && lineOf(time).length <= textOf(time).length + 60);
  const published = withProperty(times, 'datePublished') ?? (plain.length === 1 ? plain[0] : undefined);
  const names = own.filter(isAuthor).map((author) => withProperty(elementsOf(author), 'name') ?? author);
  return {
    authors: distinct(names.filter((name) => !subtreeOf(name).some(isHidden)).map(textOf)),
    published: published && attribute(published, 'dateTime'),
    modified: modified && attribute(modified, 'dateTime'),
  };
}

function withProperty(elements: Element[], property: string): Element | undefined {
  return elements.find((element) => lists(element, 'itemProp', property));
}

function webUrlOf(link: Element | undefined, base: string): string | undefined {
  const href = link && attribute(link, 'href');
  const url = href?.trim() && URL.canParse(href, base) ? new URL(href, base) : undefined;
  return url && /^https?:$/.test(url.protocol) ? url.href : undefined;
}

function distinct(values: unknown[]): string[] {
  return [...new Set(values.map(asText).filter((value): value is string => Boolean(value)))];
}

/** What a page says about itself. `url` is its address. */
export function readHead(root: Root, url: string): Head {
  // Next streams metadata into the body, so it may be anywhere.
  const elements = elementsOf(root).filter((element) => HEAD_TAGS.has(element.tagName) && !isForeign(element));
  const all = (tagName: string): Element[] => elements.filter(named(tagName));
  const metas = all('meta').map(({ properties: { name, property, content } }) => ({ key: name ?? property, content }));
  const contentsOf = (key: string): unknown[] =>
    metas.filter((each) => String(each.key).toLowerCase() === key).map(({ content }) => content);
  const meta = (...keys: string[]): string[] => distinct(keys.flatMap(contentsOf));
  const firstDate = (...values: unknown[]): string | undefined => values.map(dateOf).find(Boolean);

  const texts = all('script').flatMap((each) => (/ld\+json/i.test(`${each.properties.type}`) ? textOf(each) : []));
  const scripts = texts.map((text) => ({ text: text.trim(), value: parseJson(text) }));
  const valid = scripts.filter(({ value }) => typeof value === 'object' && value !== null);
  const thing = datedThing(valid.map(({ value }) => value));
  const bases = all('base').map((element) => webUrlOf(element, url));
  const base = bases.find(Boolean) ?? url;
  const byline = bylineOf(all('article'));
  const authors = meta('author', 'article:author').filter((name) => !/^https?:/.test(name));
  const credited = distinct([thing.author].flat().map((each) => Object(each).name ?? each));
  const tags = meta('article:tag');
  return {
    title: distinct(all('title').map(textOf))[0] ?? meta('og:title', 'twitter:title')[0],
    description: meta('description', 'og:description', 'twitter:description')[0],
    canonical: webUrlOf(elements.find(isCanonical), base),
    base,
    language: all('html').map((html) => languageTag(attribute(html, 'lang')))[0],
    robots: meta('robots').join(', ') || undefined,
    jsonLd: joinJson([...new Set(valid.map(({ text }) => text))]),
    published: firstDate(...meta('article:published_time', 'date'), thing.datePublished, byline.published),
    modified: firstDate(...meta('article:modified_time', 'og:updated_time'), thing.dateModified, byline.modified),
    authors: [authors, credited].find((names) => names.length > 0) ?? byline.authors,
    tags: tags.length > 0 ? tags : distinct(meta('keywords').flatMap((words) => words.split(','))),
  };
}
