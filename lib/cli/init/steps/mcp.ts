import { readFileSync } from 'node:fs';
import path from 'node:path';
import { readRoutes } from '../../../build/site/app-files.js';
import { configFiles } from '../../../config/load.js';
import { isFile } from '../../../system/files.js';
import { conventionFile, newFile, type App } from '../app.js';
import { findContent } from '../content.js';
import { packageManagerOf } from '../facts/package-manager.js';
import { readScript, Script } from '../script.js';
import { create, orByHand, type Change, type Step } from '../step.js';
import { addSetting } from './add-setting.js';
import { setInPackage } from './package-json.js';

const ENTRY = 'next-negotiate/mcp';
const SDK = { name: '@modelcontextprotocol/server', range: '^2.6.0' };

interface Place {
  href: string;
  stem: string;
  line: string;
}

/** Where the endpoint could go, best first. */
function placesIn({ appDir, pagesDir }: App): Place[] {
  if (!appDir)
    return [
      { href: '/api/mcp', stem: `${pagesDir}/api/mcp`, line: `export { apiHandler as default } from '${ENTRY}';` },
    ];
  const line = `export { POST } from '${ENTRY}';`;
  return ['/mcp', '/api/mcp'].map((href) => ({ href, stem: `${appDir}${href}/route`, line }));
}

/** The paths of the app's routes, with no language segment, and of its content. */
function takenPaths(app: App): string[] {
  const { pages, handlers } = readRoutes(app.root, app.extensions);
  return [...pages.map((route) => route.replace(/^\/\[\w+\](?=\/)/, '')), ...handlers, ...findContent(app).pages];
}

function pendingText(planned: Change[], file: string): string | undefined {
  return planned.flatMap((change) => ('text' in change && change.file === file ? change.text : []))[0];
}

function planSetting(app: App, planned: Change[], href: string): Step {
  const existing = configFiles(app.root).find(isFile);
  const file = existing
    ? path.basename(existing)
    : planned.find((change) => change.file.startsWith('negotiate.config.'))!.file;
  const setting = `mcp: '${href}'`;
  const text = pendingText(planned, file) ?? readFileSync(existing!, 'utf8');
  if (/\bmcp['"]?\s*:/.test(text)) return {};
  return orByHand(file, [`${setting},`], () => {
    const script = new Script(app.root, file, pendingText(planned, file));
    addSetting(script, setting);
    return { changes: [script.change()] };
  });
}

function planDependency(app: App, planned: Change[]): Step {
  if (app.packages.includes(SDK.name)) return {};
  const note = `The MCP endpoint needs ${SDK.name}. Run \`${packageManagerOf(app.root).name} install\` before you build.`;
  return setInPackage(app, 'dependencies', { [SDK.name]: SDK.range }, note, pendingText(planned, 'package.json'));
}

/** The route, the setting and the SDK. `planned` are the other steps' changes, whose text these edits start from. */
export function planMcp(app: App, planned: Change[]): Step[] {
  const places = placesIn(app);
  const wired = places.find(({ stem }) => readScript(app.root, conventionFile(app, stem))?.loads(ENTRY));
  const taken = takenPaths(app);
  const place = wired ?? places.find(({ href }) => !taken.includes(href));
  if (!place) {
    const { stem, line } = places.at(-1)!;
    const reason = `the app has its own ${places.map(({ href }) => href).join(' and ')}`;
    const lines = [
      `// In a route at another path, which \`mcp\` in the config then names, and with ${SDK.name}:`,
      line,
    ];
    return [{ todos: [{ file: conventionFile(app, stem) ?? stem, reason, lines }] }];
  }
  const route = {
    changes: [create(newFile(app, place.stem), place.line)],
    notes: [`MCP clients connect to ${place.href}. If your middleware guards that path, it guards the endpoint too.`],
  };
  return [wired ? {} : route, planSetting(app, planned, place.href), planDependency(app, planned)];
}
