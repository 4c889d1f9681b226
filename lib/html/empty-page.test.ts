import { expect, it } from 'vitest';
import { documentOf, markdownOf } from './testing/read.js';

const MENU = '<header><a href="/">Home</a> <a href="/work">Work</a></header>';
const NOTICE = 'The content of this page is drawn by JavaScript in the browser, so this format does not have it.';
const page = (body, lang = 'en') =>
  `<html lang="${lang}"><head><title>Work</title><meta name="description" content="Six projects."><script src="/a.js"></script>
  <style>.turn { animation: turn 1s infinite }</style></head><body>${body}<script>self.__next_f.push([1,"Secret"])</script></body></html>`;

it.each([
  ['nothing', '<div id="__next"></div>'],
  ['a menu and a spinner', `${MENU}<div><div class="turn"></div></div><footer>© The studio</footer>`],
  ['a menu of plain links and a spinner', '<div><a href="/">Home</a></div><div role="progressbar"></div>'],
  ['a menu alone', `${MENU}<main></main>`],
  ['a word', `${MENU}<main><p>Loading…</p></main>`],
  [
    'a boundary that is left to the browser',
    `${MENU}<main><h1>Work</h1><!--$!--><template></template><!--/$--></main>`,
  ],
  ['content that is hidden until it has mounted', `<div style="visibility:hidden"><main><p>Secret</p></main></div>`],
])('a page that shows %s says that only a browser draws it', async (_name, body) => {
  expect(await markdownOf(page(body))).toBe(`# Work\n\nSix projects.\n\n${NOTICE}\n`);
});

it.each([
  ['a short text', `${MENU}<main><h1>Thank you</h1></main>`],
  ['a picture', `${MENU}<main><img src="/a.png" alt=""></main>`],
  ['links', '<ul><li><a href="/a">Lamps</a></li></ul>'],
  ['a text beside a spinner', `<main><p>${'We make lamps. '.repeat(5)}</p><div class="spinner"></div></main>`],
  ['a short text and a dot that pulses', '<main><h1>Status</h1><p><span class="turn"></span>All is well</p></main>'],
])('a page with %s is passed as it is', async (_name, body) => {
  expect((await documentOf(page(body))).body.browserOnly).toBeUndefined();
});

it('the sentence is in the language of the page', async () => {
  expect(await markdownOf(page('', 'de'))).toContain('entsteht erst im Browser');
});
