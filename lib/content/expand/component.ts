import type * as ES from 'estree-jsx';
import { isBlock, isMarkedIgnored, tag, type Node, type Place, type Props } from '../../document/nodes.js';
import { Unknown, attempt } from '../code/values.js';
import { explain } from '../components/explain.js';
import { childrenOf, type ElementUse } from './element-use.js';
import { isRelative, resolveLink, resolveMedia } from './references/links.js';
import { splitProps } from './props.js';
import { warn, type FileState } from './state.js';

function reference(name: string): ES.Expression {
  const [root, ...keys] = name.split('.');
  return keys.reduce<ES.Expression>(
    (object, value) => ({
      type: 'MemberExpression',
      object,
      property: { type: 'Literal', value },
      computed: true,
      optional: false,
    }),
    { type: 'Identifier', name: root! },
  );
}

/** Whether the component is imported or defined by the source, in a way that can run. */
function canRun({ name, place }: ElementUse, file: FileState, unknown: Unknown | undefined): boolean {
  const root = name.split('.')[0]!;
  if (!file.code.declarations.has(root)) return file.bundled(root) !== undefined;
  const failure = attempt(() => file.page.module.check(reference(name), file));
  if (failure instanceof Unknown) {
    const fix = "Move it to a file of its own, which starts with 'use client' if it has hooks, and import it.";
    warn(
      file.page,
      place,
      `<${name}> cannot run, so only its children and text props are shown: ${failure.reason}.`,
      fix,
    );
  } else if (unknown) {
    const message = `What <${name}> writes cannot be known at build time, so only the HTML has it: ${unknown.reason}.`;
    warn(file.page, place, message, 'Give it a rule under `components` in the config.');
  }
  return !(failure instanceof Unknown);
}

/**
 * Resolves the URLs in a component's props, since the component cannot know where the source file is. An `href` gets no
 * base path, because `next/link` adds that.
 */
function withUrls(props: Props, file: FileState, place: Place): Props {
  const { href, src } = props;
  const { basePath } = file.page.site;
  const resolved = { ...props };
  if (typeof href === 'string' && isRelative(href))
    resolved.href = resolveLink(href, file, place)?.slice(basePath.length) || '/';
  if (typeof src === 'string' && isRelative(src) && /\.\w+$/.test(src)) resolved.src = resolveMedia(src, file, place);
  return resolved;
}

/**
 * Handles a component that the build does not evaluate. If the source defines it, `unknown` says why it could not be
 * evaluated.
 */
export function expandComponent(use: ElementUse, file: FileState, unknown?: Unknown): Node[] {
  const { name, place, flow } = use;
  const runs = canRun(use, file, unknown);
  const { props, propsCode, complete } = splitProps(use, file, runs);
  const children = childrenOf(use, file);
  const node: Node = {
    type: 'component',
    name,
    props: withUrls(props, file, place),
    children,
    ...explain({ name, props, children, flow, place }, file),
    code: runs && complete ? file.page.module.add(reference(name), file) : undefined,
    propsCode,
    flow,
    place,
  };
  if (!isMarkedIgnored(props)) return [node];
  return [{ ...tag(isBlock(node) || flow ? 'div' : 'span', { 'data-markdown-ignore': '' }, [node]), flow }];
}
