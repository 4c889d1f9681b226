import type { JSXElement, JSXFragment } from 'estree-jsx';
import { text, type Node } from '../../document/nodes.js';

/** Thrown for a value that the build cannot know. Not an `Error`: it is common, and needs no stack. */
export class Unknown {
  constructor(readonly reason: string) {}
}

/** JSX as a value. Each use renders nodes of its own. */
export class Markup {
  constructor(readonly render: () => Node[]) {}
}

/** An imported image or other file. Bundlers differ on whether that is its URL or an object, so it serves as both. */
export class Asset {
  readonly default = this;
  constructor(readonly src: string) {}
}

/** The names that an expression can see. */
export interface Scope {
  /** Throws `Unknown` for a name with no known value. */
  get(name: string): unknown;
  jsx(node: JSXElement | JSXFragment, scope: Scope): Markup;
  /** Counts work, and throws once a page has taken too much. */
  spend(steps: number): void;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && [Object.prototype, null].includes(Object.getPrototypeOf(value));
}

export function primitive(value: unknown): string | number | boolean | null | undefined {
  if (value instanceof Asset) return value.src;
  if (value instanceof Date) return value.toJSON()?.replace('T00:00:00.000Z', '');
  if (Object(value) === value) throw new Unknown('it uses an object as text');
  return value as string;
}

/** What React would show for a value. */
export function toNodes(value: unknown, scope: Pick<Scope, 'spend'>): Node[] {
  scope.spend(typeof value === 'string' ? 4 + value.length / 8 : 4);
  if (value instanceof Markup) return value.render();
  if (Array.isArray(value)) return value.flatMap((item) => toNodes(item, scope));
  if (value === null || value === undefined || typeof value === 'boolean') return [];
  return [text(String(primitive(value)))];
}

/** Copies a value as plain data. `other` converts the values that JSON cannot hold. */
export function toData(value: unknown, scope: Scope, other: (value: unknown) => unknown): unknown {
  scope.spend(typeof value === 'string' ? 1 + value.length / 8 : 1);
  if (Array.isArray(value)) return value.map((item) => toData(item, scope, other));
  if (isRecord(value)) {
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, toData(item, scope, other)]));
  }
  if (typeof value === 'bigint') return String(value);
  return value instanceof Markup || typeof value === 'function' ? other(value) : primitive(value);
}

/** The result of `work`, or why it cannot be known. */
export function attempt<T>(work: () => T): T | Unknown {
  try {
    return work();
  } catch (error) {
    if (error instanceof Unknown) return error;
    throw error;
  }
}
