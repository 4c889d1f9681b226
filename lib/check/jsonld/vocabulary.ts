// schema-dts has all of schema.org's vocabulary, but as types alone. Its generated declarations are regular enough to read.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const INTERFACE = /^(?:export )?interface (\w+)(?: extends (.*))? \{\n([\s\S]*?)^\}/gm;
const PROPERTY = /^\s+"(\w+)"\?: SchemaValue<(.+), "\w+">;$/gm;
const UNION = /^export type (\w+) = (.*);$/gm;

const main = createRequire(import.meta.url).resolve('schema-dts');
const source = readFileSync(main.replace(/\.js$/, '.d.ts'), 'utf8');
const subtypes = new Map([...source.matchAll(UNION)].map(([, name, union]) => [name!, union!.split(' | ')]));
const shapes = new Map<string, { parents: string[]; ranges: Map<string, string[]> }>();
for (const [, name, parents, body] of source.matchAll(INTERFACE)) {
  const ranges = new Map([...body!.matchAll(PROPERTY)].map(([, key, range]) => [key!, range!.split(' | ')]));
  shapes.set(name!, { parents: parents?.split(', ') ?? [], ranges });
}

export function isType(type: string): boolean {
  return shapes.has(`${type}Leaf`);
}

export function isA(type: string, ancestor: string): boolean {
  return type === ancestor || (subtypes.get(ancestor) ?? []).some((subtype) => isA(type, subtype));
}

/** The types that a property of `type` may hold, or `undefined` if `type` has no such property. */
export function rangeOf(type: string, property: string): string[] | undefined {
  const lookUp = (name: string): string[] | undefined =>
    shapes.get(name)?.ranges.get(property) ?? shapes.get(name)?.parents.map(lookUp).find(Boolean);
  return lookUp(`${type}Leaf`);
}
