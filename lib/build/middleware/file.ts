import { readFileSync } from 'node:fs';
import path from 'node:path';
import type { CallExpression, Node, Program, Statement } from '@babel/types';
import { createImportResolver } from '../../input/resolve-import.js';
import { propertyOf, bare, descendants, literalValue, nameOf, parseProgram } from '../../input/syntax.js';
import { entriesOf } from '../../routing/scope.js';
import type { Matcher, MatcherEntry } from '../../store/types.js';
import { isFile } from '../../system/files.js';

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
  /** Present if `createMiddleware` is, or may be, given middleware of the app's. */
  own?: {
    /** `all` if it is given no matcher, and `unknown` if the matcher is not a literal. */
    matcher: MatcherEntry[] | 'all' | 'unknown';
  };
  /** Whether it is certain that `runOnce: true` is not passed. */
  lacksRunOnce: boolean;
}

export function middlewareFiles(root: string, extensions: string[]): string[] {
  return ['', 'src'].flatMap((dir) =>
    NAMES.flatMap((name) => extensions.map((extension) => path.join(root, dir, `${name}.${extension}`))),
  );
}

function constantOf({ body }: Program, name: string): Node | undefined {
  const declarator = body
    .map((each) => (each.type === 'ExportNamedDeclaration' ? each.declaration : each))
    .flatMap((each) => (each?.type === 'VariableDeclaration' && each.kind === 'const' ? each.declarations : []))
    .find(({ id }) => nameOf(id) === name);
  return declarator?.init ? bare(declarator.init) : undefined;
}

/** The exports that Next would run as middleware. Where the value cannot be seen, the whole statement is returned. */
function exported(statement: Statement): Node[] {
  if (statement.type === 'ExportDefaultDeclaration') return [statement.declaration];
  if (statement.type === 'ExportAllDeclaration') return [statement];
  if (statement.type !== 'ExportNamedDeclaration') return [];
  const isRun = (name: Node | null | undefined): boolean =>
    !!name && [...NAMES, 'default'].includes(nameOf(name) ?? '');
  const { declaration, specifiers, source } = statement;
  if (declaration?.type === 'FunctionDeclaration') return isRun(declaration.id) ? [statement] : [];
  if (declaration?.type === 'VariableDeclaration') {
    return declaration.declarations.map(({ id }) => id).filter((id) => id.type !== 'Identifier' || isRun(id));
  }
  return specifiers
    .filter((each) => isRun(each.exported))
    .map((each) => (source || each.type !== 'ExportSpecifier' ? statement : each.local));
}

function parseFile(file: string): Program {
  return parseProgram(file, readFileSync(file, 'utf8'));
}

/** The expression that `node` stands for, through constants, their properties and named imports. */
function follow(root: string, file: string, program: Program, node: Node | undefined, depth = 0): Node | undefined {
  if (!node || depth > 8) return undefined;
  if (node.type === 'MemberExpression' && !node.computed) {
    const value = propertyOf(follow(root, file, program, bare(node.object), depth + 1), nameOf(node.property)!);
    return value?.type === 'Identifier' ? undefined : value;
  }
  if (node.type !== 'Identifier') return node;
  for (const statement of program.body) {
    if (statement.type !== 'ImportDeclaration') continue;
    const specifier = statement.specifiers.find(({ local }) => local.name === node.name);
    if (specifier?.type !== 'ImportSpecifier') continue;
    const from = createImportResolver(root)(statement.source.value, file);
    return from && isFile(from) ? follow(root, from, parseFile(from), specifier.imported, depth + 1) : undefined;
  }
  return follow(root, file, program, constantOf(program, node.name), depth + 1);
}

function entriesIn(node: Node | undefined): MatcherEntry[] | undefined {
  const value = node && literalValue(node);
  return typeof value === 'string' || Array.isArray(value) ? entriesOf(value as Matcher) : undefined;
}

function read(root: string, file: string): MiddlewareFile {
  const program = parseFile(file);
  const factories = program.body
    .flatMap((each) =>
      each.type === 'ImportDeclaration' && each.source.value === 'next-negotiate/middleware' ? each.specifiers : [],
    )
    .map(({ local }) => local.name);
  const isCall = (node: Node | undefined): node is CallExpression =>
    node?.type === 'CallExpression' && factories.includes(nameOf(node.callee) ?? '');
  const values = program.body.flatMap(exported);
  const isOurs = (node: Node): boolean => isCall(node.type === 'Identifier' ? constantOf(program, node.name) : node);
  const [call, another] = descendants(program).filter(isCall);

  const node = propertyOf(constantOf(program, 'config'), 'matcher');
  const entries = entriesIn(node);
  const argument = call?.arguments[0];
  const options = argument && follow(root, file, program, bare(argument));
  const keys =
    options?.type === 'ObjectExpression'
      ? options.properties.map((each) => (each.type === 'SpreadElement' ? undefined : nameOf(each.key)))
      : [undefined];
  const mayHave = (key: string): boolean => argument !== undefined && (keys.includes(key) || keys.includes(undefined));
  const appMatcher = (): NonNullable<MiddlewareFile['own']>['matcher'] =>
    mayHave('matcher') ? (entriesIn(follow(root, file, program, propertyOf(options, 'matcher'))) ?? 'unknown') : 'all';
  const runOnce = propertyOf(options, 'runOnce');
  return {
    file,
    wrapped: values.length === 0 || !values.every(isOurs),
    call: another ? undefined : call,
    matcher: node && entries && { node, entries },
    own: mayHave('middleware') ? { matcher: appMatcher() } : undefined,
    lacksRunOnce: runOnce ? literalValue(runOnce) === false : !mayHave('runOnce'),
  };
}

/** `undefined` unless the app has just one of `candidates`, and that can be read. */
export function readMiddlewareFile(root: string, candidates: string[]): MiddlewareFile | undefined {
  const files = candidates.filter(isFile);
  try {
    return files.length === 1 ? read(root, files[0]!) : undefined;
  } catch {
    // Next reports a file that does not parse.
    return undefined;
  }
}
