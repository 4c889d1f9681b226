import type * as ES from 'estree-jsx';
import type { Props } from '../../document/nodes.js';
import { Asset, Markup, Unknown, attempt, toData } from '../code/values.js';
import { Content } from '../components/content.js';
import { TEXT_PROPS } from '../components/use.js';
import type { ElementUse, Attribute } from './element-use.js';
import { warn, type FileState } from './state.js';

const SHOWN_PROPS = new Set([...TEXT_PROPS, 'children', 'code', 'href', 'items', 'src', 'url', '...']);

export interface SplitProps {
  /** Plain data, with JSX as `Content`. */
  props: Props;
  propsCode?: string;
  /** False if some prop can neither be evaluated by the build nor run at render time. */
  complete: boolean;
}

function nameOf(attribute: Attribute): string {
  return attribute.type === 'Property' ? String((attribute.key as ES.Literal).value) : '...';
}

function objectOf(properties: Attribute[]): ES.Expression {
  return { type: 'ObjectExpression', properties };
}

function asData(value: unknown, { scope, expand }: FileState): unknown {
  return toData(value, scope, (other) => {
    if (other instanceof Markup) return Content.of(...expand(other.render()));
    throw new Unknown('it is a function');
  });
}

/**
 * Splits props into data and code. `bundled` says that Next bundles the component, which may then expect imported
 * images as objects.
 */
export function splitProps(use: ElementUse, file: FileState, bundled: boolean): SplitProps {
  const { name, place } = use;
  const known = Object.entries(use.props).filter(([key]) => !['children', 'key', 'ref'].includes(key));
  const data = new Map(known.map(([key, value]) => [key, attempt(() => asData(value, file))]));
  const toRun: Attribute[] = [];
  let complete = true;

  for (const [attribute, entries] of use.attributes ?? []) {
    const prop = `The prop "${nameOf(attribute)}" of <${name}>`;
    const values = entries instanceof Unknown ? [entries] : entries.map(([key]) => data.get(key));
    const unknown = values.find((value) => value instanceof Unknown);
    const isImage = bundled && !(entries instanceof Unknown) && entries.some(([, value]) => value instanceof Asset);
    if (!unknown && !isImage) continue;

    const failure = attempt(() => file.page.module.check(objectOf([attribute]), file));
    if (!(failure instanceof Unknown)) toRun.push(attribute);
    if (unknown && failure instanceof Unknown) {
      complete = false;
      warn(file.page, place, `${prop} is left out: ${failure.reason}.`, 'Correct it, or write its value out.');
    } else if (unknown && SHOWN_PROPS.has(nameOf(attribute))) {
      const message = `${prop} cannot be known at build time, so only the HTML has it: ${unknown.reason}.`;
      warn(file.page, place, message, 'Write its value out.');
    }
  }
  for (const [key, value] of use.attributes ? [] : data) {
    if (!(value instanceof Unknown)) continue;
    if (!/^on[A-Z]/.test(key)) throw value;
    const message = `The handler "${key}" of <${name}> is left out: code in a source runs on the server.`;
    warn(file.page, place, message, "Move the component to a file of its own that starts with 'use client'.");
  }
  const props = Object.fromEntries([...data].filter(([, value]) => !(value instanceof Unknown) && value !== undefined));
  return { props, complete, propsCode: toRun.length > 0 ? file.page.module.add(objectOf(toRun), file) : undefined };
}
