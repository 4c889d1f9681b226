import { spawnSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { UserError } from '../system/errors.js';
import { isFile } from '../system/files.js';
import { defineCommand } from './command.js';

const NAME = 'next-negotiate';
const PACKAGE = path.resolve(fileURLToPath(import.meta.url), '../../..');

type Dependencies = Partial<Record<'dependencies' | 'devDependencies', Record<string, string>>>;

function readJson<Value>(file: string): Value {
  return JSON.parse(readFileSync(file, 'utf8')) as Value;
}

/** npm's output goes to standard error. On Windows npm is a batch file, which only a shell runs. */
function npm(cwd: string, args: string[], env?: Record<string, string>): boolean {
  const shell = process.platform === 'win32';
  return spawnSync('npm', args, { cwd, shell, stdio: ['ignore', 2, 2], env: { ...process.env, ...env } }).status === 0;
}

/**
 * Where the new site gets the library: where this copy came from, as `npx` or the app that installed it recorded. A
 * tarball, or a clone made into one, goes into the site, so that it installs on any machine.
 */
function dependencyFor(site: string): string {
  const holder = PACKAGE.split(`${path.sep}node_modules${path.sep}`)[0]!;
  const record = path.join(holder, 'package.json');
  const { dependencies, devDependencies } = isFile(record) ? readJson<Dependencies>(record) : {};
  const spec = { ...dependencies, ...devDependencies }[NAME];
  if (spec && !/^(file|link|workspace):/.test(spec)) return spec;

  const vendor = path.join(site, 'vendor');
  mkdirSync(vendor, { recursive: true });
  const tarball = path.resolve(holder, spec?.replace(/^\w+:/, '') ?? '');
  if (isFile(tarball)) copyFileSync(tarball, path.join(vendor, path.basename(tarball)));
  else if (!npm(PACKAGE, ['pack', '--silent', '--ignore-scripts'], { npm_config_pack_destination: vendor }))
    throw new UserError(`${PACKAGE} cannot be packed. Run \`npx --package <git URL or tarball> ${NAME} create\`.`);
  return `file:vendor/${readdirSync(vendor)[0]}`;
}

export const command = defineCommand({
  operands: ['folder'],
  options: { 'no-install': { type: 'boolean', help: 'Write the files, and do not run `npm install`' } },
  async run({ operands: [folder], options, cwd, print }) {
    const site = path.resolve(cwd, folder!);
    const [present] = existsSync(site) ? readdirSync(site).filter((name) => !/^\.(git|DS_Store)$/.test(name)) : [];
    if (present)
      throw new UserError(`${site} is not empty: it has ${present}. Name a new folder, or run \`init\` in an app.`);

    const { manifest, files } = readJson<{ manifest: Dependencies; files: Record<string, string> }>(
      path.join(PACKAGE, 'dist/starter.json'),
    );
    const dependencies = { ...manifest.dependencies, [NAME]: dependencyFor(site) };
    files['package.json'] = `${JSON.stringify({ ...manifest, dependencies }, null, 2)}\n`;
    for (const [name, text] of Object.entries(files)) {
      mkdirSync(path.dirname(path.join(site, name)), { recursive: true });
      writeFileSync(path.join(site, name), text);
    }
    const isInstalled = !options['no-install'] && npm(site, ['install', '--no-audit', '--no-fund']);
    print(`The site is in ${site}, with its pages in content/.`);
    print(`To start it, run there: ${isInstalled ? '' : 'npm install && '}npm run dev`);
    return isInstalled || options['no-install'] ? 0 : 1;
  },
});
