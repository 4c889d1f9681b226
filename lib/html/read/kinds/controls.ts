// A control is read as the accessibility tree has it: its name, its state and the value that it shows.
import type { Element } from 'hast';
import type { Steps } from '../../../document/pace.js';
import type { Labels } from '../../../document/types.js';
import { matching } from '../../selectors.js';
import { attribute, elementsOf, has, named, setOf, squeeze } from '../../tree.js';
import { isHidden, presenceOf } from '../../visibility.js';
import { closest, is, isBox, madeBox, outermost, startOf, weightOf, wordsOf, type Box, type Child } from '../box.js';
import { addAnswers, addTrend } from './icons.js';

const CHOICES = setOf('radio option tab');
const TICKED = setOf('checkbox switch');
const GAUGES = setOf('progressbar progress meter slider');
const TAGS = setOf('button input label meter progress select');
const ROLES = new Set(['button', ...CHOICES, ...TICKED, ...GAUGES]);
const NO_VALUE = setOf('hidden password file image checkbox radio');
const UNTOUCHED = setOf('pre code svg math');
/** The children of these stand apart already. */
const STRUCTURED = setOf('ul ol menu tr tbody thead tfoot table select');
const DISABLED = ':is([disabled], [aria-disabled=true])';
const MAX_SEARCHED = 300;
const BOXES_PER_STEP = 128;

const hasChoice = matching('[aria-checked], [aria-pressed], [aria-selected]');
const isChosen = matching('[checked], [selected], [aria-checked=true], [aria-pressed=true], [aria-selected=true]');
const isDisabled = matching(`${DISABLED}, :is(fieldset, optgroup)${DISABLED} *`);

function roleOf(element: Element): string {
  const { role, type = 'text' } = element.properties;
  return String(element.tagName === 'input' ? type : (role ?? element.tagName)).toLowerCase();
}

export function mayBeControl({ element, attrs: { role } }: Box): boolean {
  return TAGS.has(element.tagName) || (role !== undefined && ROLES.has(role));
}

/** Each label's control, and each such control's label. */
function pairLabels(page: Element): Map<Element, Element> {
  const all = elementsOf(page);
  const byId = new Map(all.filter(({ properties }) => properties.id).map((each) => [each.properties.id, each]));
  const isControl = (each: Element): boolean => roleOf(each) === 'radio' || TICKED.has(roleOf(each));
  const pairs = new Map<Element, Element>();
  for (const label of all.filter(named('label'))) {
    const control = byId.get(attribute(label, 'htmlFor')) ?? elementsOf(label).find(isControl);
    if (control && isControl(control)) pairs.set(label, control).set(control, label);
  }
  return pairs;
}

function valueOf({ attrs }: Box, role: string): string | undefined {
  const value = attrs.ariaValueNow ?? attrs.value;
  if (attrs.ariaValueText || !value || !role.startsWith('progress')) return attrs.ariaValueText || value;
  const most = attrs.ariaValueMax ?? attrs.max ?? (role === 'progress' ? '1' : '100');
  if (most !== '100' && most !== '1') return `${value}/${most}`;
  return `${Number((Number(value) * (100 / Number(most))).toFixed(2))}%`;
}

function addValue(box: Box, role: string): void {
  const value = squeeze(valueOf(box, role) ?? '');
  if (!value || (box.weight > 0 && !GAUGES.has(box.name))) return;
  // A bar often draws the figure that stands beside it.
  const near = GAUGES.has(role) ? closest(box.parent, weightOf) : undefined;
  const figures = near && near.weight < MAX_SEARCHED ? wordsOf(near).split(/[^\d.,%/]+/) : [];
  if (figures.includes(value)) return;
  const name = box.attrs.ariaLabel;
  Object.assign(box, { name: 'span', children: [name ? ` ${name}: ${value} ` : ` ${value} `] });
}

function tickOf(control: Element, holder: Box): Box {
  return madeBox('input', holder, [], { type: 'checkbox', ...(isChosen(control) && { checked: '' }) });
}

function asList(holder: Box, options: Child[]): Box {
  const items = options.map((option) => madeBox('li', holder, [option]));
  return madeBox('ul', holder, items);
}

/**
 * Puts into words what the icons and controls in a page's content say. `tabs` are those that label a panel. Their lists
 * offer no choice, since a format has every panel.
 */
export function spellOutStates(content: Box, labels: Labels, tabs: Box[]): Steps<void> {
  /** The boxes that hold one option and no other text. */
  const options = new Set<Child>();
  let pairs: Map<Element, Element> | undefined;
  const partnerOf = (element: Element): Element | undefined => (pairs ??= pairLabels(content.element)).get(element);

  /** A box's tick stands before the words of its label, wherever it is drawn. In a list, it makes its item a task. */
  function ticksLabel(control: Element, near: Box): boolean {
    const label = TICKED.has(roleOf(control)) && partnerOf(control);
    if (!label || closest(near, 'li')) return false;
    return ![control, label].some((each) => isHidden(each) || presenceOf(each).muted);
  }

  /** `box` has the name of `control`. */
  function addState(box: Box, control: Element): void {
    const role = roleOf(control);
    if (TICKED.has(role) && closest(box, 'li')) return;
    const strip = role === 'tab' && closest(box, '[role=tablist]');
    const isInStrip = (tab: Box): unknown => tab === box || closest(tab, (each) => each === strip);
    if (role === 'tab' && (!has(control, 'ariaSelected') || tabs.some(isInStrip))) return;
    const isOption = CHOICES.has(role) || (role === 'button' && hasChoice(control));
    const name = box.weight === 0 && isOption && (box.label ?? attribute(control, 'ariaLabel') ?? box.attrs.title);
    if (name) Object.assign(box, { name: box.name === 'input' ? 'span' : box.name, children: [...box.children, name] });
    else if (box.weight === 0) return;
    if (isOption || (role === 'button' && isDisabled(control))) options.add(box);
    // A title says why: "Out of stock".
    const why = squeeze(box.attrs.title ?? '');
    const states = [
      isOption && isChosen(control) && labels.selected,
      isDisabled(control) && labels.disabled + (why && why !== wordsOf(box) ? `: ${why}` : ''),
    ].filter(Boolean);
    if (states.length > 0) box.children.push(` (${states.join(', ')})`);
  }

  function listSelect(select: Box): void {
    const all = outermost(select, 'option');
    const showsFirst = !is(select, '[multiple]') && !elementsOf(select.element).some(isChosen);
    const shown = showsFirst && all.find(({ element }) => !isDisabled(element));
    for (const option of all) {
      const { element, parent } = option;
      addState(option, option === shown ? { ...element, properties: { selected: '' } } : element);
      if (parent!.name === 'optgroup' && parent!.attrs.label) option.children.unshift(`${parent!.attrs.label}: `);
    }
    select.children = [asList(select, all.filter(weightOf))];
  }

  /** Options that stand side by side become a list, as do buttons of which one is disabled. */
  function listOptions(box: Box): void {
    if (STRUCTURED.has(box.name) || !box.children.some((child) => options.has(child))) return;
    const parts = box.children.filter((child) => weightOf(child) > 0 || options.has(child));
    if (parts.length === 1) return void options.add(box);
    const isMember = (child: Child): boolean => options.has(child) || is(child, 'button');
    const members = parts.slice(parts.findIndex(isMember), parts.findLastIndex(isMember) + 1);
    if (members.length < 2 || !members.every(isMember)) return;
    const listed = new Set(members.slice(1));
    const kept = box.children.filter((child) => !listed.has(child));
    box.children = kept.with(kept.indexOf(members[0]!), asList(box, members));
  }

  function spellOutControl(box: Box): void {
    const { element, name } = box;
    const control = name === 'label' && partnerOf(element);
    if (control && ticksLabel(control, box)) startOf(box).children.unshift(tickOf(control, box));
    if (control) return addState(box, control);
    if (name === 'select') return listSelect(box);
    if (name === 'label' || (name !== 'input' && name !== 'button' && !GAUGES.has(name) && !box.attrs.role)) return;
    const role = roleOf(element);
    if (GAUGES.has(role) || (name === 'input' && !NO_VALUE.has(role))) return addValue(box, role);
    if (ticksLabel(element, box)) return void (box.name = 'span');
    const isBare = role === 'radio' && box.weight === 0;
    if (isBare && partnerOf(element)) return;
    if (TICKED.has(role) || (isBare && !box.label))
      Object.assign(box, { name: 'span', children: [tickOf(element, box), ...box.children] });
    else if (role === 'button' || CHOICES.has(role)) addState(box, element);
  }

  return (function* spellOut(box: Box): Steps<void> {
    for (const child of box.children) {
      if (!isBox(child) || !child.hasState || UNTOUCHED.has(child.name)) continue;
      yield* spellOut(child);
      if (options.size > 0) listOptions(child);
      spellOutControl(child);
    }
    addTrend(box);
    addAnswers(box, labels);
    if (box.children.length > BOXES_PER_STEP) yield;
  })(content);
}
