import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import zlib from 'node:zlib';
import { PRERENDER_RECORD_FILE, storeDir } from '../../lib/store/layout';
import { ask } from '../support/http';
import { attempt, freePort, run } from '../support/process';
import { scratch } from '../support/scratch';
import { writeFiles } from '../support/site';
import { exportArgs, serverBin, startNginx } from './nginx';
import { expect, test } from './sites';

function freshFolder(name: string): string {
  rmSync(scratch(name), { recursive: true, force: true });
  mkdirSync(scratch(name));
  return scratch(name);
}

test('a new export takes the place of an old one under a running nginx', async ({ awkward }) => {
  const out = freshFolder('re export');
  const port = await freePort();
  const args = exportArgs(awkward.dir, '--out', out, '--listen', `127.0.0.1:${port}`, '--upstream', awkward.url);
  await run(process.execPath, args, { cwd: awkward.dir });
  const html = readFileSync(path.join(out, 'files/en/hinted.html'));
  expect(zlib.gunzipSync(readFileSync(path.join(out, 'files/en/hinted.html.gz')))).toEqual(html);
  expect(zlib.brotliDecompressSync(readFileSync(path.join(out, 'files/en/hinted.html.br')))).toEqual(html);

  const nginx = await startNginx(path.join(out, 'nginx.conf'), port);
  try {
    writeFiles(out, { 'local/mine.conf': 'add_header x-mine 1;\n', '.staging-1/new/files/left': 'by a killed export' });
    await run(process.execPath, [...args, '--exclude', '/notes/'], { cwd: awkward.dir });
    expect(['files/en/notes', '.staging-1'].filter((name) => existsSync(path.join(out, name)))).toEqual([]);
    expect((await ask(nginx.url, '/docs/notes/guide.md')).text).toContain('# The guide');

    await run(serverBin('nginx'), ['-c', path.join(out, 'nginx.conf'), '-s', 'reload']);
    await expect.poll(async () => (await ask(nginx.url, '/docs/hinted.md')).headers['x-mine']).toBe('1');
  } finally {
    await nginx.stop();
  }
});

test('its parts run inside another config, from a copy, with Next down', async ({ awkward }) => {
  const [out, server] = [freshFolder('to-copy'), freshFolder('server')];
  const [port, down] = [await freePort(), await freePort()];
  const prefix = path.join(server, 'export');
  const args = exportArgs(awkward.dir, '--out', out, '--prefix', prefix, '--upstream', String(down));
  await run(process.execPath, args, { cwd: awkward.dir });
  cpSync(out, prefix, { recursive: true });
  rmSync(out, { recursive: true });
  const busybody =
    'gzip on; gzip_types *; gzip_vary on; gzip_min_length 1; gzip_static on; expires 1y; charset koi8-r;';
  const config = readFileSync(path.join(prefix, 'nginx.conf'), 'utf8')
    .replace(/listen .*;/, `listen 127.0.0.1:${port};`)
    .replace('access_log off;', `access_log off; types { text/x-other md; } ${busybody}`);
  writeFiles(server, { 'nginx.conf': config });

  const nginx = await startNginx(path.join(server, 'nginx.conf'), port);
  try {
    for (const coding of ['br', 'gzip', 'identity;q=1, gzip;q=0.5']) {
      const { headers, text } = await ask(nginx.url, '/docs/de/notes/guide.md', { 'accept-encoding': coding });
      expect(text).toContain('# Die Anleitung');
      expect(headers).toMatchObject({
        'content-type': 'text/markdown; charset=utf-8',
        'cache-control': 'public, max-age=300',
        vary: 'Accept, Accept-Encoding',
      });
    }
    expect((await ask(nginx.url, '/docs/members/')).status).toBe(502);
    expect(nginx.output()).not.toContain('[warn]');
  } finally {
    await nginx.stop();
  }
});

test('where the step after the build has not run, it runs that first', async ({ awkward }) => {
  const out = freshFolder('unproved');
  rmSync(path.join(awkward.dir, storeDir('build'), PRERENDER_RECORD_FILE));
  const report = await run(process.execPath, exportArgs(awkward.dir, '--out', out), { cwd: awkward.dir });
  expect(report).toContain('has not run for this build');
  expect(readFileSync(path.join(out, 'files/en/teaser.md'), 'utf8')).toContain('Subscribe to read on.');
  expect(existsSync(path.join(out, 'files/en/members.md'))).toBe(false);
});

test('it says what is wrong, and touches nothing', async ({ awkward }) => {
  const empty = freshFolder('not-built');
  const before = readdirSync(awkward.dir);
  const cases: [string, string[], string][] = [
    [awkward.dir, ['--out', '.'], 'is not empty and is not an export'],
    [awkward.dir, ['--out', 'content'], 'is not empty and is not an export'],
    [awkward.dir, ['--out', 'new', '--exclude', '/docs/members'], 'matches no page'],
    [empty, [], 'Run `next build`'],
  ];
  for (const [cwd, flags, message] of cases) {
    const { code, output } = await attempt(process.execPath, exportArgs(awkward.dir, ...flags), { cwd });
    expect([code, output]).toEqual([2, expect.stringContaining(message)]);
    expect(output).not.toMatch(/^\s+at /m);
  }
  expect([readdirSync(awkward.dir), readdirSync(empty)]).toEqual([before, []]);
});
