import path from 'node:path';
import type { CallExpression, Node } from '@babel/types';
import { exportsOf, literalValue, nameOf, propertyOf } from '../../input/syntax.js';
import { entriesOf } from '../../routing/scope.js';
import type { Matcher, MatcherEntry } from '../../store/types.js';
import { isFile } from '../../system/files.js';
import { declared, trailOf, type Reference } from '../../input/references.js';
import { readScript, type Script } from '../../input/script.js';

const NAMES = ['proxy', 'middleware'];

/** What the app's `proxy.*` or `middleware.*` says, as far as it can be read without running it. */
export interface MiddlewareFile {
  file: string;
  /** Whether the file has code of the app's around our middleware, which may answer without our knowing. */
  wrapped: boolean;
  /** The call of `createMiddleware`, if the file has just one. */
  call?: CallExpression;
  /** Its `config.matcher`. Without one, Next runs the file for every request. */
  matcher?: { node: Node; entries: MatcherEntry[] };
  /**
   * Present if `createMiddleware` is, or may be, given middleware of the app's. Its `matcher` is `all` if it is given
   * none, and `unknown` if that is not a literal.
   */
  own?: { matcher: MatcherEntry[] | 'all' | 'unknown' };
  /** Whether it is certain that `runOnce: true` is not passed. */
  lacksRunOnce: boolean;
}

export function middlewareFiles(root: string, extensions: string[]): string[] {
  return ['', 'src'].flatMap((dir) =>
    NAMES.flatMap((name) => extensions.map((extension) => path.join(root, dir, `${name}.${extension}`))),
  );
}

/** The expression that `node` stands for, through constants, their properties and imports. */
function constantOf(script: Script, node: Node | undefined): Reference | undefined {
  const trail = node ? trailOf({ script, node, keys: [] }, 'constants') : [];
  // Next does not read a matcher that a property takes from a variable.
  const isByName = trail.some(
    (each, at) => each.node.type === 'Identifier' && trail[at - 1]?.node.type === 'ObjectExpression',
  );
  return !isByName && trail.at(-1)?.keys.length === 0 ? trail.at(-1) : undefined;
}

/** Whether `node` may give an object the property `key` after it was made. */
function maySet(node: Node, key: string): boolean {
  if (node.type === 'CallExpression' && node.callee.type === 'MemberExpression')
    return (
      nameOf(node.callee.object) === 'Object' &&
      nameOf(node.callee.property) === 'assign' &&
      node.arguments.some((each) => propertyOf(each, key))
    );
  return (
    node.type === 'AssignmentExpression' && node.left.type === 'MemberExpression' && nameOf(node.left.property) === key
  );
}

/** Whether an export is one of `calls`, under any name. A property does not count, since it may be set again. */
function isExported(script: Script, name: string, calls: Node[]): boolean {
  const trail = trailOf({ script, node: script.program, keys: [name] }, 'constants');
  const { node, keys } = trail.pop()!;
  return keys.length === 0 && calls.includes(node) && trail.every((each) => each.node.type !== 'ObjectExpression');
}

function entriesIn(node: Node | undefined): MatcherEntry[] | undefined {
  const value = node && literalValue(node);
  return typeof value === 'string' || Array.isArray(value) ? entriesOf(value as Matcher) : undefined;
}

function readOptions(script: Script, argument: Node | undefined): Pick<MiddlewareFile, 'own' | 'lacksRunOnce'> {
  const { node: options, script: holder = script } = constantOf(script, argument) ?? {};
  const isSetLater = (key: string): boolean =>
    options !== argument && [...script.nodes, ...holder.nodes].some((each) => maySet(each, key));
  const mayHave = (key: string): boolean =>
    options?.type === 'ObjectExpression' && !isSetLater(key)
      ? options.properties.some((each) => each.type === 'SpreadElement' || (nameOf(each.key) ?? key) === key)
      : argument !== undefined;
  const entries = entriesIn(constantOf(holder, propertyOf(options, 'matcher'))?.node);
  const runOnce = propertyOf(options, 'runOnce');
  return {
    own: mayHave('middleware') ? { matcher: entries ?? (mayHave('matcher') ? 'unknown' : 'all') } : undefined,
    lacksRunOnce: runOnce ? literalValue(runOnce) === false : !mayHave('runOnce'),
  };
}

/** `undefined` unless the app has just one of `candidates`, and that can be read. */
export function readMiddlewareFile(root: string, candidates: string[]): MiddlewareFile | undefined {
  const [file, second] = candidates.filter(isFile);
  const script = second ? undefined : readScript(root, file);
  if (!script) return undefined;
  const factories = script.program.body
    .filter((each) => each.type === 'ImportDeclaration')
    .flatMap(({ source, specifiers }) => (source.value === 'next-negotiate/middleware' ? specifiers : []));
  const calls = script.nodes
    .filter((each) => each.type === 'CallExpression')
    .filter(({ callee }) => factories.some(({ local }) => local.name === nameOf(callee)));
  const run = exportsOf(script.program).filter(({ name }) => [...NAMES, 'default', '*'].includes(name));
  const node = propertyOf(declared(script, 'config', [], 'constants')[0]?.node, 'matcher');
  const entries = entriesIn(node);
  return {
    file: script.file,
    wrapped: run.length === 0 || !run.every(({ name }) => isExported(script, name, calls)),
    call: calls.length === 1 ? calls[0] : undefined,
    matcher: node && entries && { node, entries },
    ...readOptions(script, calls[0]?.arguments[0]),
  };
}
