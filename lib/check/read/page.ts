import type { Element, Parents, Root } from 'hast';
import { fromHtml } from 'hast-util-from-html';
import { atOnce } from '../../document/pace.js';
import { embeddedSheets, type PageSheets } from '../../html/css/page-sheets.js';
import { findContainer, withTitle } from '../../html/root.js';
import { attachShadowRoots } from '../../html/shadow.js';
import { replayStreaming } from '../../html/streaming.js';
import { attribute, elementsOf, lists, named, textOf } from '../../html/tree.js';
import { applyStyles } from '../../html/visibility.js';
import { UserError } from '../../system/errors.js';
import { spreadCells } from './cells.js';
import { readTree } from './html.js';
import { parseJson } from './json.js';
import type { Reading } from './reading.js';

/** A served HTML document. */
export interface Page {
  root: Root;
  /** The element that holds the content, and with it the title if that stands just outside. */
  content: Parents;
  container: 'article' | 'main' | 'body';
  /** All that a visitor can see, interface included. */
  shown: Reading;
  lang?: string;
  title?: string;
  /** The content of each `<meta>`. */
  metas: string[];
  description?: string;
  canonicals: string[];
  /** The URLs of its Open Graph images and its authors. */
  announced: string[];
  alternates: { href: string; type?: string; hreflang?: string }[];
  /** The text of each JSON-LD script. */
  jsonLd: string[];
  /** The `datetime` of each `<time>`. */
  times: string[];
  /** All that a fragment can name. */
  ids: Set<string>;
}

function values(elements: Element[], name: string): string[] {
  return elements.flatMap((element) => attribute(element, name) ?? []);
}

/** The objects and arrays in the page's JSON-LD scripts. */
export function embeddedJsonLd({ jsonLd }: Page): unknown[] {
  return jsonLd.map(parseJson).filter((value) => typeof value === 'object' && value !== null);
}

export function parseFragment(html: string): Root {
  return fromHtml(html, { fragment: true });
}

/** Throws a `UserError` for markup that is nested too deeply to walk. */
export function readPage(html: string, sheets: PageSheets = embeddedSheets(html)): Page {
  try {
    return describe(fromHtml(html), sheets);
  } catch (error) {
    throw error instanceof RangeError ? new UserError('The HTML is nested too deeply to be read.') : error;
  }
}

function describe(root: Root, sheets: PageSheets): Page {
  replayStreaming(root);
  attachShadowRoots(root);
  atOnce(applyStyles(root, sheets));
  elementsOf(root).filter(named('table')).reverse().forEach(spreadCells);
  // Next streams metadata into the body, so nothing here looks in the head alone.
  const elements = elementsOf(root);
  const links = (rel: string): Element[] => elements.filter(named('link')).filter((link) => lists(link, 'rel', rel));
  const container = findContainer(elements);
  const descriptions = elements.filter(named('meta')).filter((meta) => attribute(meta, 'name') === 'description');
  const images = elements.filter((element) => attribute(element, 'property') === 'og:image');
  const inIcons = new Set(elements.filter(named('svg')).flatMap((svg) => elementsOf(svg)));
  return {
    root,
    title: elements.filter((each) => each.tagName === 'title' && !inIcons.has(each)).map(textOf)[0],
    metas: values(elements.filter(named('meta')), 'content'),
    content: withTitle(container, elements),
    container: container.tagName === 'article' || container.tagName === 'body' ? container.tagName : 'main',
    shown: readTree(root),
    lang: values(elements.filter(named('html')), 'lang')[0],
    description: values(descriptions, 'content')[0],
    canonicals: values(links('canonical'), 'href'),
    announced: [...values(images, 'content'), ...values(links('author'), 'href')],
    alternates: links('alternate').map((link) => ({
      href: attribute(link, 'href') ?? '',
      type: attribute(link, 'type'),
      hreflang: attribute(link, 'hrefLang'),
    })),
    jsonLd: elements
      .filter((element) => element.tagName === 'script' && attribute(element, 'type') === 'application/ld+json')
      .map(textOf),
    times: values(elements.filter(named('time')), 'dateTime'),
    ids: new Set([...values(elements, 'id'), ...values(elements.filter(named('a')), 'name')]),
  };
}
