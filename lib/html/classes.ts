import type { Element } from 'hast';
import { attribute } from './tree.js';

const NONE: ReadonlySet<string> = new Set();
const known = new Map<string, ReadonlySet<string>>();

/** A site has few distinct lists of classes, so each is split once. */
export function classesOf(element: Element): ReadonlySet<string> {
  const className = attribute(element, 'className');
  if (!className) return NONE;
  let classes = known.get(className);
  if (classes) return classes;
  if (known.size >= 5000) known.clear();
  // A slice of the page would keep the whole page in memory, so the cache gets a copy.
  const copy = Buffer.from(className).toString();
  classes = new Set(copy.match(/\S+/g));
  if (copy.length <= 1000) known.set(copy, classes);
  return classes;
}
