import type { ArrowFunctionExpression, FunctionDeclaration, FunctionExpression, Node } from '@babel/types';
import { exportsOf, isCommonJs } from '../../../input/syntax.js';
import type { App } from '../app.js';
import { Unsafe, type Editor } from '../editor.js';
import type { Plan } from '../plan.js';

const ENTRY = 'next-negotiate/instrumentation';
const REEXPORT = `export { register } from '${ENTRY}';`;
const IMPORT = `import { register as registerNegotiation } from '${ENTRY}';`;
const CALL = 'await registerNegotiation();';

/** See `injectDefaultTracing` in @vercel/next 30.0.0, dist/adapter/index.js. */
const TRACING_NOTE =
  'Vercel adds its default tracing only to an app with no instrumentation file, and this app now has one.\n' +
  'If you use that tracing, install @vercel/otel and call its `registerOTel()` in `register`.';

const BY_HAND = [IMPORT, '', 'export async function register() {', `  ${CALL}`, '  // Then your own code.', '}'];

function isCallable(
  node: Node | undefined,
): node is FunctionDeclaration | FunctionExpression | ArrowFunctionExpression {
  return /^(Arrow)?Function(Declaration|Expression)$/.test(node?.type ?? '');
}

/** The call goes first, where no early `return` can skip it. */
function callFirst(script: Editor, register: Node | undefined): void {
  if (!isCallable(register) || register.body.type !== 'BlockStatement' || register.generator) {
    throw new Unsafe('its `register` is not a function with a body in this file');
  }
  const { body, returnType } = register;
  if (!register.async) {
    script.edits.appendRight(register.start!, 'async ');
    if (returnType?.type === 'TSTypeAnnotation' && !script.source(returnType.typeAnnotation).startsWith('Promise<')) {
      const { start, end } = returnType.typeAnnotation;
      script.edits.appendRight(start!, 'Promise<').prependLeft(end!, '>');
    }
  }
  const at = body.directives.at(-1)?.end ?? body.start! + 1;
  const [, indent] = /^[ \t]*\r?\n\s*?([ \t]*)[^\s}]/.exec(script.text.slice(at)) ?? [];
  script.edits.appendLeft(at, script.withLineEnds(indent === undefined ? `\n  ${CALL}\n` : `\n${indent}${CALL}`));
  script.addImport(IMPORT);
}

function edit(script: Editor): void {
  if (script.loads(ENTRY)) return;
  const exports = exportsOf(script.program);
  const register = exports.find(({ name }) => name === 'register');
  script.reserve('registerNegotiation');
  if (register) callFirst(script, register.value);
  else if (isCommonJs(script.nodes) || exports.some(({ name }) => name === '*')) {
    throw new Unsafe('it may export `register` in a way that cannot be followed');
  } else script.append(REEXPORT);
}

export function planInstrumentation(app: App, plan: Plan): void {
  const stem = `${app.base}instrumentation`;
  const file = app.conventionFile(stem);
  if (file) return plan.edit(file, BY_HAND, edit);
  plan.create(app.newFile(stem), REEXPORT);
  plan.notes.push(TRACING_NOTE);
}
