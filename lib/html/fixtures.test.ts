import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { launchBrowser } from '../check/browser/launch.js';
import { checkHosted } from '../check/testing/hosted-app.js';
import { markdownOf } from './testing/read.js';

const FIXTURES = path.join(import.meta.dirname, 'fixtures');

describe.each(readdirSync(FIXTURES))('%s', (name) => {
  const read = (file) => readFileSync(path.join(FIXTURES, name, file), 'utf8');

  it('gives its markdown', async () => expect(await markdownOf(read('page.html'))).toBe(read('page.md')));

  it('passes check, which reads each format back with stock parsers', async () => {
    expect((await checkHosted({ html: read('page.html') })).findings).toEqual([]);
  });
});

describe('check --browser', () => {
  let browser;
  beforeAll(async () => void (browser = await launchBrowser(process.cwd())));
  afterAll(() => browser?.close());

  it.each(['style-sheets', 'css-paywalls', 'closed-panels', 'carousels', 'table-structures'])(
    'passes %s',
    async (name) => {
      const html = readFileSync(path.join(FIXTURES, name, 'page.html'), 'utf8');
      expect((await checkHosted({ html, browser })).findings).toEqual([]);
    },
  );
});
