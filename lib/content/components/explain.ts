import type { RootContent } from 'mdast';
import { asBlocks, asLine, lineText, text, textOf, type Node, type Role } from '../../document/nodes.js';
import type { ComponentRule } from '../../document/rule.js';
import { ContentError } from '../../input/problems.js';
import { messageOf } from '../../system/errors.js';
import type { FileState } from '../expand/state.js';
import { readTree } from '../syntax/tree.js';
import { fallback, isProseProp, withTextProps } from './fallback.js';
import { GROUPS } from './groups.js';
import { SINGLES } from './singles.js';
import { Content, Use, quoted, textNodes, unwrapped } from './use.js';

const DEFAULTS = new Map(Object.entries({ ...GROUPS, ...SINGLES }));

/**
 * Each role with the component names that have it, in lower case and without dots. Those that have no built-in rule
 * come from Radix and similar libraries.
 */
const ROLES: [Role, RegExp][] = [
  ['panel', /^(tabs?)?(tab|tabitem|tabpanel)$|^tabs(content|panel)$|^(accordion|disclosure)(item)?$/],
  ['panel', /^(details|collapse|collapsible|expandable|spoiler|(filetree|files)?folder)$/],
  ['label', /^(accordion|collapsible|disclosure)(trigger|button|header|summary)$/],
  ['aside', /^tabs?trigger$/],
  ['part', /^(accordion|collapsible|disclosure)(content|panel|details)$|^tabs?list$/],
];

const PLACEHOLDER = /\uE000(\d+)\uE001/;
const PLACEHOLDERS = new RegExp(PLACEHOLDER, 'g');

function asText<T>(value: T): T | string {
  return typeof value === 'string' ? value.replace(PLACEHOLDERS, (_, index) => textOf(quoted[index] ?? [])) : value;
}

function fill(node: Node): Node[] {
  if (node.type === 'text') {
    return node.value!.split(PLACEHOLDER).flatMap((part, index, parts) => {
      if (index % 2 === 0) return part ? [text(part)] : [];
      const nodes = [...(quoted[Number(part)] ?? [])];
      return nodes.length === 1 && parts.join('') !== part ? asLine(nodes) : nodes;
    });
  }
  const fields = (of: object): object =>
    Object.fromEntries(Object.entries(of).map(([key, value]) => [key, asText(value)]));
  const children = node.children?.flatMap((child) => fill(child));
  return [{ ...(fields(node) as Node), props: node.props && { ...fields(node.props) }, children, position: undefined }];
}

/** What a rule of the config returns, as nodes. */
function nodesFrom(result: ReturnType<ComponentRule>, file: string): Node[] {
  if (result === undefined) throw new TypeError('it returned undefined');
  if (typeof result !== 'string') return result === null ? [] : ([result].flat() as Node[]);
  return readTree({ file, onDisk: false, syntax: 'markdown', body: result, frontMatter: {} }).children!.flatMap(fill);
}

function byOwnRule(rule: ComponentRule, { name, props, children, flow }: Use, { page, expand }: FileState): Node[] {
  const content = (nodes: Node[]): RootContent[] => Content.from(nodes) as RootContent[];
  const use = { name, props, children: content(children), text: (prop: string) => content(textNodes(props[prop])) };
  try {
    const nodes = expand(nodesFrom(rule(use), page.place.file));
    return flow ? expand(asBlocks(nodes)) : unwrapped(nodes);
  } catch (error) {
    if (error instanceof ContentError) throw error;
    const fix = `Correct components.${name} in the config. It must return a string, markdown nodes or null.`;
    page.warn(`The rule for <${name}> failed: ${messageOf(error)}.`, fix, page.place, 'error');
    return children;
  } finally {
    quoted.length = 0;
  }
}

/** Turns a component into markdown nodes: by the config's rule, else by a built-in rule, else from its own text. */
export function explain(use: Use, file: FileState): Pick<Node, 'meaning' | 'role' | 'ruled'> {
  const { page } = file;
  const imported = file.code.imports.get(use.name)?.imported;
  const names = imported ? [use.name, imported] : [use.name];
  const own = names.find((name) => Object.hasOwn(page.components, name));
  if (own) return { meaning: byOwnRule(page.components[own]!, use, file), role: 'wrapper', ruled: true };

  const plain = names.map((name) => name.replace(/[.-]/g, '').toLowerCase());
  const [role] = ROLES.find(([, pattern]) => plain.some((name) => pattern.test(name))) ?? [];
  // `Tabs.Tab` is a `Tab`, and `:::code-group` a `CodeGroup`.
  const keys = names.map((name) => name.split('.').at(-1)!.replaceAll('-', '').toLowerCase());
  const key = keys.find((each) => DEFAULTS.has(each));
  const meaning = key && DEFAULTS.get(key)!(use, page, key);
  if (!meaning) {
    page.unruled.add(use.name);
    const fresh = new Use(use.name, use.props, use.children, use.flow);
    return { meaning: file.expand(fallback(fresh)), role: role ?? 'unruled' };
  }
  const nodes = meaning.length > 0 ? withTextProps(use, meaning) : [];
  for (const [prop, value] of meaning.length > 0 ? use.unshown() : []) {
    // A prop of a single word is usually a setting and not text, so it earns no warning.
    if (!isProseProp(prop, value) || !/\S\s+\S|[^\0-\u2e7f]{4}/.test(lineText(textNodes(value)))) continue;
    const message = `The text in the prop "${prop}" of <${use.name}> is in no text format.`;
    page.warn(message, 'Move it among the children, or give the component a rule in the config.');
  }
  return { meaning: file.expand(nodes), role: role ?? 'part' };
}
