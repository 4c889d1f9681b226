import { setOf } from '../../document/nodes.js';
import { Asset, Unknown, isRecord, primitive, type Scope } from './values.js';

type Call = (...args: unknown[]) => unknown;

// The built-ins that MDX expressions may use. Each is pure and the same on every machine, and none can reach a
// prototype or grow a value without bound.
const STRING_METHODS = setOf(
  'at charAt endsWith includes indexOf slice split startsWith substring toLowerCase toUpperCase trim trimEnd trimStart toString toFixed',
);
const ARRAY_METHODS = setOf(
  'at concat every filter find findIndex includes indexOf map reduce slice some toReversed toSorted',
);
const MATH_FUNCTIONS = ['abs', 'ceil', 'floor', 'max', 'min', 'pow', 'round', 'sqrt'] as const;

function record(value: unknown): object {
  if (isRecord(value) || Array.isArray(value)) return value;
  throw new Unknown('it lists the keys of something that is not data');
}

function overPrimitives(call: (...args: never[]) => unknown): Call {
  return (...args) => call(...(args.map(primitive) as never[]));
}

export const GLOBALS: Record<string, unknown> = {
  undefined,
  NaN,
  Infinity,
  String: overPrimitives(String),
  Number: overPrimitives(Number),
  Boolean: (value: unknown) => Boolean(value),
  encodeURIComponent: overPrimitives((value: string) => encodeURIComponent(Buffer.from(String(value)).toString())),
  Array: { isArray: (value: unknown) => Array.isArray(value) },
  Object: {
    keys: (value: unknown) => Object.keys(record(value)),
    values: (value: unknown) => Object.values(record(value)),
    entries: (value: unknown) => Object.entries(record(value)),
  },
  Math: { PI: Math.PI, ...Object.fromEntries(MATH_FUNCTIONS.map((name) => [name, overPrimitives(Math[name])])) },
};

/** Own properties only, so that no expression reaches a constructor. */
export function member(object: unknown, key: string): unknown {
  if (object === null || object === undefined) throw new Unknown(`it reads "${key}" of ${object}`);
  if (isRecord(object) || Array.isArray(object) || typeof object === 'string' || object instanceof Asset) {
    if (Object.hasOwn(Object(object), key)) return (object as Record<string, unknown>)[key];
    if (!(key in Object(object)) && !(object instanceof Asset)) return undefined;
  }
  throw new Unknown(`"${key}" is not plain data`);
}

function join(items: unknown[], separator: unknown, scope: Scope): string {
  const [parts, glue] = [items.map(primitive), String(primitive(separator) ?? ',')];
  scope.spend(parts.reduce<number>((sum, part) => sum + String(part).length + glue.length, 0));
  return parts.join(glue);
}

function callOnArray(items: unknown[], name: string, args: unknown[], scope: Scope): unknown {
  scope.spend(items.length + args.reduce<number>((sum, arg) => sum + (Array.isArray(arg) ? arg.length : 0), 0));
  if (name === 'join') return join(items, args[0], scope);
  const method = { sort: 'toSorted', reverse: 'toReversed' }[name] ?? name;
  if (!ARRAY_METHODS.has(method)) throw new Unknown(`it calls ${name}()`);
  if (method === 'toSorted' && args.length === 0) items.forEach(primitive);
  return (items[method as never] as Call).apply(items, ['at', 'slice'].includes(method) ? args.map(primitive) : args);
}

function callOnText(value: string | number, name: string, args: unknown[], scope: Scope): unknown {
  scope.spend(String(value).length);
  const [first, second] = args.map(primitive);
  if (name === 'replaceAll') return join(String(value).split(String(first)), second, scope);
  if (name === 'replace') return String(value).replace(String(first), () => String(second));
  if (name === 'localeCompare') return String(value).localeCompare(String(first), 'en');
  if (!STRING_METHODS.has(name)) throw new Unknown(`it calls ${name}()`);
  return (value[name as never] as Call).call(value, first, second);
}

export function callMethod(object: unknown, name: string, args: unknown[], scope: Scope): unknown {
  try {
    if (Array.isArray(object)) return callOnArray(object, name, args, scope);
    if (typeof object === 'string' || typeof object === 'number') return callOnText(object, name, args, scope);
  } catch (error) {
    if (error instanceof TypeError || name === 'toFixed' || name === 'toString') throw new Unknown(`${name}() fails`);
    throw error;
  }
  return call(member(object, name), args, name);
}

export function call(callee: unknown, args: unknown[], name: string): unknown {
  if (typeof callee !== 'function') throw new Unknown(`it calls ${name}()`);
  return callee(...args);
}

export const OPERATORS: Record<string, (left: number, right: number) => unknown> = {
  '+': (left, right) => left + right,
  '-': (left, right) => left - right,
  '*': (left, right) => left * right,
  '/': (left, right) => left / right,
  '%': (left, right) => left % right,
  '**': (left, right) => left ** right,
  '<': (left, right) => left < right,
  '<=': (left, right) => left <= right,
  '>': (left, right) => left > right,
  '>=': (left, right) => left >= right,
};
