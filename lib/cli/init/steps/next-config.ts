import type { Node } from '@babel/types';
import { UserError } from '../../../system/errors.js';
import { firstFile, NEXT_CONFIGS, type App } from '../app.js';
import { Script } from '../script.js';
import { create, orByHand, Unsafe, type Step } from '../step.js';
import { exportsOf, isCommonJs, isModuleExports, nameOf, propertyValue, stringOf } from '../../../input/syntax.js';

const ENTRY = 'next-negotiate/config';
const IMPORT = `import { withNegotiation } from '${ENTRY}';`;
const REQUIRE = `const { withNegotiation } = require('${ENTRY}');`;

function wrap({ edits }: Script, node: Node): void {
  edits.appendRight(node.start!, 'withNegotiation(').prependLeft(node.end!, ')');
}

/** `export { config as default }`. */
function wrapSpecifier(script: Script): void {
  for (const statement of script.program.body) {
    if (statement.type !== 'ExportNamedDeclaration' || statement.specifiers.length !== 1) continue;
    const specifier = statement.specifiers[0]!;
    if (specifier.type !== 'ExportSpecifier' || nameOf(specifier.exported) !== 'default' || statement.source) continue;
    script.edits.update(statement.start!, statement.end!, `export default withNegotiation(${specifier.local.name});`);
    return;
  }
  throw new Unsafe('its default export is not declared in a statement of its own');
}

function wrapModule(script: Script): void {
  const statement = script.program.body.find((node) => node.type === 'ExportDefaultDeclaration');
  const value = statement?.declaration;
  if (!value) wrapSpecifier(script);
  else if (value.type === 'FunctionDeclaration' && value.id) {
    // Other code in the file may call it by its name.
    script.edits.remove(statement.start!, value.start!);
    script.append(`export default withNegotiation(${value.id.name});`);
  } else if (value.type === 'FunctionDeclaration') {
    wrap(script, value);
    script.edits.appendLeft(value.end!, ';');
  } else if (/^(Class|TS)Declar|^Sequence/.test(value.type))
    throw new Unsafe('its default export is of an unusual kind');
  else wrap(script, value);
  script.addImport(IMPORT);
}

function wrapCommonJs(script: Script): void {
  const last = script.program.body.at(-1);
  const assignment = last?.type === 'ExpressionStatement' ? last.expression : undefined;
  if (assignment?.type === 'AssignmentExpression' && isModuleExports(assignment.left)) wrap(script, assignment.right);
  // It is set in a branch, or changed afterwards. Whatever it has become by the end is the config.
  else script.append('module.exports = withNegotiation(module.exports);');
  script.addImport(REQUIRE);
}

function refuseStaticExport({ file, nodes }: Script): void {
  const output = nodes.find((node) => stringOf(propertyValue(node, 'output')) === 'export');
  if (!output) return;
  throw new UserError(
    `${file}:${output.loc!.start.line}: negotiation needs a server, and \`output: 'export'\` builds none. ` +
      'Remove that setting, and run this again.',
  );
}

function edit(script: Script): Step {
  if (script.loads(ENTRY)) return {};
  refuseStaticExport(script);
  script.reserve('withNegotiation');
  if (exportsOf(script.program).some(({ name }) => name === 'default')) wrapModule(script);
  else if (isCommonJs(script.nodes)) wrapCommonJs(script);
  else throw new Unsafe('it exports no config');
  return { changes: [script.change()] };
}

export function planNextConfig(app: App): Step {
  const file = firstFile(app.root, NEXT_CONFIGS);
  if (file) {
    const lines = [IMPORT, '', '// Outside all other wrappers:', 'export default withNegotiation(nextConfig);'];
    return orByHand(file, lines, () => edit(new Script(app.root, file)));
  }
  const unread = firstFile(app.root, ['next.config.cjs', 'next.config.cts']);
  if (unread) {
    const lines = [REQUIRE, '', 'module.exports = withNegotiation(nextConfig);'];
    return { todos: [{ file: unread, reason: 'Next reads no file of that name. Rename it next.config.js', lines }] };
  }
  const name = app.typescript ? 'next.config.ts' : 'next.config.mjs';
  return { changes: [create(name, IMPORT, '', 'export default withNegotiation({});')] };
}
