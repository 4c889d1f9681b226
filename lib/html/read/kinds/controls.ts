import type { Element } from 'hast';
import type { Labels } from '../../../document/types.js';
import { linkOf } from '../../css/links.js';
import { attribute, elementsOf, has, setOf, squeeze } from '../../tree.js';
import { isHidden, presenceOf } from '../../visibility.js';
import { attr, closest, isBox, madeBox, outermost, startOf, wordsOf, type Box, type Child } from '../box.js';

// A control is read as the accessibility tree has it: its name, its state and the value that it shows.

const CHOICES = setOf('radio option tab');
const TICKED = setOf('checkbox switch');
const GAUGES = setOf('progressbar progress meter slider');
const TAGS = setOf('button input label meter progress select');
const ROLES = new Set(['button', ...CHOICES, ...TICKED, ...GAUGES]);
const NO_VALUE = setOf('hidden password file image checkbox radio');
const STATES = ['ariaChecked', 'ariaPressed', 'ariaSelected'];
const MAX_SEARCHED = 300;
/** The children of these stand apart already. */
const STRUCTURED = setOf('ul ol menu tr tbody thead tfoot table');

function roleOf(element: Element): string {
  const { role, type = 'text' } = element.properties;
  return String(element.tagName === 'input' ? type : (role ?? element.tagName)).toLowerCase();
}

export function mayBeControl({ tagName, properties }: Element): boolean {
  return TAGS.has(tagName) || (properties.role !== undefined && ROLES.has(String(properties.role)));
}

function isChosen(element: Element): boolean {
  return (
    has(element, 'checked') || has(element, 'selected') || STATES.some((name) => attribute(element, name) === 'true')
  );
}

function isDisabled(element: Element | undefined): boolean {
  if (!element) return false;
  if (has(element, 'disabled') || attribute(element, 'ariaDisabled') === 'true') return true;
  let group = linkOf(element)?.parent;
  while (group && group.tagName !== 'fieldset' && group.tagName !== 'optgroup') group = linkOf(group)?.parent;
  return isDisabled(group);
}

function valueOf(element: Element, role: string): string | undefined {
  const [value, stated] = [
    attribute(element, 'ariaValueNow') ?? attribute(element, 'value'),
    attribute(element, 'ariaValueText'),
  ];
  if (stated || !value || !role.startsWith('progress')) return stated || value;
  const most = attribute(element, 'ariaValueMax') ?? attribute(element, 'max') ?? (role === 'progress' ? '1' : '100');
  return most === '100' || most === '1'
    ? `${Number((Number(value) * (100 / Number(most))).toFixed(2))}%`
    : `${value}/${most}`;
}

function tickOf(control: Element, holder: Box): Box {
  return madeBox('input', holder, [], { type: 'checkbox', checked: isChosen(control) });
}

function asList(holder: Box, options: Child[]): Box {
  return madeBox(
    'ul',
    holder,
    options.map((option) => madeBox('li', holder, [option])),
  );
}

/** Puts the states and values of the controls into words. One is made for each page. */
export class Controls {
  /** The boxes that hold one option and no other text. */
  private readonly options = new Set<Box>();
  private labelled?: Map<Element, Element>;

  constructor(
    private readonly page: Element,
    private readonly labels: Labels,
    /** The tabs that label a panel. Their lists offer no choice, since a format has every panel. */
    private readonly tabs: Box[],
  ) {}

  /** A box's children go first. */
  spellOut(box: Box): void {
    const { element, name } = box;
    if (this.options.size > 0 && name !== 'select') this.listOptions(box);
    if (name === 'label') {
      const control = this.pairs().get(element);
      if (control && this.ticksLabel(control, box)) startOf(box).children.unshift(tickOf(control, box));
      return this.addState(box, control);
    }
    if (name === 'select') return this.listSelect(box);
    if (name !== 'input' && name !== 'button' && !GAUGES.has(name) && !element.properties.role) return;
    const role = roleOf(element);
    if (GAUGES.has(role) || (name === 'input' && !NO_VALUE.has(role))) return this.addValue(box, role);
    if (this.ticksLabel(element, box)) return void Object.assign(box, { name: 'span' });
    const isBare = role === 'radio' && box.weight === 0;
    if (isBare && this.pairs().has(element)) return;
    if (TICKED.has(role) || (isBare && !box.label))
      Object.assign(box, { name: 'span', children: [tickOf(element, box), ...box.children] });
    else if (role === 'button' || CHOICES.has(role)) this.addState(box, element);
  }

  /** A box's tick stands before the words of its label, wherever it is drawn. In a list, it makes its item a task. */
  private ticksLabel(control: Element, near: Box): boolean {
    const label = TICKED.has(roleOf(control)) ? this.pairs().get(control) : undefined;
    return (
      Boolean(label) &&
      ![control, label!].some((each) => isHidden(each) || presenceOf(each).muted) &&
      !closest(near, ({ name }) => name === 'li')
    );
  }

  /** Each label's control, and each such control's label. */
  private pairs(): Map<Element, Element> {
    if (this.labelled) return this.labelled;
    const all = elementsOf(this.page);
    const byId = new Map(all.filter((each) => each.properties.id).map((each) => [attribute(each, 'id'), each]));
    const isControl = (each: Element): boolean => roleOf(each) === 'radio' || TICKED.has(roleOf(each));
    this.labelled = new Map();
    for (const label of all.filter(({ tagName }) => tagName === 'label')) {
      const control = byId.get(attribute(label, 'htmlFor')) ?? elementsOf(label).find(isControl);
      if (control && isControl(control)) this.labelled.set(label, control).set(control, label);
    }
    return this.labelled;
  }

  private addValue(box: Box, role: string): void {
    const value = squeeze(valueOf(box.element, role) ?? '');
    if (!value || (box.weight > 0 && !GAUGES.has(box.name))) return;
    // A bar often draws the figure that stands beside it.
    const near = GAUGES.has(role) ? closest(box.parent, ({ weight }) => weight > 0) : undefined;
    if (
      near &&
      near.weight < MAX_SEARCHED &&
      wordsOf(near)
        .split(/[^\d.,%/]+/)
        .includes(value)
    )
      return;
    const name = attr(box, 'ariaLabel');
    Object.assign(box, { name: 'span', children: [name ? ` ${name}: ${value} ` : ` ${value} `] });
  }

  /** `box` has the name of `control`. */
  private addState(box: Box, control: Element | undefined): void {
    const role = control && roleOf(control);
    if (!role || (TICKED.has(role) && closest(box, ({ name }) => name === 'li'))) return;
    const strip = role === 'tab' && closest(box, (each) => attr(each, 'role') === 'tablist');
    if (
      role === 'tab' &&
      (!has(control, 'ariaSelected') || this.tabs.some((tab) => tab === box || closest(tab, (each) => each === strip)))
    )
      return;
    const isOption = CHOICES.has(role) || (role === 'button' && STATES.some((name) => has(control, name)));
    const name = box.weight === 0 && isOption && (box.label ?? attribute(control, 'ariaLabel') ?? attr(box, 'title'));
    if (name) Object.assign(box, { name: box.name === 'input' ? 'span' : box.name, children: [...box.children, name] });
    else if (box.weight === 0) return;
    if (isOption || (role === 'button' && isDisabled(control))) this.options.add(box);
    // A title says why: "Out of stock".
    const why = squeeze(attr(box, 'title') ?? '');
    const states = [
      isOption && isChosen(control) && this.labels.selected,
      isDisabled(control) && this.labels.disabled + (why && why !== wordsOf(box) ? `: ${why}` : ''),
    ].filter(Boolean);
    if (states.length > 0) box.children.push(` (${states.join(', ')})`);
  }

  private listSelect(select: Box): void {
    const options = outermost(select, ({ name }) => name === 'option');
    const showsFirst = !has(select.element, 'multiple') && !elementsOf(select.element).some(isChosen);
    const shown = showsFirst ? options.find(({ element }) => !isDisabled(element)) : undefined;
    for (const option of options) {
      const { element, parent } = option;
      this.addState(option, option === shown ? { ...element, properties: { selected: '' } } : element);
      if (parent!.name === 'optgroup' && attr(parent!, 'label')) option.children.unshift(`${attr(parent!, 'label')}: `);
    }
    select.children = [
      asList(
        select,
        options.filter(({ weight }) => weight > 0),
      ),
    ];
  }

  /** Options that stand side by side become a list, as do buttons of which one is disabled. */
  private listOptions(box: Box): void {
    const isOption = (child: Child): boolean => isBox(child) && this.options.has(child);
    if (!box.children.some(isOption) || STRUCTURED.has(box.name)) return;
    const parts = box.children.filter((child) => (isBox(child) ? child.weight > 0 || isOption(child) : child.trim()));
    if (parts.length === 1) return void this.options.add(box);
    const isMember = (child: Child): boolean => isOption(child) || (isBox(child) && child.name === 'button');
    const members = parts.slice(parts.findIndex(isMember), parts.findLastIndex(isMember) + 1);
    if (members.length < 2 || !members.every(isMember)) return;
    const listed = new Set(members);
    box.children = box.children.flatMap((child) =>
      child === members[0] ? asList(box, members) : listed.has(child) ? [] : child,
    );
  }
}
