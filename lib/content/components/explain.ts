import type { RootContent } from 'mdast';
import { asBlocks, lineText, type Node } from '../../document/nodes.js';
import type { ComponentRule } from '../../document/rule.js';
import { ContentError } from '../../input/problems.js';
import { report, warn, type FileState } from '../expand/state.js';
import { Content, nodesFrom } from './content.js';
import { defaultRule } from './defaults.js';
import { fallback, withTextProps } from './fallback.js';
import { isProseProp } from './prose.js';
import { roleOf } from './roles.js';
import { createUse, textNodes, type UseFacts } from './use.js';

function byOwnRule(rule: ComponentRule, { name, props, children, flow, place }: UseFacts, file: FileState): Node[] {
  const content = (nodes: Node[]): RootContent[] => Content.from(nodes) as RootContent[];
  const use = { name, props, children: content(children), text: (prop: string) => content(textNodes(props[prop])) };
  try {
    const nodes = file.expand(nodesFrom(() => rule(use), place.file));
    if (flow) return file.expand(asBlocks(nodes));
    return nodes.length === 1 && nodes[0]!.type === 'paragraph' ? nodes[0]!.children! : nodes;
  } catch (error) {
    if (error instanceof ContentError) throw error;
    const message = `The rule for <${name}> failed: ${error instanceof Error ? error.message : error}.`;
    const fix = `Correct components.${name} in the config. It must return a string, markdown nodes or null.`;
    report(file.page, { severity: 'error', ...place, message, fix });
    return children;
  }
}

/**
 * Turns a component into markdown nodes: by the config's rule, else by a built-in rule, else from its children and text
 * props.
 */
export function explain(facts: UseFacts, file: FileState): Pick<Node, 'meaning' | 'role' | 'ruled'> {
  const { page } = file;
  const imported = file.code.imports.get(facts.name)?.imported;
  const names = imported ? [facts.name, imported] : [facts.name];
  const own = names.find((name) => Object.hasOwn(page.components, name));
  if (own) return { meaning: byOwnRule(page.components[own]!, facts, file), role: 'wrapper', ruled: true };

  const use = createUse(facts);
  const meaning = names.map(defaultRule).find(Boolean)?.(use, page);
  if (!meaning) page.unruled.add(facts.name);
  const nodes = !meaning ? fallback(facts, page) : meaning.length > 0 ? withTextProps(use, meaning) : [];
  for (const [prop, value] of meaning?.length ? use.unshown() : []) {
    // A prop of a single word is usually a setting and not text, so it earns no warning.
    if (!isProseProp(prop, value) || !/\S\s+\S|[^\0-\u2e7f]{4}/.test(lineText(textNodes(value)))) continue;
    const message = `The text in the prop "${prop}" of <${facts.name}> is in no text format.`;
    warn(page, facts.place, message, 'Move it among the children, or give the component a rule in the config.');
  }
  return { meaning: file.expand(nodes), role: roleOf(names, meaning !== undefined) };
}
