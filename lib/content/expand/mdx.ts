import type * as ES from 'estree-jsx';
import type { MdxJsxFlowElement } from 'mdast-util-mdx';
import type { Node, Place, Props } from '../../document/nodes.js';
import { expressionOf } from '../code/declarations.js';
import { entriesOf, evaluate } from '../code/evaluate.js';
import { Markup, Unknown, attempt, toNodes } from '../code/values.js';
import { CODE_TABS } from '../dialects/code-tabs.js';
import { expandElement, toOwnBlocks } from './element.js';
import type { Attribute } from './element-use.js';
import { warn, type FileState } from './state.js';

function quote(code: string): string {
  const short = code.replace(/\s+/g, ' ').trim();
  return `{${short.length > 60 ? `${short.slice(0, 59)}…` : short}}`;
}

/** `{…}` in the text. */
export function expandExpression(node: Node, file: FileState, place: Place): Node[] {
  const expression = expressionOf(node);
  if (!expression) return [];
  const flow = node.type === 'mdxFlowExpression';
  const known = attempt(() => {
    const value = evaluate(expression, file.scope);
    const isLookup = expression.type === 'MemberExpression' && !node.value!.includes('props.children');
    if (value === undefined && isLookup)
      warn(file.page, place, `${quote(node.value!)} has no value.`, 'Define it, or remove it.');
    return toNodes(value, file.scope);
  });
  if (!(known instanceof Unknown)) return flow ? toOwnBlocks(known) : known;

  const code = attempt(() => file.page.module.add(expression, file));
  if (code instanceof Unknown) {
    const fix = 'Correct it, or write the text out. For a plain "{", write "\\{".';
    warn(file.page, place, `${quote(node.value!)} is left out of every format: ${code.reason}.`, fix);
    return [];
  }
  const message = `${quote(node.value!)} cannot be known at build time, so only the HTML has it: ${known.reason}.`;
  warn(file.page, place, message, 'Write the text out, or move it to a component that has a rule.');
  return [{ type: 'runtime', code, flow }];
}

function attributeCode(attribute: MdxJsxFlowElement['attributes'][number]): Attribute {
  if (attribute.type === 'mdxJsxExpressionAttribute')
    return (expressionOf(attribute) as ES.ObjectExpression).properties[0]!;
  const { name, value } = attribute;
  return {
    type: 'Property',
    kind: 'init',
    method: false,
    shorthand: false,
    computed: false,
    key: { type: 'Literal', value: name },
    value: value && typeof value === 'object' ? expressionOf(value)! : { type: 'Literal', value: value ?? true },
  };
}

/** `<Name …>` in the text. */
export function expandMdxElement(node: Node, file: FileState, place: Place): Node[] {
  const attributes = (node as unknown as MdxJsxFlowElement).attributes.map(attributeCode);
  const values = new Map(attributes.map((each) => [each, attempt(() => entriesOf(each, file.scope))]));
  const props: Props = Object.fromEntries(
    [...values.values()].flatMap((each) => (each instanceof Unknown ? [] : each)),
  );
  // Code tabs within `<Tabs>` are that group's own.
  const own = (child: Node): Node[] => (node.name === 'Tabs' && child.name === CODE_TABS ? child.children! : [child]);
  const children = node.children!.length > 0 ? new Markup(() => file.expand(node.children!).flatMap(own)) : undefined;
  const flow = node.type === 'mdxJsxFlowElement';
  return expandElement({ name: node.name ?? '', props, children, flow, place, attributes: values }, file.scope, file);
}
