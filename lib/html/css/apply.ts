import type { Element, Root } from 'hast';
import type { Steps } from '../../document/pace.js';
import { cascadeFor, type Matched } from './cascade.js';
import { Computed } from './computed.js';
import { generatedBy, type Generated } from './generated.js';
import { linkElements, linkOf } from './links.js';
import type { PageSheets } from './page-sheets.js';
import { styleFrom, type Style } from './style.js';

/** What the style sheets make of an element. Elements that are styled alike share one. */
export interface Styled {
  style: Style;
  before?: Generated;
  after?: Generated;
  /** Its style once an input is checked, if a rule depends on that. */
  whenChecked?: Style;
}

type Known = Element & { styled?: Styled; computed?: Computed };

const ELEMENTS_PER_STEP = 128;
const UNSTYLED: Styled = { style: styleFrom(new Computed([], undefined, new Map())) };
/** Those that follow from their declarations alone. */
const shared = new WeakMap<Matched, Styled>();

export function styledOf(element: Element): Styled {
  return (element as Known).styled ?? UNSTYLED;
}

export function styleOf(element: Element): Style {
  return styledOf(element).style;
}

/** Runs the cascade over a tree, so that `styledOf` knows its elements. Returns them in document order. */
export function* applySheets(root: Root, sheets: PageSheets): Steps<Element[]> {
  const { elements, names } = linkElements(root);
  const cascade = cascadeFor(sheets, names);

  function compute(element: Element, matched: Matched, computed: Computed): Styled {
    const [before, after] = [matched.before, matched.after].map(
      (each) => new Computed(each, computed, cascade.registered),
    );
    const styled = {
      style: styleFrom(computed),
      whenChecked: matched.checked && styleFrom(new Computed(matched.checked, computed.parent, cascade.registered)),
      before: generatedBy(before!, element),
      after: generatedBy(after!, element),
    };
    if (!computed.isContextual && !before!.isContextual && !after!.isContextual) shared.set(matched, styled);
    return styled;
  }

  for (let at = 0; at < elements.length; at++) {
    if ((at + 1) % ELEMENTS_PER_STEP === 0) yield;
    const element: Known = elements[at]!;
    const parent: Known | undefined = linkOf(element)!.parent;
    const matched = cascade.match(element);
    element.computed = new Computed(matched.own, parent?.computed, cascade.registered);
    element.styled = shared.get(matched) ?? compute(element, matched, element.computed);
  }
  return elements;
}
