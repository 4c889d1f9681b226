import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { listen } from '../check/testing/listen.js';
import { negotiatingSite } from '../check/testing/negotiating-site.js';
import { checkSample } from '../check/testing/sample-app.js';
import { printCheck } from './check-report.js';
import { COMMANDS, run } from './run.js';

const cwd = mkdtempSync(join(tmpdir(), 'negotiate-cli-'));
afterAll(() => rmSync(cwd, { recursive: true }));

async function cli(...argv: string[]) {
  const [out, err]: string[][] = [[], []];
  const status = await run(argv, { cwd, print: (line) => out!.push(line), note: (line) => err!.push(line) });
  return { status, out: out!.join('\n'), err: err!.join('\n') };
}

it('prints the version of the package', async () => {
  expect(await cli('--version')).toMatchObject({
    status: 0,
    out: JSON.parse(readFileSync('package.json', 'utf8')).version,
  });
});

it.each(Object.keys(COMMANDS))('has help for %s, and docs for each of its options', async (name) => {
  expect((await cli('--help')).out).toContain(`  ${name} `);
  const { status, out } = await cli(name, '--help');
  expect([status, out]).toEqual([0, expect.stringContaining(`Usage: next-negotiate ${name}`)]);
  for (const option of Object.keys((await COMMANDS[name]!.load()).command.options)) {
    expect(out).toContain(`--${option}`);
    expect(readFileSync('docs/reference/cli.md', 'utf8')).toContain(`--${option}`);
  }
});

it.each([
  [[], 'Usage: next-negotiate <command>'],
  [['constructor'], "Unknown command 'constructor'"],
  [['check', '--jsn'], "Unknown option '--jsn'. Run `next-negotiate check --help`"],
  [['check', '--url'], 'argument missing'],
  [['check', 'content'], "Unexpected argument 'content'"],
  [['check'], 'Run `next build`'],
  [['check', '--header', 'secret'], 'A --header is malformed'],
  [['check', '-H', 'Accept: text/html'], 'cannot set accept'],
  [['audit'], 'Missing <url>'],
  [['audit', 'tea.example'], 'Start it with http://'],
  [['audit', 'file:///page.html'], 'Start it with http://'],
  [['audit', 'http://tea.example', '--timeout', 'soon'], '--timeout takes a number'],
])('exits with 2 and no stack trace for %j', async (argv, message) => {
  const { status, out, err } = await cli(...argv);
  expect([status, out]).toEqual([2, '']);
  expect(err).toContain(message);
  expect(err).not.toMatch(/^\s+at /m);
});

describe('audit', () => {
  it('exits with 0 for a faultless site, and with 1 and a fix for a fault', async () => {
    expect(await cli('audit', await listen(negotiatingSite()))).toMatchObject({
      status: 0,
      out: expect.stringContaining('14 passed'),
    });
    const faulty = await listen(negotiatingSite({ reply: ({ headers }) => void delete headers.vary }));
    const { status, out } = await cli('audit', faulty);
    expect([status, out]).toEqual([1, expect.stringMatching(/FAIL {2}vary[^]*Fix: Add Accept to Vary/)]);
    expect(JSON.parse((await cli('audit', faulty, '--json')).out)).toMatchObject({ ok: false, url: `${faulty}/` });
  });

  it('exits with 0 once its failures are accepted, on any host', async () => {
    const faulty = () => listen(negotiatingSite({ reply: ({ headers }) => void delete headers.vary }));

    const flags = ['--accepted', join(cwd, 'known.json')];
    await cli('audit', await faulty(), ...flags, '--update-accepted');
    expect((await cli('audit', await faulty(), ...flags)).status).toBe(0);
    expect((await cli('audit', `${await faulty()}/other`, ...flags)).status).toBe(1);
  });

  it("keeps a server's control characters from the terminal", async () => {
    const body = (text: string, { type }: { type: string }) =>
      type === 'text/markdown' ? text.replace('80', '9\x1b[2J0') : text;
    const { out } = await cli('audit', await listen(negotiatingSite({ body })));
    expect(out).toContain('\\x1b');
    expect(out).not.toContain('\x1b');
  });
});

it("prints check's page, passage, fix and counts", async () => {
  const report = await checkSample({ edits: [['markdown', 'Do not boil', 'Do boil']] });
  await expect(printCheck(report).join('\n') + '\n').toMatchFileSnapshot('./testing/check-report.txt');
});
