import type * as ES from 'estree-jsx';
import type { MdxJsxFlowElement } from 'mdast-util-mdx';
import { isBlock, type Node } from '../../document/nodes.js';
import { codeLine, expressionOf } from '../code/declarations.js';
import { entriesOf, evaluate, spreadEntries } from '../code/evaluate.js';
import { Markup, Unknown, attempt, toNodes, type Scope } from '../code/values.js';
import { CODE_TABS } from '../dialects/blocks.js';
import { expandElement, toOwnBlocks, type Attribute } from './element.js';
import type { FileState } from './state.js';

/** JSX drops white space that holds a line end at the edges of a text, and makes one space of it inside. */
const LINE_GAP = /(?<![ \t])[ \t]*\n[ \t\n]*/;

/** `{…}` in the text. */
export function expandExpression(node: Node, file: FileState): Node[] {
  const { page, scope } = file;
  const expression = expressionOf(node);
  if (!expression) return [];
  const flow = node.type === 'mdxFlowExpression';
  function warn(fault: string, fix: string): void {
    const code = node.value!.replace(/\s+/g, ' ').trim();
    page.warn(`{${code.length > 60 ? `${code.slice(0, 59)}…` : code}} ${fault}.`, fix);
  }
  const known = attempt(() => {
    const value = evaluate(expression, scope);
    const isLookup = expression.type === 'MemberExpression' && !node.value!.includes('props.children');
    if (value === undefined && isLookup) warn('has no value', 'Define it, or remove it.');
    return toNodes(value, scope);
  });
  if (!(known instanceof Unknown)) return flow ? toOwnBlocks(known) : known;

  const code = attempt(() => page.module.add(expression, file));
  if (code instanceof Unknown) {
    const fix = 'Correct it, or write the text out. For a plain "{", write "\\{".';
    warn(`is left out of every format: ${code.reason}`, fix);
    return [];
  }
  const fix = 'Write the text out, or move it to a component that has a rule.';
  warn(`cannot be known at build time, so only the HTML has it: ${known.reason}`, fix);
  return [{ type: 'runtime', code, flow }];
}

function attributeCode(attribute: MdxJsxFlowElement['attributes'][number]): Attribute {
  if (attribute.type !== 'mdxJsxAttribute') return (expressionOf(attribute) as ES.ObjectExpression).properties[0]!;
  const { name, value: given } = attribute;
  const value = given && typeof given === 'object' ? expressionOf(given) : { type: 'Literal', value: given ?? true };
  return { type: 'Property', kind: 'init', key: { type: 'Literal', value: name }, value } as ES.Property;
}

/** `<Name …>` in the text. */
export function expandMdxElement(node: Node, file: FileState): Node[] {
  const written = (node as unknown as MdxJsxFlowElement).attributes.map(attributeCode);
  const attributes = new Map(written.map((each) => [each, attempt(() => entriesOf(each, file.scope))]));
  const props = Object.fromEntries([...attributes.values()].flatMap((each) => (each instanceof Unknown ? [] : each)));
  // Code tabs within `<Tabs>` are that group's own.
  const own = (child: Node): Node[] => (node.name === 'Tabs' && child.name === CODE_TABS ? child.children! : [child]);
  if (node.children!.length > 0) props.children = new Markup(() => file.expand(node.children!).flatMap(own));
  const flow = node.type === 'mdxJsxFlowElement';
  return expandElement({ name: node.name ?? '', props, flow, attributes }, file.scope, file);
}

function nameOf(node: ES.JSXOpeningElement['name']): string {
  if (node.type === 'JSXIdentifier') return node.name;
  if (node.type === 'JSXNamespacedName') return `${node.namespace.name}:${node.name.name}`;
  return `${nameOf(node.object)}.${node.property.name}`;
}

/** JSX inside code. Throws `Unknown` if any part of it has to be run. */
export function renderJsx(node: ES.JSXElement | ES.JSXFragment, scope: Scope, file: FileState): Node[] {
  const opening = node.type === 'JSXElement' ? node.openingElement : undefined;
  const entries = (opening?.attributes ?? []).flatMap((attribute): [string, unknown][] =>
    attribute.type === 'JSXSpreadAttribute'
      ? spreadEntries(evaluate(attribute.argument, scope), scope)
      : [[nameOf(attribute.name), attribute.value ? evaluate(attribute.value, scope) : true]],
  );
  const values = node.children
    .map((child) =>
      child.type === 'JSXText'
        ? child.value.split(LINE_GAP).filter(Boolean).join(' ')
        : evaluate(child as ES.Node, scope),
    )
    .filter((value) => value !== '' && value !== undefined);
  const isText = values.length === 1 && typeof values[0] === 'string';
  if (values.length > 0) entries.push(['children', isText ? values[0] : new Markup(() => toNodes(values, scope))]);
  const use = { name: opening ? nameOf(opening.name) : '', props: Object.fromEntries(entries) };
  const nodes = file.page.at({ file: file.source.file, line: codeLine(node) }, () => expandElement(use, scope, file));
  for (const each of nodes) if (each.type === 'component' && isBlock(each)) each.flow = true;
  return nodes;
}
