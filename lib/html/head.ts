import type { Element, Parents, Root } from 'hast';
import { parseJson } from '../document/json.js';
import { asText } from '../document/meta.js';
import { linkOf } from './css/links.js';
import { languageTag } from './language.js';
import { attribute, elementsOf, lists, textOf } from './tree.js';
import { isHidden } from './visibility.js';

export interface Head {
  title?: string;
  description?: string;
  /** Absolute. */
  canonical?: string;
  /** What relative URLs are resolved against: the page's address, unless it has a `<base>`. */
  base: string;
  language?: string;
  /** What the robots meta tags say. */
  robots?: string;
  /** JSON text: the page's one script as it is, or several as one array. */
  jsonLd?: string;
  published?: string;
  modified?: string;
  authors: string[];
  tags: string[];
}

const HEAD_TAGS = new Set(['html', 'title', 'meta', 'base', 'link', 'script', 'article', 'time']);
const NOT_THE_PAGE = new Set(['svg', 'math', 'template', 'noscript']);
/** An article's own dates are among its first. */
const MAX_TIMES = 10;
const ISO_DATE = /^(\d{4}-\d\d-\d\d)(?:[T ]\d\d:\d\d(?::\d\d(?:\.\d+)?)?(Z|[+-]\d\d:?\d\d)?)?$/;

/** Next streams metadata into the body, so these may be anywhere. */
function headElements(parent: Parents, found: Element[] = []): Element[] {
  for (const child of parent.children) {
    if (child.type !== 'element' || NOT_THE_PAGE.has(child.tagName)) continue;
    if (HEAD_TAGS.has(child.tagName) || child.properties.rel || child.properties.itemProp) found.push(child);
    headElements(child, found);
  }
  return found;
}

/** A day, or an instant in UTC. A time with no zone is no instant, so only its day is kept. */
function dateOf(value: unknown): string | undefined {
  const [text, day, zone] = ISO_DATE.exec(asText(value) ?? '') ?? [];
  if (!day || new Date(day).toJSON()?.slice(0, 10) !== day) return undefined;
  return zone ? new Date(text!).toJSON()?.replace('.000Z', 'Z') : day;
}

function jsonOf(text: string): object[] {
  const value = parseJson(text);
  return typeof value === 'object' && value !== null ? [value] : [];
}

/** Joined as text, so that no number is rounded. */
function joinJson(scripts: string[]): string | undefined {
  if (scripts.length < 2) return scripts[0];
  const items = scripts.map((text) => (text.startsWith('[') ? text.slice(1, -1).trim() : text));
  return `[${items.filter(Boolean).join(',')}]`;
}

/** The one thing in the JSON-LD that has dates. Of several, none is known to be the page. */
function datedThing(values: object[]): Record<string, unknown> {
  const things = values.flat().flatMap((value) => Object(value)['@graph'] ?? value) as Record<string, unknown>[];
  const dated = things.filter((thing) => thing?.datePublished ?? thing?.dateModified);
  return new Set(dated.map((thing) => thing.datePublished)).size === 1 ? dated[0]! : {};
}

/** What the page's one article says of itself, other than in the articles inside it, which are comments. */
function bylineOf(articles: Element[]): { authors: string[]; published?: string; modified?: string } {
  const all = articles[0] ? elementsOf(articles[0]) : [];
  const isOnly = articles.length < 2 || all.filter((each) => each.tagName === 'article').length === articles.length - 1;
  if (!isOnly) return { authors: [] };
  const inner = new Set(articles.slice(1).flatMap((article) => [article, ...elementsOf(article)]));
  const outer = all.filter((each) => !inner.has(each));
  const marked = outer
    .filter(({ tagName, properties }) => tagName === 'time' || properties.rel || properties.itemProp)
    .filter((each) => !isHidden(each));
  const times = marked.filter(({ tagName }) => tagName === 'time').slice(0, MAX_TIMES);
  const timeOf = (property: string): Element | undefined => times.find((time) => lists(time, 'itemProp', property));
  // In a sentence, a date may be that of anything.
  const isInProse = (time: Element): boolean => textOf(linkOf(time)?.parent ?? time).length > textOf(time).length + 60;
  const modified =
    timeOf('dateModified') ??
    times.find((time) =>
      /updated|modified|edited/i.test(
        textOf(linkOf(time)?.parent ?? time)
          .split(textOf(time))[0]!
          .slice(-20),
      ),
    );
  const plain = times.filter((time) => time !== modified && !isInProse(time));
  const published = timeOf('datePublished') ?? (plain.length === 1 ? plain[0] : undefined);
  const nameOf = (author: Element): Element =>
    elementsOf(author).find((each) => lists(each, 'itemProp', 'name')) ?? author;
  const authors = marked
    .filter((each) => lists(each, 'rel', 'author') || lists(each, 'itemProp', 'author'))
    .map(nameOf);
  const [first, last] = [published, modified].map((time) => time && attribute(time, 'dateTime'));
  return {
    authors: distinct(authors.filter((each) => ![each, ...elementsOf(each)].some(isHidden)).map(textOf)),
    published: first,
    modified: last,
  };
}

function webUrl(href: string | undefined, base: string): string | undefined {
  const url = href?.trim() && URL.canParse(href, base) ? new URL(href, base) : undefined;
  return url && /^https?:$/.test(url.protocol) ? url.href : undefined;
}

function distinct(values: unknown[]): string[] {
  return [...new Set(values.map(asText).filter((value): value is string => Boolean(value)))];
}

/** What a page says about itself. `url` is its address. */
export function readHead(root: Root, url: string): Head {
  const elements = headElements(root);
  const all = (tagName: string): Element[] => elements.filter((element) => element.tagName === tagName);
  const metas = all('meta').map((element) => ({
    key: (attribute(element, 'name') ?? attribute(element, 'property'))?.toLowerCase(),
    content: attribute(element, 'content'),
  }));
  const meta = (...keys: string[]): string[] =>
    distinct(keys.flatMap((key) => metas.filter((each) => each.key === key).map((each) => each.content)));

  const scripts = all('script')
    .filter((script) => /ld\+json/i.test(attribute(script, 'type') ?? ''))
    .flatMap((script) => jsonOf(textOf(script)).map((value) => ({ text: textOf(script).trim(), value })));
  const thing = datedThing(scripts.map(({ value }) => value));
  const canonical = all('link').find((link) => /(^|\s)canonical(\s|$)/i.test(attribute(link, 'rel') ?? ''));
  const base =
    all('base')
      .map((element) => webUrl(attribute(element, 'href'), url))
      .find(Boolean) ?? url;
  const authors = meta('author', 'article:author').filter((name) => !/^https?:/.test(name));
  const tags = meta('article:tag');
  const isMarked = (each: Element): boolean =>
    each.tagName === 'time' || lists(each, 'rel', 'author') || lists(each, 'itemProp', 'author');
  const byline = bylineOf(elements.some(isMarked) ? all('article') : []);
  const credited = distinct([thing.author].flat().map((each) => Object(each).name ?? each));
  return {
    title: distinct(all('title').map(textOf))[0] ?? meta('og:title', 'twitter:title')[0],
    description: meta('description', 'og:description', 'twitter:description')[0],
    canonical: canonical && webUrl(attribute(canonical, 'href'), base),
    base,
    language: all('html').map((html) => languageTag(attribute(html, 'lang')))[0],
    robots: meta('robots').join(', ') || undefined,
    jsonLd: joinJson([...new Set(scripts.map(({ text }) => text))]),
    published: [...meta('article:published_time', 'date'), thing.datePublished, byline.published]
      .map(dateOf)
      .find(Boolean),
    modified: [...meta('article:modified_time', 'og:updated_time'), thing.dateModified, byline.modified]
      .map(dateOf)
      .find(Boolean),
    authors: [authors, credited].find((names) => names.length > 0) ?? byline.authors,
    tags: tags.length > 0 ? tags : distinct(meta('keywords').flatMap((words) => words.split(','))),
  };
}
