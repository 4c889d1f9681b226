import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readAccept } from '../http/accept.js';
import { applySetCookie, splitSetCookie } from './cookies.js';
import { INTERNAL_ACCEPT, OTHER_FORMAT_ACCEPT } from './scope.js';

test.each(['', 'i'])('an Accept header that the matcher leaves out gets HTML, with the flags "%s"', (flags) => {
  const pattern = new RegExp(`^${OTHER_FORMAT_ACCEPT}$`, flags);
  const types = 'text/html text/markdown text/x-markdown text/plain text/* */* application/* image/* application/json';
  const member = fc
    .tuple(
      fc.mixedCase(fc.constantFrom(...types.split(' '), 'application/ld+json', 'application/problem+json')),
      fc.boolean(),
      fc.constantFrom('', '', ';q=0', ' ; q=0.5', ';charset=utf-8', ';level=1'),
    )
    .map(([type, isLower, parameter]) => (isLower ? type.toLowerCase() : type) + parameter);
  const headers = fc
    .sample(fc.array(member, { maxLength: 3 }), { seed: 9110, numRuns: 5000 })
    .map((all) => all.join(', '));
  const left = headers.filter((accept) => !pattern.test(accept));
  expect(left.length).toBeGreaterThan(500);
  for (const accept of left) {
    const { format = 'html', error } = readAccept(accept);
    expect([format, error], accept).toEqual(['html', 'html']);
  }
});

test.each([
  'text/html,application/xhtml+xml,application/xml;q=0.9,image/avif,image/webp,image/apng,*/*;q=0.8,application/signed-exchange;v=b3;q=0.7',
  'image/webp,image/avif,image/jxl,image/heic,video/*;q=0.8,image/png,image/svg+xml,image/*;q=0.8,*/*;q=0.5',
  'text/css,*/*;q=0.1',
  'text/x-component',
  'text/event-stream',
  '*/*',
])("the matcher leaves out a browser's %s", (accept) => {
  expect([accept, INTERNAL_ACCEPT].map((each) => new RegExp(`^${OTHER_FORMAT_ACCEPT}$`).test(each))).toEqual([
    false,
    true,
  ]);
});

test('cookies are set, replaced and deleted as a browser would', () => {
  const lines = [
    'a=2==; Expires=Fri, 01 Jan 2100 00:00:00 GMT',
    'b=; Max-Age=0',
    'c=x; Expires=Thu, 01 Jan 1970 00:00:00 GMT',
    'e=5',
  ];
  expect(splitSetCookie(lines.join(', '))).toEqual(lines);
  expect(applySetCookie('a=1; b=2; c=3; d=%20', lines)).toBe('d=%20; a=2==; e=5');
});
