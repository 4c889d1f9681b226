// What is out of sight, but one click away: a tab, an accordion, a carousel's other slides.
import type { Element } from 'hast';
import { BLOCK_TAGS } from '../document/nodes.js';
import { styleOf } from './css/cascade.js';
import { linkOf, matching } from './selectors.js';
import { attribute, elementsOf, has, squeeze, subtreeOf, textOf } from './tree.js';

const SLIDE = /(?:^|[\s_-])(?:slide|carousel[-_]+item)(?:__|\s|$)/i;
const MAX_TABS = 64;

/** Radix names an accordion's panel in `aria-controls` only while it is open, so that is known by its role. */
const isPanel = matching('[role=tabpanel], [hidden=until-found], [role=region][aria-labelledby][data-state]');

export function isSlide(element: Element): boolean {
  return attribute(element, 'ariaRoleDescription') === 'slide' || SLIDE.test(attribute(element, 'className') ?? '');
}

/** `controlled` holds the ids that the `aria-controls` of a shown element names. */
function isNamedPanel(element: Element, controlled: ReadonlySet<unknown>): boolean {
  if (isPanel(element) || controlled.has(element.properties.id)) return true;
  // What hides a panel may be a wrapper that animates it.
  const [only, another] = element.children;
  return only?.type === 'element' && !another && isNamedPanel(only, controlled);
}

/** Whether an element follows an accordion's button that does not name it. `label` is the shown element before it. */
function followsLabel(element: Element, label: Element): boolean {
  const { concealed, motion } = styleOf(element);
  const opens = (button: Element): boolean =>
    has(button, 'ariaExpanded')
      ? !has(button, 'ariaHasPopup') && !has(button, 'ariaControls')
      : button.tagName === 'button' && concealed === 'collapsed' && motion !== undefined;
  const button = subtreeOf(label).find(opens);
  const words = button && squeeze(textOf(button));
  return Boolean(words) && words === squeeze(textOf(label));
}

/** Whether an element is one of as many as there are tabs in the list before them. Such panels may have no role. */
function followsTabs(element: Element): boolean {
  const { siblings } = linkOf(element);
  const [list, ...panels] = siblings.length > MAX_TABS ? [] : siblings.filter((node) => node.type === 'element');
  if (list === element || list?.properties.role !== 'tablist') return false;
  return elementsOf(list).filter(({ properties }) => properties.role === 'tab').length === panels.length;
}

/** A block is then a panel. Words in a line are more often a second price, which would pass for the first. */
function opensWithInput(element: Element): boolean {
  const { whenChecked } = styleOf(element);
  if (!whenChecked || !BLOCK_TAGS.has(element.tagName)) return false;
  return whenChecked.display !== 'none' && whenChecked.visible !== false && !whenChecked.concealed;
}

/** Whether a reader can bring an element into sight. `previous` is the element before it, if that is shown. */
export function canBeOpened(element: Element, controlled: ReadonlySet<unknown>, previous?: Element): boolean {
  if (isNamedPanel(element, controlled) || opensWithInput(element) || followsTabs(element)) return true;
  if (!isSlide(element)) return previous !== undefined && followsLabel(element, previous);
  return linkOf(element).siblings.some((other) => other !== element && other.type === 'element' && isSlide(other));
}
