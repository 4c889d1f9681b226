import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { beforeEach, expect, it } from 'vitest';
import { openAccepted } from './accepted.js';
import { checkSample, type Edit } from './testing/sample-app.js';

const KNOWN: Edit = ['markdown', 'Do not boil', 'Do boil'];
let dir: string;

beforeEach(() => {
  dir = mkdtempSync(path.join(tmpdir(), 'negotiate-accepted-'));
  return () => rmSync(dir, { recursive: true });
});

const listed = () => JSON.parse(readFileSync(path.join(dir, 'known.json'), 'utf8'));

async function check(edits: Edit[], isUpdating = false) {
  const accepted = openAccepted('check', dir, 'known.json', isUpdating);
  const { ok, pages } = await checkSample({ edits, isAccepted: accepted.has });
  return { ok, messages: pages[0].findings.map(({ message }) => message), note: accepted.close(['/brewing']) };
}

it('passes what the file lists, also when the text around it changes, and fails for a new finding', async () => {
  await check([KNOWN], true);
  expect(listed()).toEqual([
    { command: 'check', page: '/brewing', kind: 'drift', message: 'text is missing', html: 'not', other: '' },
  ]);
  const reworded = ['html', 'markdown', 'text', 'json'].map((format) => [format, /the water/g, 'any water']);
  expect(await check([KNOWN, ...reworded])).toMatchObject({ ok: true, messages: [] });
  expect(await check([KNOWN, ['markdown', ' first.', '.']])).toMatchObject({
    ok: false,
    messages: ['text is missing'],
  });
});

it('counts what is no longer found, and removes it only on an update and for the pages that were checked', async () => {
  await check([KNOWN], true);
  const others = [
    { ...listed()[0], command: 'audit' },
    { ...listed()[0], page: '/other' },
  ];
  writeFileSync(path.join(dir, 'known.json'), JSON.stringify([...listed(), ...others]));
  expect((await check([])).note).toBe('known.json: 0 accepted, 1 no longer found.');
  expect(listed()).toHaveLength(3);
  await check([], true);
  expect(listed()).toEqual(others);
});

it('accepts a finding only as many times as the file lists it', () => {
  const finding = { message: 'text is missing', html: 'Do ⟦not⟧ boil', other: 'Do ⟦⟧boil' };
  const writing = openAccepted('check', dir, 'known.json', true);
  writing.has('/brewing', 'drift', finding);
  writing.close(['/brewing']);
  const { has } = openAccepted('check', dir, 'known.json');
  expect([has('/brewing', 'drift', finding), has('/brewing', 'drift', finding)]).toEqual([true, false]);
});

it('refuses a file that is missing, unnamed or no list', () => {
  expect(() => openAccepted('check', dir, 'known.json')).toThrow('Add --update-accepted');
  expect(() => openAccepted('check', dir, undefined, true)).toThrow('needs --accepted');
  writeFileSync(path.join(dir, 'known.json'), '{');
  expect(() => openAccepted('check', dir, 'known.json', true)).toThrow('not a JSON list');
});
