import type { Element, Nodes, Root } from 'hast';
import { classesOf } from '../classes.js';
import { attribute, setOf } from '../tree.js';

/** What selectors need of an element, and hast does not keep. */
export interface Link {
  parent?: Element;
  previous?: Element;
  siblings: Nodes[];
  classes: ReadonlySet<string>;
}

type Linked = Element & { link?: Link };

/** React and the CSS-in-JS libraries move these out of the body, so no selector counts them as siblings. */
const HOISTED = setOf('script style link meta');

export function linkOf(element: Element): Link | undefined {
  return (element as Linked).link;
}

export function namesOf(element: Element): string[] {
  const names = [element.tagName.toLowerCase()];
  for (const property in element.properties) names.push(`[${property}`);
  for (const name of classesOf(element)) names.push(`.${name}`);
  if (element.properties.id) names.push(`#${attribute(element, 'id')}`);
  return names;
}

/** Links a tree's elements. Returns them in document order, and all the names that selectors may call them. */
export function linkElements(root: Root): { elements: Element[]; names: Set<string> } {
  const elements: Element[] = [];
  const [names, properties, classLists] = [new Set<string>(), new Set<string>(), new Set<Link['classes']>()];
  (function link(siblings: Nodes[], parent: Element | undefined): void {
    let previous: Element | undefined;
    for (const element of siblings) {
      if (element.type !== 'element' || HOISTED.has(element.tagName)) continue;
      // What a `<details>` holds counts as shown, so it is styled as it is once opened.
      if (element.tagName === 'details') element.properties.open ??= '';
      const classes = classesOf(element);
      (element as Linked).link = { parent, previous, siblings, classes };
      elements.push((previous = element));
      classLists.add(classes);
      names.add(element.tagName.toLowerCase());
      if (element.properties.id) names.add(`#${attribute(element, 'id')}`);
      for (const property in element.properties) properties.add(property);
      link(element.children, element);
    }
  })(root.children, undefined);
  for (const property of properties) names.add(`[${property}`);
  for (const classes of classLists) for (const name of classes) names.add(`.${name}`);
  return { elements, names };
}
