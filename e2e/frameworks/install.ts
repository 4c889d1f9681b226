import { cpSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { cli, read, type App } from '../apps/support/app';
import { linkModules, startInstallFrom, tarball } from '../apps/support/install';
import { once } from '../support/once';
import { freePort, run } from '../support/process';

const APPS = path.join(import.meta.dirname, 'apps');

/** All that a user does: install the tarball, `init --yes`, `npm run build`. Nothing is edited by hand. */
export async function installInto(name: string): Promise<App> {
  const modules = await once(`modules-${name}`, async (cwd) => {
    const { next } = JSON.parse(read(path.join(APPS, name), 'package.json')).dependencies;
    await startInstallFrom(next.startsWith('15.') ? 'next15' : 'next16', cwd);
    cpSync(path.join(APPS, name, 'package.json'), path.join(cwd, 'package.json'));
    await run('npm', ['install', '--no-audit', '--no-fund', '--prefer-offline', await tarball()], { cwd });
  });
  const dir = await once(`framework-${name}`, async (cwd) => {
    cpSync(path.join(APPS, name), cwd, { recursive: true });
    await linkModules(modules, cwd);
    const port = await freePort();
    writeFileSync(path.join(cwd, 'port'), String(port));
    writeFileSync(path.join(cwd, 'init.log'), await cli(cwd, 'init', '--yes'));
    const env = { SITE_URL: `http://127.0.0.1:${port}` };
    writeFileSync(path.join(cwd, 'build.log'), await run('npm', ['run', 'build'], { cwd, env }));
  });
  return { dir, port: Number(read(dir, 'port')) };
}
