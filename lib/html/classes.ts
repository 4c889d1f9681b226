import type { Element } from 'hast';
import { memoize } from '../document/memoize.js';
import { attribute } from './tree.js';

const splitClasses = memoize((className): ReadonlySet<string> => new Set(className.match(/\S+/g)));

export function classesOf(element: Element): ReadonlySet<string> {
  return splitClasses(attribute(element, 'className') ?? '');
}
