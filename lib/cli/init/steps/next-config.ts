import type { Node } from '@babel/types';
import { exportsOf, isCommonJs, isModuleExports, nameOf, propertyValue, stringOf } from '../../../input/syntax.js';
import { UserError } from '../../../system/errors.js';
import { NEXT_CONFIGS, type App } from '../app.js';
import { Unsafe, type Editor } from '../editor.js';
import type { Plan } from '../plan.js';

const ENTRY = 'next-negotiate/config';
const IMPORT = `import { withNegotiation } from '${ENTRY}';`;
const REQUIRE = `const { withNegotiation } = require('${ENTRY}');`;

function wrap({ edits }: Editor, node: Node): void {
  const end = node.type === 'FunctionDeclaration' ? ');' : ')';
  edits.appendRight(node.start!, 'withNegotiation(').prependLeft(node.end!, end);
}

/** `export { config as default }`. */
function wrapSpecifier(script: Editor): void {
  for (const statement of script.program.body) {
    if (statement.type !== 'ExportNamedDeclaration' || statement.specifiers.length !== 1) continue;
    const specifier = statement.specifiers[0]!;
    if (specifier.type !== 'ExportSpecifier' || nameOf(specifier.exported) !== 'default' || statement.source) continue;
    script.edits.update(statement.start!, statement.end!, `export default withNegotiation(${specifier.local.name});`);
    return;
  }
  throw new Unsafe('its default export is not declared in a statement of its own');
}

function wrapModule(script: Editor): void {
  const statement = script.program.body.find((node) => node.type === 'ExportDefaultDeclaration');
  const value = statement?.declaration;
  if (!value) wrapSpecifier(script);
  else if (value.type === 'FunctionDeclaration' && value.id) {
    // Other code in the file may call it by its name.
    script.edits.remove(statement.start!, value.start!);
    script.append(`export default withNegotiation(${value.id.name});`);
  } else if (/^(Class|TS)Declar|^Sequence/.test(value.type)) {
    throw new Unsafe('its default export is of an unusual kind');
  } else wrap(script, value);
  script.addImport(IMPORT);
}

function wrapCommonJs(script: Editor): void {
  const last = script.program.body.at(-1);
  const assignment = last?.type === 'ExpressionStatement' ? last.expression : undefined;
  if (assignment?.type === 'AssignmentExpression' && isModuleExports(assignment.left)) wrap(script, assignment.right);
  // It is set in a branch, or changed afterwards. Whatever it has become by the end is the config.
  else script.append('module.exports = withNegotiation(module.exports);');
  script.addImport(REQUIRE);
}

function refuseStaticExport({ file, nodes }: Editor): void {
  const output = nodes.find((node) => stringOf(propertyValue(node, 'output')) === 'export');
  if (!output) return;
  throw new UserError(
    `${file}:${output.loc!.start.line}: negotiation needs a server, and \`output: 'export'\` builds none. ` +
      'Remove that setting, and run this again.',
  );
}

function edit(script: Editor): void {
  if (script.loads(ENTRY)) return;
  refuseStaticExport(script);
  script.reserve('withNegotiation');
  if (exportsOf(script.program).some(({ name }) => name === 'default')) wrapModule(script);
  else if (isCommonJs(script.nodes)) wrapCommonJs(script);
  else throw new Unsafe('it exports no config');
}

export function planNextConfig(app: App, plan: Plan): void {
  const file = app.firstFile(NEXT_CONFIGS);
  const byHand = [IMPORT, '', '// Outside all other wrappers:', 'export default withNegotiation(nextConfig);'];
  if (file) return plan.edit(file, byHand, edit);
  const unread = app.firstFile(['next.config.cjs', 'next.config.cts']);
  const lines = [REQUIRE, '', 'module.exports = withNegotiation(nextConfig);'];
  if (unread) return plan.leave(unread, 'Next reads no file of that name. Rename it next.config.js', lines);
  plan.create(`next.config.${app.typescript ? 'ts' : 'mjs'}`, IMPORT, '', 'export default withNegotiation({});');
}
