import { cloneElement, createElement, isValidElement, type ElementType, type ReactNode } from 'react';

type Props = Record<string, unknown>;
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
  if (typeof error !== 'object' || error === null) return false;
  return (
    'digest' in error || 'then' in error || '$$typeof' in error || /^Suspense Exception/.test((error as Error).message)
  );
}

/** The same server component, showing the fallback if it or one that it renders throws. */
export function guardType(type: ElementType, recovery: Recovery): ElementType {
  if (!isPlainFunction(type)) return type;
  const recover = (error: unknown): ReactNode => {
    if (isSignal(error)) throw error;
    recovery.warn(error);
    return recovery.fallback();
  };
  const inner = { ...recovery, fallback: () => null };
  return function Guarded(props: Props) {
    try {
      const result = (type as ServerComponent)(props);
      return result instanceof Promise
        ? result.then((node) => guardNode(node, inner), recover)
        : guardNode(result, inner);
    } catch (error) {
      return recover(error);
    }
  } as ElementType;
}

/** A function cannot be sent to the browser, and React fails the page for one. */
export function sendableProps(type: unknown, props: Props, recovery: Recovery): Props {
  if (isPlainFunction(type)) return props;
  const entries = Object.entries(props).map(([name, value]) => {
    if (!isPlainFunction(value)) return [name, value];
    recovery.warn(`the prop "${name}" is a function, which only a file that starts with 'use client' can pass`);
    return [name, undefined];
  });
  return Object.fromEntries(entries);
}

export function guardNode(node: unknown, recovery: Recovery): ReactNode {
  if (Array.isArray(node)) return node.map((item) => guardNode(item, recovery));
  if (isValidElement<Props>(node)) {
    if (isPlainFunction(node.type))
      return createElement(guardType(node.type as ElementType, recovery), { ...node.props, key: node.key });
    const { children, ...props } = sendableProps(node.type, node.props, recovery);
    // A client component may look into its children, so those stay as they are.
    const own = typeof node.type === 'string' || typeof node.type === 'symbol';
    if (children === undefined) return cloneElement(node, 'children' in node.props ? { ...props, children } : props);
    return cloneElement(
      node,
      props,
      ...(own ? [children].flat().map((child) => guardNode(child, recovery)) : [children as ReactNode]),
    );
  }
  const isObject =
    typeof node === 'object' && node !== null && !('$$typeof' in node || 'then' in node || Symbol.iterator in node);
  if (!isObject && typeof node !== 'function') return node as ReactNode;
  recovery.warn('its value is not text or JSX');
  return null;
}
