import type { Element, Root } from 'hast';
import { classesOf } from '../../html/classes.js';
import { styleOf } from '../../html/css/apply.js';
import { matcherFor, type Selectors } from '../../html/selectors.js';
import { attribute, elementsOf, has, named, setOf } from '../../html/tree.js';
import type { WordIndex } from './word-index.js';

// Decides which of a page's words a format must have. The converter decides what is chrome. This only says what may be
// chrome, by rules of its own, so that a fault in the converter cannot excuse itself.

const TAGS = setOf('nav footer dialog search button select textarea canvas noembed noframes');
const ROLES = setOf('navigation banner contentinfo dialog alertdialog search menu menubar toolbar tooltip listbox');
const NAMES =
  /nav|sidebar|breadcrumb|toc\b|table-of-contents|pagination|footer|cookie|consent|gdpr|banner|announce|onetrust|cc-window/i;
const GUTTER = /line-?n(um|o)|gutter|\bln\b|select-none/i;

function isMarked(element: Element, name: string): boolean {
  return (attribute(element, name) ?? 'false') !== 'false';
}

function isRole(role: string): (element: Element) => boolean {
  return (element) => element.tagName === role || attribute(element, 'role') === role;
}

/** Whether a link has an arrow icon, as one to the previous or next page does. */
function hasArrow(link: Element): boolean {
  return elementsOf(link).some((each) => /chevron-(left|right)/.test(attribute(each, 'className') ?? ''));
}

export function hasTex(math: Element): boolean {
  return elementsOf(math).some((each) => attribute(each, 'encoding') === 'application/x-tex');
}

export function isNotes(element: Element): boolean {
  return (
    classesOf(element).has('footnotes') ||
    has(element, 'dataFootnotes') ||
    attribute(element, 'role') === 'doc-endnotes'
  );
}

export class Regions {
  /** The elements that hold the content. With none, the whole body does. */
  private readonly scope: Set<Element>;
  private readonly size: number;
  private readonly isIgnored: (element: Element) => boolean;
  private readonly known = new Map<Element, Element | undefined>();
  private readonly outside: Element = { type: 'element', tagName: 'div', properties: {}, children: [] };
  private readonly titled = new Set<Element>();
  private readonly isBody: boolean;

  constructor(
    private readonly page: WordIndex,
    root: Root,
    selectors: Selectors,
  ) {
    const matcher = matcherFor(root);
    this.isIgnored = matcher(selectors.ignore?.join(','));
    const tests = [
      (element: Element) => isMarked(element, 'dataMarkdownRoot'),
      matcher(selectors.root),
      isRole('main'),
    ];
    const found = tests.map((test) => this.outermost(test)).map((all) => all.filter((each) => this.sizeOf([each]) > 0));
    const at = found.findIndex((all) => all.length > 0);
    this.isBody = at < 0;
    this.scope = new Set(found[at] ?? this.outermost(named('body')));
    this.size = this.sizeOf([...this.scope]);
    const title = page.elements.findLast(
      (each) => each.tagName === 'h1' && page.closest(each, (one) => this.scope.has(one)),
    );
    for (let each = title; each; each = page.parentOf(each)) this.titled.add(each);
    if (at === 0 || at === 1) return;
    // One article with nearly all of the text stands for it.
    const required = (element: Element): number =>
      page.wordsIn(element).filter((word) => !word.optional && !this.interfaceAround(word.element)).length;
    const articles = this.outermost(isRole('article')).filter((each) => !this.interfaceAround(each));
    const total = [...this.scope].reduce((sum, each) => sum + required(each), 0);
    if (articles.length !== 1 || required(articles[0]!) < total * 0.75) return;
    this.scope = new Set(articles);
    this.known.clear();
  }

  /** The innermost piece of interface around an element, or `undefined` for content. */
  interfaceAround(element: Element | undefined): Element | undefined {
    if (!element) return this.outside;
    if (this.scope.has(element)) return undefined;
    if (!this.known.has(element))
      this.known.set(element, this.isInterface(element) ? element : this.interfaceAround(this.page.parentOf(element)));
    return this.known.get(element);
  }

  /** Whether an element is in the part of the page that should hold the content. */
  isInScope(element: Element | undefined): boolean {
    return Boolean(this.page.closest(element, (each) => this.scope.has(each)));
  }

  /** Whether the author has asked for an element to be left out. */
  isLeftOut(element: Element | undefined): boolean {
    return Boolean(this.page.closest(element, (each) => isMarked(each, 'dataMarkdownIgnore') || this.isIgnored(each)));
  }

  private outermost(test: (element: Element) => boolean): Element[] {
    return this.page.elements.filter((each) => test(each) && !this.page.closest(this.page.parentOf(each), test));
  }

  private sizeOf(elements: Element[]): number {
    return elements.map((each) => this.page.rangeOf(each)).reduce((sum, [from, to]) => sum + to - from, 0);
  }

  private isInterface(element: Element): boolean {
    const { tagName } = element;
    const style = styleOf(element);
    if (isMarked(element, 'dataMarkdownIgnore') || has(element, 'dataLlmsPointer') || this.isIgnored(element))
      return true;
    if (TAGS.has(tagName) || ROLES.has(attribute(element, 'role') ?? '') || style.concealed === 'offscreen')
      return true;
    if (attribute(element, 'ariaHidden') === 'true' && attribute(element, 'role') !== 'tabpanel') return true;
    if (tagName === 'a' && (/^(prev|next)$/.test(attribute(element, 'rel') ?? '') || hasArrow(element))) return true;
    // Skip links, footnote marks and tables of contents.
    if (tagName === 'a') return attribute(element, 'href')?.startsWith('#') === true && !this.isInHeading(element);
    if (tagName === 'math') return !hasTex(element);
    const names = `${[...classesOf(element)].filter((name) => !name.includes('[')).join(' ')} ${attribute(element, 'id') ?? ''}`;
    if (GUTTER.test(names) && this.page.wordsIn(element).every(({ key }) => /^\d+$/.test(key))) return true;
    if (/^h\d$/.test(tagName)) return Boolean(this.page.closest(element, isNotes));
    const inArticle = (): boolean => Boolean(this.page.closest(element, isRole('article')));
    const isFrame = tagName === 'header' || tagName === 'aside' || attribute(element, 'role') === 'complementary';
    if ((isFrame && !inArticle()) || (this.isBody && /header/i.test(names)))
      return !this.titled.has(element) || this.isBody;
    const isSuspect = style.outOfFlow === 'fixed' || NAMES.test(`${names} ${attribute(element, 'ariaLabel') ?? ''}`);
    // A layout's wrapper may be named for the sidebar beside it.
    return (
      isSuspect && !this.titled.has(element) && (this.sizeOf([element]) < this.size / 2 || this.isMostlyLinks(element))
    );
  }

  private isInHeading(element: Element): boolean {
    return Boolean(this.page.closest(element, ({ tagName }) => /^h\d$/.test(tagName)));
  }

  private isMostlyLinks(element: Element): boolean {
    const words = this.page.wordsIn(element);
    return words.filter((word) => this.page.closest(word.element, named('a'))).length > words.length / 2;
  }
}
