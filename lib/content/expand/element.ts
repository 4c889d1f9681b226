import type * as ES from 'estree-jsx';
import { groupLines, isBlank, isBlock, isMarkedIgnored, parent, tag } from '../../document/nodes.js';
import type { Node, Props } from '../../document/nodes.js';
import { member } from '../code/builtins.js';
import { whyCannotRun } from '../code/module.js';
import { Asset, Markup, Unknown, attempt, toData, toNodes, type Scope } from '../code/values.js';
import { explain } from '../components/explain.js';
import { TEXT_PROPS } from '../components/fallback.js';
import { Content, Use, unwrapped } from '../components/use.js';
import { isRelative, resolveLink, resolveMedia } from './links.js';
import type { FileState } from './state.js';
import { expandTag } from './tag.js';

const SHOWN_PROPS = new Set([...TEXT_PROPS, 'children', 'code', 'href', 'items', 'src', 'url', '...']);

export type Attribute = ES.Property | ES.SpreadElement;

/** One directive or JSX element, in the text or in code. */
export interface Element {
  /** Empty for a fragment. */
  name: string;
  /** Those whose values are known, with `children`. */
  props: Props;
  flow?: boolean;
  /** For an element in the MDX text: each attribute with its entries, or with the reason why they are unknown. */
  attributes?: Map<Attribute, [string, unknown][] | Unknown>;
}

/** Makes blocks of the result of an expression or a component that stands on lines of its own. */
export function toOwnBlocks(nodes: Node[]): Node[] {
  return groupLines(nodes, (run) => {
    const content = run.filter((node) => !isBlank(node));
    const areElements = content.every((node) => node.type === 'tag' || node.type === 'component');
    return areElements ? content.map((node) => Object.assign(node, { flow: true })) : [parent('paragraph', run)];
  });
}

function childrenOf({ props: { children } }: Element, file: FileState): Node[] {
  return typeof children === 'function' ? [] : file.expand(toNodes(children, file.scope));
}

/** Plain data, with JSX as `Content`. */
function asData(value: unknown, { scope, expand }: FileState): unknown {
  return toData(value, scope, (other) => {
    if (other instanceof Markup) return Content.of(...expand(other.render()));
    throw new Unknown('it is a function');
  });
}

/**
 * Splits props into data and code. `bundled` says that Next bundles the component, which may then expect imported
 * images as objects. `complete` is false if some prop can neither be evaluated by the build nor run at render time.
 */
function splitProps({ name, props: given, attributes }: Element, file: FileState, bundled: boolean) {
  const { page } = file;
  const known = Object.entries(given).filter(([key]) => !['children', 'key', 'ref'].includes(key));
  const data = new Map(known.map(([key, value]) => [key, attempt(() => asData(value, file))]));
  const toRun: ES.ObjectExpression = { type: 'ObjectExpression', properties: [] };
  let complete = true;

  for (const [attribute, entries] of attributes ?? []) {
    const values = entries instanceof Unknown ? [entries] : entries.map(([key]) => data.get(key));
    const unknown = values.find((value) => value instanceof Unknown);
    const isImage = bundled && !(entries instanceof Unknown) && entries.some(([, value]) => value instanceof Asset);
    if (!unknown && !isImage) continue;

    const key = attribute.type === 'Property' ? String((attribute.key as ES.Literal).value) : '...';
    const prop = `The prop "${key}" of <${name}>`;
    const obstacle = whyCannotRun({ ...toRun, properties: [attribute] }, file);
    if (!obstacle) toRun.properties.push(attribute);
    if (unknown && obstacle) {
      complete = false;
      page.warn(`${prop} is left out: ${obstacle}.`, 'Correct it, or write its value out.');
    } else if (unknown && SHOWN_PROPS.has(key)) {
      const message = `${prop} cannot be known at build time, so only the HTML has it: ${unknown.reason}.`;
      page.warn(message, 'Write its value out.');
    }
  }
  for (const [key, value] of attributes ? [] : data) {
    if (!(value instanceof Unknown)) continue;
    if (!/^on[A-Z]/.test(key)) throw value;
    const message = `The handler "${key}" of <${name}> is left out: code in a source runs on the server.`;
    page.warn(message, "Move the component to a file of its own that starts with 'use client'.");
  }
  const props = Object.fromEntries([...data].filter(([, value]) => !(value instanceof Unknown) && value !== undefined));
  return { props, complete, propsCode: toRun.properties.length > 0 ? page.module.add(toRun, file) : undefined };
}

/** The code that refers to a component, if the source imports or defines it in a way that can run. */
function runnable(name: string, file: FileState, unknown?: Unknown): ES.Expression | undefined {
  const [root, ...keys] = name.split('.') as [string, ...string[]];
  let code: ES.Expression = { type: 'Identifier', name: root };
  for (const value of keys) {
    const property = { type: 'Literal' as const, value };
    code = { type: 'MemberExpression', object: code, property, computed: true, optional: false };
  }
  if (!file.code.declarations.has(root)) return file.bundled(root) === undefined ? undefined : code;
  const obstacle = whyCannotRun(code, file);
  if (obstacle) {
    const fix = "Move it to a file of its own, which starts with 'use client' if it has hooks, and import it.";
    file.page.warn(`<${name}> cannot run, so only its children and text props are shown: ${obstacle}.`, fix);
  } else if (unknown) {
    const message = `What <${name}> writes cannot be known at build time, so only the HTML has it: ${unknown.reason}.`;
    file.page.warn(message, 'Give it a rule under `components` in the config.');
  }
  return obstacle ? undefined : code;
}

/**
 * Resolves the URLs in a component's props, since the component cannot know where the source file is. An `href` gets no
 * base path, because `next/link` adds that.
 */
function withUrls({ ...props }: Props, file: FileState): Props {
  const { href, src } = props;
  if (typeof href === 'string' && isRelative(href))
    props.href = resolveLink(href, file)?.slice(file.page.site.basePath.length) || '/';
  if (typeof src === 'string' && isRelative(src) && /\.\w+$/.test(src)) props.src = resolveMedia(src, file);
  return props;
}

/** A component that the build does not evaluate. If the source defines it, `unknown` says why that failed. */
export function expandComponent(element: Element, file: FileState, unknown?: Unknown): Node[] {
  const { name, flow } = element;
  const reference = runnable(name, file, unknown);
  const { props, propsCode, complete } = splitProps(element, file, reference !== undefined);
  const children = childrenOf(element, file);
  const node: Node = {
    type: 'component',
    name,
    props: withUrls(props, file),
    children,
    ...explain(new Use(name, props, children, flow), file),
    code: reference && complete ? file.page.module.add(reference, file) : undefined,
    propsCode,
    flow,
    place: file.page.place,
  };
  if (!isMarkedIgnored(props)) return [node];
  return [{ ...tag(isBlock(node) || flow ? 'div' : 'span', { 'data-markdown-ignore': '' }, [node]), flow }];
}

function expandAsTag(element: Element, name: string, file: FileState): Node[] {
  const { props, propsCode } = splitProps(element, file, false);
  return expandTag({ ...tag(name, props, childrenOf(element, file)), propsCode, flow: element.flow }, file);
}

export function expandElement(element: Element, scope: Scope, file: FileState): Node[] {
  const { name, props, attributes } = element;
  scope.spend(10);
  if (/^(|Fragment|React\.Fragment)$/.test(name)) return childrenOf(element, file);
  if (/^[a-z][^.]*$/.test(name)) return expandAsTag(element, name, file);

  const [root, ...keys] = name.split('.');
  const value = attempt(() => keys.reduce(member, scope.get(root!)));
  if (typeof value === 'string' && /^[a-z][\w-]*$/.test(value)) return expandAsTag(element, value, file);
  if (typeof value !== 'function' || Object.hasOwn(file.page.components, name)) return expandComponent(element, file);

  for (const each of attributes?.values() ?? []) {
    if (!(each instanceof Unknown)) continue;
    if (!file.code.imports.has(name)) return expandComponent(element, file, each);
    // An imported MDX file can only be expanded here, so props that the build cannot know are dropped with a warning.
    file.page.warn(`A prop of <${name}> is left out: ${each.reason}.`, 'Write its value out.');
  }
  const nodes = attempt(() => toNodes(value(props), scope));
  if (!(nodes instanceof Unknown)) return element.flow ? toOwnBlocks(nodes) : unwrapped(nodes);
  if (!attributes) throw nodes;
  return expandComponent(element, file, nodes);
}
