import { asBlocks, isBlank, isBlock, lineText, link, tag, text, type Node } from '../../document/nodes.js';
import { isRecord } from '../code/values.js';
import type { BodyContext } from '../types.js';
import { Content } from './content.js';
import { image } from './media.js';
import { isLinkProp, isProseProp, isSetting } from './prose.js';
import {
  LEAD_PROPS,
  TEXT_PROPS,
  textNodes,
  TITLE_PROPS,
  TRAILING_PROPS,
  createUse,
  orElse,
  paragraph,
  titleLine,
  type Use,
  type UseFacts,
} from './use.js';

const IMAGE_URL = /\.(avif|gif|jpe?g|png|svg|webp)([?#]|$)/i;

function spaced(parts: Node[][]): Node[] {
  return parts
    .filter((part) => !part.every(isBlank))
    .flatMap((part, index) => (index > 0 ? [text(' '), ...part] : part));
}

/** Puts the props that hold text, and that no rule has used yet, above and below `content`. */
export function withTextProps(use: Use, content: Node[]): Node[] {
  const [titles, leads, trailing] = [TITLE_PROPS, LEAD_PROPS, TRAILING_PROPS].map((names) =>
    names.map((name) => use.text(name)).filter((nodes) => nodes.length > 0 && lineText(nodes) !== lineText(content)),
  ) as [Node[][], Node[][], Node[][]];
  if (titles.length + leads.length + trailing.length === 0) return content;
  if (!use.flow && !content.some(isBlock)) return spaced([...titles, ...leads, content, ...trailing]);
  const above = [
    ...titles.flatMap((title) => titleLine(title, 'component-title', 'label')),
    ...leads.flatMap(paragraph),
  ];
  return [...above, ...asBlocks(content), ...trailing.flatMap(paragraph)];
}

function linkTo(use: Use, url: string): Node[] {
  if (use.flow && use.props.title)
    return [...titleLine([link(url, use.text('title'))], 'component-title'), ...use.children];
  if (use.children.some(isBlock)) return [...use.children, ...paragraph([link(url, [text(url)])])];
  const words = use.children.every(isBlank) ? orElse(use.text('text', 'label', 'title'), url) : use.children;
  return [{ ...link(url, words), title: use.string('title') }];
}

/** A prop that plainly holds an image or a link is kept as one. */
function byShape(use: Use, context: BodyContext): Node[] {
  const { src, href, url = href, method } = use.props;
  if (typeof src === 'string' && IMAGE_URL.test(src)) return image(use, context)!;
  const named = Object.entries(use.props).flatMap(([name, value]) => (isLinkProp(name, value) ? String(value) : []));
  // With a `method` prop, the path is an API endpoint and not a link.
  if (typeof method === 'string' && named.length > 0 && url === undefined)
    return aside(use, [[{ type: 'inlineCode', value: `${use.string('method')} ${named[0]}` }]], use.children);
  const isMain = typeof url === 'string' && /^(https?:|mailto:|[./#])/.test(url);
  const [first, ...more] = new Set([...(isMain ? [url] : []), ...named]);
  if (first === undefined) return use.children;
  const others = more.map((each) => [link(each, [text(each)])]);
  return aside(use, [], linkTo(use, first), others);
}

/** Sets lines of text above and below `content`. */
function aside(use: Use, above: Node[][], content: Node[], below: Node[][] = []): Node[] {
  if (above.length + below.length === 0) return content;
  if (!use.flow && ![...above, content].flat().some(isBlock)) return spaced([...above, content, ...below]);
  return [...above.flatMap(paragraph), ...asBlocks(content), ...below.flatMap(paragraph)];
}

/** `items={[{ title, description }]}`: each entry is shown as a component with those props would be. */
function listed(name: string, value: unknown, use: Use, context: BodyContext): Node[] {
  if (Array.isArray(value) && !(value instanceof Content)) {
    return value.flatMap((entry) => {
      if (!isProseProp(name, entry)) return listed(name, entry, use, context);
      return use.flow ? paragraph(textNodes(entry)) : [text(' '), ...textNodes(entry)];
    });
  }
  if (!isRecord(value) || isSetting(name) || !Object.entries(value).some(([key, each]) => holdsProse(key, each)))
    return [];
  return fallback({ name: use.name, place: use.place, props: value, children: [], flow: use.flow }, context);
}

function holdsProse(name: string, value: unknown): boolean {
  if (isProseProp(name, value) || (TEXT_PROPS.includes(name) && textNodes(value).length > 0)) return true;
  return Array.isArray(value) && value.some((each) => holdsProse(name, each) || isRecord(each));
}

/** What a component with no rule keeps: its children, and the text and links in its props. */
export function fallback(facts: UseFacts, context: BodyContext): Node[] {
  const use = createUse(facts);
  const shaped = byShape(use, context);
  const others = use.unshown().filter(([name]) => !TEXT_PROPS.includes(name));
  const prose = others.flatMap(([name, value]) => (isProseProp(name, value) ? [textNodes(value)] : []));
  const entries = others.flatMap(([name, value]) => listed(name, value, use, context));
  const said = prose.filter((nodes) => lineText(nodes) !== '' && lineText(nodes) !== lineText(shaped));
  // A linked title stays first.
  const head = use.flow && shaped[0]?.props?.className === 'component-title' ? shaped.slice(0, 1) : [];
  const nodes = withTextProps(use, [...head, ...aside(use, said, [...shaped.slice(head.length), ...entries])]);
  // On a line of its own, a version needs the name: "Since 5.0.0".
  const version = others.find(([, value]) => typeof value === 'string' && /^v?\d+(\.\d+)+(-[\w.]+)?$/.test(value));
  if (nodes.length === 0 && version) nodes.push(text(`${use.flow ? `${use.name} ` : ''}${version[1]}`));
  if (nodes.length === 0) return [];
  const block = use.flow || nodes.some(isBlock);
  return [tag(block ? 'div' : 'span', { 'data-component': use.name }, block ? asBlocks(nodes) : nodes)];
}
