import type { Element, ElementContent } from 'hast';
import { toJsxRuntime, type Jsx } from 'hast-util-to-jsx-runtime';
import type { ElementType, ReactNode } from 'react';
import { Fragment, jsx, jsxs } from 'react/jsx-runtime';
import type { Props } from '../../document/nodes.js';
import { COMPONENT, EXPRESSION, FRAGMENT, MARKUP_KEY, SLOT, dataOf } from '../../document/view.js';
import { guardNode, guardType, sendableProps, type Recovery } from './content-guard.js';

export type Components = Record<string, ElementType>;

/** What each export of the page's module gave. */
export type Results = Map<string, { value: unknown } | { error: unknown }>;

/** Gives the real element for the props that hast-util-to-jsx-runtime made. */
type Maker = (given: Props) => [ElementType, Props];

export function findComponent(components: Components, name: string): ElementType | undefined {
  if (Object.hasOwn(components, name)) return components[name];
  const [, owner, key] = /(.*)\.(.*)/.exec(name) ?? [];
  try {
    return owner ? Object(findComponent(components, owner))[key!] : undefined;
  } catch {
    // A server component may not read a property of a client component.
    return undefined;
  }
}

function recoveryFor(node: Element, fallback: () => ReactNode): Recovery {
  const { at, name } = dataOf(node);
  const failure = `${at}: warning: ${name ? `<${name}>` : 'an expression'} failed to render as written`;
  return { warn: (why) => console.warn(`${failure}: ${why instanceof Error ? why.message : why}`), fallback };
}

export function renderTree(tree: ElementContent[], components: Components, results: Results): ReactNode {
  /** Components pass through hast-util-to-jsx-runtime under placeholder tag names. */
  const makers = new Map<unknown, Maker>();

  function placeholder(node: Element, make: Maker): Element {
    const tagName = `#${makers.size}`;
    makers.set(tagName, make);
    return { ...node, tagName };
  }

  function resultOf(code: string | undefined, recovery: Recovery): { value?: unknown } | undefined {
    const result = code === undefined ? {} : (results.get(code) ?? { error: 'its code did not load' });
    return 'error' in result ? void recovery.warn(result.error) : result;
  }

  function reviveProp(value: unknown, key?: number): unknown {
    if (Array.isArray(value)) return value.map(reviveProp);
    if (typeof value !== 'object' || value === null) return value;
    if (MARKUP_KEY in value) return jsx(Fragment, { children: render(value[MARKUP_KEY] as ElementContent[]) }, key);
    return Object.fromEntries(Object.entries(value).map(([name, item]) => [name, reviveProp(item)]));
  }

  /** A component is the source's own import or definition, else the app's component, else the fallback. */
  function resolveComponent(node: Element): ElementContent | ElementContent[] {
    const { name, props, code, propsCode, fallback = [] } = dataOf(node);
    const recovery = recoveryFor(node, () => render(fallback, node.children));
    const own = resultOf(code, recovery);
    const isComponent = typeof own?.value === 'function' || Object(own?.value).$$typeof !== undefined;
    if (code && own && !isComponent) recovery.warn('it is not a component');
    const type = isComponent ? (own!.value as ElementType) : findComponent(components, name!);
    const computed = type && resultOf(propsCode, recovery);
    if (!type || !computed) return resolve(fallback, node.children);

    const all = { ...(reviveProp(props) as Props), ...sendableProps(type, computed.value, recovery) };
    const guarded = isComponent ? guardType(type, recovery) : type;
    return placeholder({ ...node, children: resolve(node.children) }, (given) => [guarded, { ...all, ...given }]);
  }

  function resolveElement(node: Element, slots: ElementContent[]): ElementContent | ElementContent[] {
    const { index, code, propsCode } = dataOf(node);
    if (node.tagName === COMPONENT) return resolveComponent(node);
    if (node.tagName === SLOT) return resolve([slots[index!]!]);
    const resolved = { ...node, children: resolve(node.children, slots) };
    if (node.tagName === FRAGMENT) return resolved.children;
    if (code === undefined && propsCode === undefined) return resolved;

    const recovery = recoveryFor(node, () => null);
    const value = resultOf(code ?? propsCode, recovery)?.value;
    if (node.tagName === EXPRESSION)
      return placeholder(node, () => [Fragment, { children: guardNode(value, recovery) }]);
    const type = findComponent(components, node.tagName) ?? (node.tagName as ElementType);
    return placeholder(resolved, (given) => [type, { ...given, ...sendableProps('tag', value, recovery) }]);
  }

  function resolve(nodes: ElementContent[], slots: ElementContent[] = []): ElementContent[] {
    return nodes.flatMap((node) => (node.type === 'element' ? resolveElement(node, slots) : node));
  }

  const create: Jsx = (name, given, key) => {
    const [type, props] = makers.get(name)?.(given) ?? [name as ElementType, given];
    return (Array.isArray(given.children) ? jsxs : jsx)(type, props, key);
  };

  function render(nodes: ElementContent[], slots?: ElementContent[]): ReactNode {
    const options = { Fragment, jsx: create, jsxs: create, components: components as never, ignoreInvalidStyle: true };
    return toJsxRuntime({ type: 'root', children: resolve(nodes, slots) }, options);
  }

  return render(tree);
}
