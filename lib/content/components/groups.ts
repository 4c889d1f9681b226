import { posix } from 'node:path';
import { asBlocks, asLine, isBlank, link, parent, tag, text, type Node, type Props } from '../../document/nodes.js';
import { each } from '../../document/tags.js';
import type { PageMeta } from '../../document/types.js';
import { canonicalHref } from '../../http/urls.js';
import { isRecord } from '../code/values.js';
import { TITLE_PROPS, orElse, paragraph, supplied, textNodes, titleLine } from './use.js';
import type { DefaultRule, Use } from './use.js';

function box(className: string, children: Node[]): Node[] {
  return [tag('div', { className }, asBlocks(children))];
}

function members({ children }: Use, name: RegExp): Node[] {
  return children.filter((child) => child.type === 'component' && name.test(child.name!));
}

function tab(label: Node[], children: Node[]): Node[] {
  return box('tab', [...titleLine(label, 'tab-label', 'label'), ...children]);
}

/** Radix, Headless UI and react-tabs have all labels in one list, and then the panels. */
function labelFromList(use: Use): Node[] | undefined {
  const within = (node: Node): Node[] => node.children!.filter((child) => !isBlank(child));
  const [strip] = members(use, /(^|\.)(Tabs?)?List$/i);
  const rest = use.children.filter((child) => child !== strip);
  const panels = rest
    .flatMap((child) => (/(^|\.)(Tabs?)?Panels$/i.test(child.name ?? '') ? within(child) : child))
    .filter((child) => child.type === 'component' && /(^|\.)(Tabs?)?(Panel|Content)$/i.test(child.name!));
  const triggers = strip ? within(strip) : [];
  const keyOf = ({ props }: Node): unknown => props?.value ?? props?.id;
  const labels = panels.map(
    (panel, index) =>
      triggers.find((each) => keyOf(panel) !== undefined && keyOf(each) === keyOf(panel)) ?? triggers[index],
  );
  const isPaired = panels.length > 0 && triggers.length === panels.length && new Set(labels).size === panels.length;
  if (!isPaired || triggers.some(({ type, children }) => type !== 'component' || !children!.length)) return undefined;
  panels.forEach((panel, index) => {
    Object.assign(panel, { meaning: tab(asLine(labels[index]!.children!), panel.children!), role: 'panel' });
  });
  return rest;
}

/** The labels may stand on the group, in the order of its tabs or by their `value`. */
const tabs: DefaultRule = (use) => {
  const labelled = labelFromList(use);
  if (labelled) return box('tabs', labelled);
  const listed = use.props.items ?? use.props.values ?? use.props.labels ?? use.props.tabs;
  const items = (Array.isArray(listed) ? listed : []).map((item): Props => (isRecord(item) ? item : { label: item }));
  const panels = members(use, /^(.*\.)?(Tab|TabItem|TabPanel|TabsContent)$/i);
  panels.forEach((panel, index) => {
    const { label, title, value } = panel.props!;
    const item = items.find((each) => value !== undefined && (each.value ?? each.label) === value) ?? items[index];
    if (item && !label && !title)
      panel.meaning = tab(textNodes(item.label ?? item.title ?? item.value), panel.children!);
  });
  const empty = items.slice(panels.length).flatMap((item) => tab(textNodes(item.label ?? item.value), []));
  return box('tabs', [...use.children, ...empty]);
};

function list(items: Node[], ordered: boolean): Node {
  const children = items.map((item) => ({ ...parent('listItem', [item]), spread: ordered }));
  return { type: 'list', ordered, spread: ordered, children };
}

const steps: DefaultRule = (use) => {
  const items = members(use, /^(.*\.)?Step$/i);
  const onlySteps = items.length > 0 && use.children.every((child) => items.includes(child) || isBlank(child));
  return box('steps', onlySteps ? [list(items, true)] : use.children);
};

const card: DefaultRule = (use) => {
  const url = use.string('href', 'url', 'link', 'to');
  const title = orElse(use.text(...TITLE_PROPS), url);
  const lead = paragraph(use.text('description', 'subtitle'));
  return box('card', [...titleLine(url ? [link(url, title)] : title, 'card-title'), ...lead, ...use.children]);
};

const details: DefaultRule = (use) => {
  const words = use.text(...TITLE_PROPS);
  const given = words.length === 1 && words[0]!.name === 'summary' ? words : [tag('summary', {}, words)];
  const open = Boolean(use.props.open ?? use.props.defaultOpen) || undefined;
  return [tag('details', { open }, [...(words.length > 0 ? given : []), ...asBlocks(use.children)])];
};

function entries(use: Use): Node[] {
  const content = use.children.filter((child) => !isBlank(child));
  return content.length > 0 && content.every((child) => child.type === 'component') ? [list(content, false)] : content;
}

const entry: DefaultRule = (use, _page, kind) => {
  const name = use.string('name');
  if (name === undefined) return undefined;
  const words = kind === 'folder' ? [text(name), supplied('/')] : [text(name)];
  return [{ ...parent('paragraph', words), role: 'label' }, ...entries(use)];
};

/** A field's name, and then its facts in brackets. */
function field(name: string, { type, required, deprecated, default: preset }: Props): Node[] {
  const facts = textNodes(type);
  if (required === true) facts.push(supplied('required'));
  if (deprecated) facts.push(supplied('deprecated'));
  const listed = facts.flatMap((fact, index) => [supplied(index > 0 ? ', ' : ' ('), fact]);
  if (preset !== undefined && typeof preset !== 'object')
    listed.push(supplied(`${facts.length > 0 ? ', ' : ' ('}default: `), text(String(preset)));
  return [{ type: 'inlineCode', value: name }, ...listed, ...(listed.length > 0 ? [supplied(')')] : [])];
}

const parameter: DefaultRule = (use) => {
  const name = use.string('name', 'path', 'query', 'body', 'header');
  return name === undefined ? undefined : box('field', [...paragraph(field(name, use.props)), ...use.children]);
};

/** One row of a type table. Fumadocs shows the row's name, and the rest once that is clicked. */
function typeRow(name: string, facts: Props): Node[] {
  const words = field(name, facts).map((node, index): Node => ({ role: index === 0 ? 'label' : 'aside', ...node }));
  const [row] = box('field', [parent('paragraph', words), ...paragraph(textNodes(facts.description))]);
  return [{ ...row!, role: 'panel' }];
}

const typeTable: DefaultRule = ({ props: { type } }) => {
  if (!isRecord(type)) return undefined;
  return Object.entries(type).flatMap(([name, facts]) => (isRecord(facts) ? typeRow(name, facts) : []));
};

/** `<PageList path limit />`: links to the public pages under a path. With a limit, to the newest. */
const pageList: DefaultRule = (use, { meta, lookup, site, place }) => {
  const limit = Number(use.props.limit);
  const under = posix.resolve(meta.path, use.string('path') ?? '.').normalize('NFC');
  const pages = lookup.list(under, meta.locale).filter((page) => page.path !== meta.path);
  const timeOf = ({ published, modified }: PageMeta): number => Date.parse(published ?? modified ?? '') || -Infinity;
  const shown = limit >= 0 ? pages.sort((a, b) => timeOf(b) - timeOf(a) || 0).slice(0, limit) : pages;
  const items = shown.map(({ path, locale, title, description }) => {
    const lang = locale === meta.locale ? undefined : locale;
    const words: Node[] = [{ ...link(canonicalHref(site, path, locale), [text(title)]), props: { lang }, place }];
    if (description) {
      words.push(tag('span', { className: 'page-list-separator' }, [text(': ')]));
      words.push(tag('span', { className: 'page-list-description', lang }, [text(description)]));
    }
    return parent('listItem', [parent('paragraph', words)]);
  });
  return items.length > 0 ? [{ ...parent('list', items), props: { className: 'page-list' } }] : [];
};

export const GROUPS: Record<string, DefaultRule> = {
  ...each('tabs tabgroup codegroup codetabs', tabs),
  ...each('tab tabitem tabpanel tabscontent', (use) => tab(use.text('label', 'title', 'value'), use.children)),
  steps,
  step: (use) => box('step', [...titleLine(use.text(...TITLE_PROPS), 'step-title'), ...use.children]),
  ...each('cards cardgroup cardgrid columns', (use) => box('cards', use.children)),
  ...each('card linkcard', card),
  ...each('details accordion collapse collapsible expandable spoiler', details),
  ...each('accordions accordiongroup', (use) => box('accordions', use.children)),
  ...each('filetree files', (use) => [tag('div', { className: 'file-tree' }, entries(use))]),
  ...each('folder file', entry),
  ...each('paramfield responsefield', parameter),
  typetable: typeTable,
  ...each('pagelist doccardlist', pageList),
};
