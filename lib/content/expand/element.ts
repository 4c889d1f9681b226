import { groupLines, isBlank, parent, type Node, type Props } from '../../document/nodes.js';
import { member } from '../code/builtins.js';
import { Unknown, attempt, toNodes, type Scope } from '../code/values.js';
import { expandComponent } from './component.js';
import { childrenOf, type ElementUse } from './element-use.js';
import { splitProps } from './props.js';
import { warn, type FileState } from './state.js';
import { expandTag } from './tag.js';

/** Makes blocks of the result of an expression or a component that stands on lines of its own. */
export function toOwnBlocks(nodes: Node[]): Node[] {
  return groupLines(nodes, (run) => {
    const content = run.filter((node) => !isBlank(node));
    const areElements = content.every((node) => node.type === 'tag' || node.type === 'component');
    return areElements ? content.map((node) => Object.assign(node, { flow: true })) : [parent('paragraph', run)];
  });
}

function valueOf(name: string, scope: Scope): unknown {
  const [root, ...keys] = name.split('.');
  return keys.reduce(member, scope.get(root!));
}

/** Expands a component that a source defines, or a source that it imports. */
function callKnown(component: (props: Props) => unknown, use: ElementUse, scope: Scope): Node[] {
  const unknown = [...(use.attributes?.values() ?? [])].find((each) => each instanceof Unknown);
  if (unknown) throw unknown;
  const nodes = toNodes(component({ ...use.props, ...(use.children && { children: use.children }) }), scope);
  if (use.flow) return toOwnBlocks(nodes);
  return nodes.length === 1 && nodes[0]!.type === 'paragraph' ? nodes[0]!.children! : nodes;
}

function expandAsTag(name: string, use: ElementUse, file: FileState): Node[] {
  const { props, propsCode } = splitProps(use, file, false);
  return expandTag(
    { type: 'tag', name, props, propsCode, flow: use.flow, children: childrenOf(use, file) },
    file,
    use.place,
  );
}

export function expandElement(use: ElementUse, scope: Scope, file: FileState): Node[] {
  const { name } = use;
  scope.spend(10);
  if (/^(|Fragment|React\.Fragment)$/.test(name)) return childrenOf(use, file);
  if (/^[a-z][^.]*$/.test(name)) return expandAsTag(name, use, file);

  const value = attempt(() => valueOf(name, scope));
  if (typeof value === 'string' && /^[a-z][\w-]*$/.test(value)) return expandAsTag(value, use, file);
  if (typeof value !== 'function' || Object.hasOwn(file.page.components, name)) return expandComponent(use, file);

  // An imported MDX file can only be expanded here, so props that the build cannot know are dropped with a warning.
  const isSource = file.code.imports.has(name);
  const known = isSource ? { ...use, attributes: undefined } : use;
  for (const each of isSource ? (use.attributes?.values() ?? []) : []) {
    if (each instanceof Unknown)
      warn(file.page, use.place, `A prop of <${name}> is left out: ${each.reason}.`, 'Write its value out.');
  }
  const nodes = attempt(() => callKnown(value as (props: Props) => unknown, known, scope));
  if (!(nodes instanceof Unknown)) return nodes;
  if (!use.attributes) throw nodes;
  return expandComponent(use, file, nodes);
}
