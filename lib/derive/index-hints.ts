import type { Element, Parents, Root } from 'hast';
import { canonicalTag } from '../document/language-tag.js';
import { asText } from '../document/meta.js';
import { lineText, type Node } from '../document/nodes.js';
import type { Document } from '../document/types.js';
import { attribute, elementsOf, lists, named, setOf, squeeze, textOf } from '../html/tree.js';
import type { IndexHints } from '../store/prerender-record.js';

const CHROME = setOf('header footer nav aside dialog search template');
const TYPED_INPUTS = setOf('text email password tel');

/** Pages of these names often have no form in their HTML, since the browser draws it. */
const ACCOUNT_OR_ERROR =
  /\/((sign|log)-?(in|up|out)|register|(forgot|reset|update)-password|[\w-]*error|unauthori[sz]ed|forbidden|not-found)$/i;

/** In characters: what a page may say beside its form, and what one with such a name may say in all. */
const MAX_TEXT = { besideForm: 120, named: 400 };

function isTypedInto(element: Element): boolean {
  const { tagName } = element;
  return tagName === 'textarea' || (tagName === 'input' && TYPED_INPUTS.has(attribute(element, 'type') ?? 'text'));
}

/** The forms that a reader fills in, other than a search box and those around the content. */
function formsIn(parent: Parents): Element[] {
  return parent.children.flatMap((child) => {
    if (child.type !== 'element' || CHROME.has(child.tagName) || lists(child, 'role', 'search')) return [];
    if (child.tagName !== 'form') return formsIn(child);
    return elementsOf(child).some(isTypedInto) ? child : [];
  });
}

function lengthOf(node: Node, isCounted: (text: string) => boolean): number {
  if (node.children) return node.children.reduce((sum, child) => sum + lengthOf(child, isCounted), 0);
  const text = squeeze(node.value ?? '');
  return isCounted(text) ? text.length : 0;
}

function isOptional(root: Parents, { meta, body }: Document): boolean {
  const content = body.markdown as Node;
  if (ACCOUNT_OR_ERROR.test(meta.path) && lengthOf(content, () => true) <= MAX_TEXT.named) return true;
  const forms = formsIn(root);
  if (forms.length === 0) return false;
  const inForms = forms.map(textOf).join('').replace(/\s/g, '');
  return lengthOf(content, (text) => !inForms.includes(text.replace(/\s/g, ''))) <= MAX_TEXT.besideForm;
}

/** What the indexes need to know about a page that is converted from HTML. `url` is the page's URL. */
export function indexHintsOf(tree: Root, document: Document, url: string): IndexHints {
  const elements = elementsOf(tree);
  const alternates = elements.filter(named('link')).flatMap((link) => {
    const [tag, href] = [canonicalTag(attribute(link, 'hrefLang') ?? ''), attribute(link, 'href')];
    return tag && href && lists(link, 'rel', 'alternate') && URL.canParse(href, url)
      ? [[tag, new URL(href, url).href] as const]
      : [];
  });
  return {
    heading: asText(lineText((document.body.heading ?? []) as Node[])) || undefined,
    optional: isOptional(elements.find(named('main')) ?? tree, document) || undefined,
    alternates: alternates.length > 0 ? Object.fromEntries(alternates) : undefined,
  };
}
