import { testFeatures } from '../support/features';
import { startNext, type Running } from '../support/process';
import { REFERENCE_PAGE } from '../support/reference';
import { expect, test } from '../support/site';

for (const hook of ['on', 'off']) {
  test.describe(`with the hook ${hook}`, () => {
    let server: Running;
    test.beforeAll(async ({ site }) => {
      server = await startNext(site.dir, { env: { NEGOTIATE_HOOK: hook } });
    });
    test.afterAll(() => server.stop());
    testFeatures(() => server.url, { unhooked: hook === 'off' });
  });
}

test('in Chromium, a page of another origin reads JSON-LD and its headers, and no HTML', async ({ site, page }) => {
  await page.goto(`${site.url.replace('127.0.0.1', 'localhost')}/robots.txt`);
  const read = (accept: string) =>
    page.evaluate(
      ([href, value]) =>
        fetch(href, { headers: { accept: value } }).then(
          (response) => response.headers.get('link'),
          () => 'refused',
        ),
      [site.url + REFERENCE_PAGE.path, accept],
    );
  // The quotes and the colon make the browser send a preflight.
  expect(await read('application/ld+json;profile="http://www.w3.org/ns/json-ld#compacted"')).toContain('canonical');
  expect(await read('text/html')).toBe('refused');
});
