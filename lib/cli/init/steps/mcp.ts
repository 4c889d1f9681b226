import path from 'node:path';
import { trailOf } from '../../../input/references.js';
import { readScript } from '../../../input/script.js';
import { readRoutes } from '../../../build/site/app-files.js';
import { configFiles } from '../../../config/load.js';
import { nameOf } from '../../../input/syntax.js';
import type { App } from '../app.js';
import { findContent } from '../content.js';
import { Unsafe, type Editor } from '../editor.js';
import { packageManagerOf } from '../facts/package-manager.js';
import type { Plan } from '../plan.js';
import { setInPackage } from './package-json.js';

const ENTRY = 'next-negotiate/mcp';
const SDK = '@modelcontextprotocol/server';
const SDK_RANGE = '^2.6.0';

/** Adds `setting` to the object that a config exports. It goes first, so that a spread can overrule it. */
function addSetting(script: Editor, setting: string): void {
  let { node, keys } = trailOf({ script, node: script.program, keys: ['default'] }, 'nodes').at(-1)!;
  if (node.type === 'CallExpression' && nameOf(node.callee) === 'defineConfig' && node.arguments[0])
    ({ node, keys } = trailOf({ script, node: node.arguments[0], keys }, 'nodes').at(-1)!);
  if (node.type !== 'ObjectExpression' || keys.length > 0 || !script.nodes.includes(node))
    throw new Unsafe('its settings are not written out in it');
  const open = node.start! + 1;
  const [gap] = /^\s*/.exec(script.text.slice(open))!;
  if (node.properties.length > 0) script.edits.appendLeft(open, `${gap}${setting},`);
  else script.edits.appendLeft(open, ` ${setting}${gap === '' ? ' ' : ''}`);
}

/** The route, the setting and the SDK. */
export function planMcp(app: App, plan: Plan): void {
  // Where the endpoint could go, best first.
  const hrefs = app.appDir ? ['/mcp', '/api/mcp'] : ['/api/mcp'];
  const stemOf = (href: string): string => (app.appDir ? `${app.appDir}${href}/route` : app.pagesDir + href);
  const line = `export { ${app.appDir ? 'POST' : 'apiHandler as default'} } from '${ENTRY}';`;
  const { pages, handlers } = readRoutes(app.root, app.extensions);
  const unprefixed = pages.map((route) => route.replace(/^\/\[\w+\](?=\/)/, ''));
  const taken = [...unprefixed, ...handlers, ...findContent(app).pages];
  const wired = hrefs.find((href) => readScript(app.root, app.conventionFile(stemOf(href)))?.loads(ENTRY));
  const href = wired ?? hrefs.find((each) => !taken.includes(each));
  if (!href) {
    const stem = stemOf('/api/mcp');
    const lines = [`// In a route at another path, which \`mcp\` in the config then names, and with ${SDK}:`, line];
    return plan.leave(app.conventionFile(stem) ?? stem, `the app has its own ${hrefs.join(' and ')}`, lines);
  }
  if (!wired) {
    plan.create(app.newFile(stemOf(href)), line);
    plan.notes.push(`MCP clients connect to ${href}. If your middleware guards that path, it guards the endpoint too.`);
  }

  const names = configFiles(app.root).map((file) => path.basename(file));
  const config = names.find((name) => plan.read(name) !== undefined)!;
  const setting = `mcp: '${href}'`;
  if (!/\bmcp['"]?\s*:/.test(plan.read(config)!))
    plan.edit(config, [`${setting},`], (script) => addSetting(script, setting));

  const note = `The MCP endpoint needs ${SDK}. Run \`${packageManagerOf(app).name} install\` before you build.`;
  if (!app.packages.includes(SDK)) setInPackage(plan, 'dependencies', { [SDK]: SDK_RANGE }, note);
}
