import type { Element, ElementContent } from 'hast';
import { toJsxRuntime, type Jsx } from 'hast-util-to-jsx-runtime';
import type { ElementType, ReactNode } from 'react';
import { Fragment, jsx, jsxs } from 'react/jsx-runtime';
import { COMPONENT, EXPRESSION, FRAGMENT, MARKUP_KEY, SLOT, dataOf } from '../../document/view.js';
import { guardNode, guardType, sendableProps, type Recovery } from './content-guard.js';

type Props = Record<string, unknown>;
export type Components = Record<string, ElementType>;

/** What each export of the page's module gave. */
export type Results = Map<string, { value: unknown } | { error: unknown }>;

interface Rendering {
  components: Components;
  results: Results;
  /**
   * Components pass through hast-util-to-jsx-runtime under placeholder tag names. This maps each name to the real
   * element.
   */
  makers: Map<string, (props: Props) => [ElementType, Props]>;
}

export function findComponent(components: Components, name: string): ElementType | undefined {
  if (Object.hasOwn(components, name)) return components[name];
  const at = name.lastIndexOf('.');
  try {
    return at < 0
      ? undefined
      : (findComponent(components, name.slice(0, at)) as Components | undefined)?.[name.slice(at + 1)];
  } catch {
    // A server component may not read a property of a client component.
    return undefined;
  }
}

function recoveryFor(node: Element, fallback: () => ReactNode): Recovery {
  const { at, name } = dataOf(node);
  const what = name ? `<${name}>` : 'an expression';
  const warn = (reason: unknown): void =>
    console.warn(
      `${at}: warning: ${what} failed to render as written: ${reason instanceof Error ? reason.message : reason}`,
    );
  return { warn, fallback };
}

function resultOf(
  code: string | undefined,
  { results }: Rendering,
  recovery: Recovery,
): { value: unknown } | undefined {
  if (code === undefined) return { value: undefined };
  const result = results.get(code) ?? { error: 'its code did not load' };
  if ('value' in result) return result;
  recovery.warn(result.error);
  return undefined;
}

function made(rendering: Rendering, node: Element, make: (props: Props) => [ElementType, Props]): Element {
  const tagName = `#${rendering.makers.size}`;
  rendering.makers.set(tagName, make);
  return { ...node, tagName };
}

function reviveProp(value: unknown, rendering: Rendering, key?: number): unknown {
  if (Array.isArray(value)) return value.map((item, index) => reviveProp(item, rendering, index));
  if (typeof value !== 'object' || value === null) return value;
  if (MARKUP_KEY in value)
    return jsx(Fragment, { children: render(value[MARKUP_KEY] as ElementContent[], [], rendering) }, key);
  return Object.fromEntries(Object.entries(value).map(([name, item]) => [name, reviveProp(item, rendering)]));
}

/**
 * Resolves a component's name to the source's own import or definition, else the app's component, else the fallback.
 */
function resolveComponent(node: Element, rendering: Rendering): ElementContent[] {
  const { name, props, code, propsCode, fallback = [] } = dataOf(node);
  const recovery = recoveryFor(node, () => render(fallback, node.children, rendering));
  const own = resultOf(code, rendering, recovery);
  const isComponent = typeof own?.value === 'function' || Object(own?.value).$$typeof !== undefined;
  if (code && own && !isComponent) recovery.warn('it is not a component');
  const type = isComponent ? (own!.value as ElementType) : findComponent(rendering.components, name!);
  const computed = type && resultOf(propsCode, rendering, recovery);
  if (!type || !computed) return resolve(fallback, node.children, rendering);

  const all = {
    ...(reviveProp(props, rendering) as Props),
    ...sendableProps(type, { ...(computed.value as Props) }, recovery),
  };
  const children = resolve(node.children, [], rendering);
  return [
    made(rendering, { ...node, children }, (given) => [
      isComponent ? guardType(type, recovery) : type,
      { ...all, ...given },
    ]),
  ];
}

function resolveElement(node: Element, slots: ElementContent[], rendering: Rendering): ElementContent[] {
  const { index, code, propsCode } = dataOf(node);
  if (node.tagName === COMPONENT) return resolveComponent(node, rendering);
  if (node.tagName === SLOT) return resolve([slots[index!]!], [], rendering);
  const resolved = { ...node, children: resolve(node.children, slots, rendering) };
  if (node.tagName === FRAGMENT) return resolved.children;
  if (code === undefined && propsCode === undefined) return [resolved];

  const recovery = recoveryFor(node, () => null);
  const value = resultOf(code ?? propsCode, rendering, recovery)?.value;
  if (node.tagName === EXPRESSION)
    return [made(rendering, resolved, () => [Fragment, { children: guardNode(value, recovery) }])];
  const type = findComponent(rendering.components, node.tagName) ?? (node.tagName as ElementType);
  return [
    made(rendering, resolved, (given) => [
      type,
      { ...given, ...sendableProps('tag', { ...(value as Props) }, recovery) },
    ]),
  ];
}

function resolve(nodes: ElementContent[], slots: ElementContent[], rendering: Rendering): ElementContent[] {
  return nodes.flatMap((node) => (node.type === 'element' ? resolveElement(node, slots, rendering) : [node]));
}

function render(nodes: ElementContent[], slots: ElementContent[], rendering: Rendering): ReactNode {
  const through =
    (create: typeof jsx): Jsx =>
    (type, props, key) => {
      const [realType, realProps] = rendering.makers.get(type as string)?.(props) ?? [type as ElementType, props];
      return (type === realType || Array.isArray(props.children) ? create : jsx)(realType, realProps, key);
    };
  const tree = { type: 'root' as const, children: resolve(nodes, slots, rendering) };
  const { components } = rendering;
  return toJsxRuntime(tree, {
    Fragment,
    jsx: through(jsx),
    jsxs: through(jsxs),
    components: components as never,
    ignoreInvalidStyle: true,
  });
}

export function renderTree(nodes: ElementContent[], components: Components, results: Results): ReactNode {
  return render(nodes, [], { components, results, makers: new Map() });
}
