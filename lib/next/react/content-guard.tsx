import { cloneElement, createElement, isValidElement, type ElementType, type ReactNode } from 'react';
import type { Props } from '../../document/nodes.js';

type ServerComponent = (props: Props) => ReactNode | Promise<ReactNode>;

/** What to do when a source's code fails. */
export interface Recovery {
  warn(reason: unknown): void;
  fallback(): ReactNode;
}

/** Client components and Server Actions are functions that React has marked. */
function isPlainFunction(value: unknown): value is ServerComponent {
  return typeof value === 'function' && !('$$typeof' in value);
}

/** Suspending, `notFound()`, `redirect()` and Next's signals for dynamic rendering all travel as exceptions. */
export function isSignal(error: unknown): boolean {
  const thrown = Object(error);
  return 'digest' in thrown || 'then' in thrown || '$$typeof' in thrown || /^Suspense Exception/.test(thrown.message);
}

/** The same server component, showing the fallback if it or one that it renders throws. */
export function guardType(type: ElementType, recovery: Recovery): ElementType {
  if (!isPlainFunction(type)) return type;
  const recover = (error: unknown): ReactNode => {
    if (isSignal(error)) throw error;
    recovery.warn(error);
    return recovery.fallback();
  };
  const guard = (node: unknown): ReactNode => guardNode(node, { ...recovery, fallback: () => null });
  return function Guarded(props: Props) {
    try {
      const result = (type as ServerComponent)(props);
      return result instanceof Promise ? result.then(guard, recover) : guard(result);
    } catch (error) {
      return recover(error);
    }
  } as ElementType;
}

/** A function cannot be sent to the browser, and React fails the page for one. */
export function sendableProps(type: unknown, given: unknown, recovery: Recovery): Props {
  const props = { ...(given as Props) };
  for (const [name, value] of Object.entries(props)) {
    if (isPlainFunction(type) || !isPlainFunction(value)) continue;
    recovery.warn(`the prop "${name}" is a function, which only a file that starts with 'use client' can pass`);
    props[name] = undefined;
  }
  return props;
}

export function guardNode(node: unknown, recovery: Recovery): ReactNode {
  if (Array.isArray(node)) return node.map((item) => guardNode(item, recovery));
  if (isValidElement<Props>(node)) {
    if (isPlainFunction(node.type))
      return createElement(guardType(node.type as ElementType, recovery), { ...node.props, key: node.key });
    const props = sendableProps(node.type, node.props, recovery);
    // A client component may look into its children, so those stay as they are.
    const own = typeof node.type === 'string' || typeof node.type === 'symbol';
    if (!own || props.children === undefined) return cloneElement(node, props);
    return cloneElement(node, props, ...[props.children].flat().map((child) => guardNode(child, recovery)));
  }
  const isObject =
    typeof node === 'object' && node !== null && !('$$typeof' in node || 'then' in node || Symbol.iterator in node);
  if (!isObject && typeof node !== 'function') return node as ReactNode;
  recovery.warn('its value is not text or JSX');
  return null;
}
