import type { Element } from 'hast';
import { BLOCK_TAGS } from '../document/nodes.js';
import { linkOf } from './css/links.js';
import { styledOf, styleOf } from './css/apply.js';
import { attribute, elementsOf, has, squeeze, textOf } from './tree.js';

// What is out of sight, but one click away: a tab, an accordion, a carousel's other slides.

const SLIDE = /(?:^|[\s_-])(?:slide|carousel[-_]+item)(?:__|\s|$)/i;
const CLONE = /(?:cloned?|duplicate)(?:\s|$)/;
const MAX_TABS = 64;

export function idsIn(element: Element, name: string): string[] {
  return attribute(element, name)?.match(/\S+/g) ?? [];
}

export function isSlide(element: Element): boolean {
  return attribute(element, 'ariaRoleDescription') === 'slide' || SLIDE.test(attribute(element, 'className') ?? '');
}

/** A carousel that loops has copies of its slides at both ends. */
export function isClonedSlide(element: Element): boolean {
  return CLONE.test(attribute(element, 'className') ?? '') && isSlide(element);
}

/** Whether a row is one run of linked items several times over, as that of a carousel is so as to fill a wide window. */
export function isLoop(row: Element): boolean {
  const items =
    styleOf(row).items === 'row' && row.children.length >= 4
      ? row.children.filter((node) => node.type === 'element')
      : [];
  if (
    items.length < 4 ||
    ![items[0]!, ...elementsOf(items[0]!)].some(({ tagName }) => tagName === 'a' || tagName === 'img')
  )
    return false;
  const keys = items.map(
    (item) =>
      textOf(item) + [item, ...elementsOf(item)].map(({ properties }) => properties.href ?? properties.src).join(''),
  );
  const period = keys.indexOf(keys[0]!, 1);
  return period > 1 && keys.length % period === 0 && keys.every((key, at) => key === keys[at % period]);
}

/** `controlled` holds the ids that the `aria-controls` of a shown element names. */
function isNamedPanel(element: Element, controlled: ReadonlySet<string>): boolean {
  const role = attribute(element, 'role');
  if (role === 'tabpanel' || attribute(element, 'hidden') === 'until-found') return true;
  // Radix names an accordion's panel in `aria-controls` only while it is open.
  if (role === 'region' && has(element, 'ariaLabelledBy') && has(element, 'dataState')) return true;
  if (controlled.has(attribute(element, 'id') ?? '')) return true;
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
  const button = [label, ...elementsOf(label)].find(opens);
  const words = button && squeeze(textOf(button));
  return Boolean(words) && words === squeeze(textOf(label));
}

/** Whether an element is one of as many as there are tabs in the list before them. Such panels may have no role. */
function followsTabs(element: Element): boolean {
  const { siblings } = linkOf(element)!;
  const [list, ...panels] = siblings.length > MAX_TABS ? [] : siblings.filter((node) => node.type === 'element');
  if (!list || list === element || attribute(list, 'role') !== 'tablist') return false;
  return elementsOf(list).filter((each) => attribute(each, 'role') === 'tab').length === panels.length;
}

/** A block is then a panel. Words in a line are more often a second price, which would pass for the first. */
function opensWithInput(element: Element): boolean {
  const { whenChecked } = styledOf(element);
  if (!whenChecked || !BLOCK_TAGS.has(element.tagName)) return false;
  return whenChecked.display !== 'none' && whenChecked.visible !== false && !whenChecked.concealed;
}

/** Whether a reader can bring an element into sight. `previous` is the element before it, if that is shown. */
export function canBeOpened(element: Element, previous: Element | undefined, controlled: ReadonlySet<string>): boolean {
  if (isNamedPanel(element, controlled) || opensWithInput(element) || followsTabs(element)) return true;
  if (!isSlide(element)) return previous !== undefined && followsLabel(element, previous);
  return linkOf(element)!.siblings.some((other) => other !== element && other.type === 'element' && isSlide(other));
}

/** The tab that labels each panel. Markup lists all labels first; text has each label above its panel. */
export function tabsByPanel(elements: Element[]): Map<Element, Element> {
  const pairs = new Map<Element, Element>();
  const byId = new Map<string | undefined, Element>();
  const byPanelId = new Map<string | undefined, Element>();
  const withRole = (role: string): Element[] => elements.filter((element) => element.properties.role === role);
  const [tabs, panels] = [withRole('tab'), withRole('tabpanel')];
  for (const tab of tabs) {
    if (has(tab, 'id')) byId.set(attribute(tab, 'id'), tab);
    for (const id of idsIn(tab, 'ariaControls')) byPanelId.set(id, tab);
  }
  panels.forEach((panel, index) => {
    const labels = idsIn(panel, 'ariaLabelledBy').map((id) => byId.get(id));
    const named = labels.find(Boolean) ?? byPanelId.get(attribute(panel, 'id'));
    const tab = named ?? (tabs.length === panels.length ? tabs[index] : undefined);
    if (tab) pairs.set(panel, tab);
  });
  return pairs;
}
