import { expect, test } from 'vitest';
import { init } from '../testing/app.js';

const SITE = 'process.env.SITE_URL';
const layout = (base, before = '') => `${before}\nexport const metadata = { metadataBase: ${base} };`;
const settingOf = async (key, files) =>
  new RegExp(`${key}: (.*?),?\\n`).exec((await init({ 'app/page.js': '', ...files })).files['negotiate.config.mjs'])[1];

test.each([
  [{}, SITE],
  [{ 'app/layout.js': layout("new URL('https://a.example/x')") }, `${SITE} || 'https://a.example'`],
  [{ 'app/layout.js': layout("new URL('http://localhost:3000')") }, SITE],
  [{ 'app/layout.js': layout('new URL(`https://${process.env.VERCEL_URL}`)') }, SITE],
  [
    { 'app/(site)/layout.js': layout("new URL(process.env.APP_URL ?? 'https://a.example')") },
    `${SITE} || process.env.APP_URL || 'https://a.example'`,
  ],
  [
    {
      'app/layout.js': layout('new URL(site.url)', "import site from '@/site';"),
      'site.js': "const site = { url: 'https://a.example' };\nmodule.exports = site;",
      'jsconfig.json': '{"compilerOptions":{"paths":{"@/*":["./*"]}}}',
    },
    `${SITE} || 'https://a.example'`,
  ],
  [{ 'app/layout.js': layout("new URL(live ? 'https://a.example' : 'https://b.example')") }, SITE],
  [{ 'app/layout.js': layout('new URL(a)', "import { a } from './a';"), 'app/a.js': "export { a } from './a';" }, SITE],
])('siteUrl for %j', async (files, code) => {
  expect(await settingOf('siteUrl', files)).toBe(code);
});

test.each([
  [{ 'app/layout.js': "export default () => <html lang='pt-br' />;" }, 'pt-BR'],
  [{ 'app/layout.js': "const site = { language: 'de' };\nexport default () => <html lang={site.language} />;" }, 'de'],
  [
    { 'app/layout.js': "export default () => <html lang='de-CH' />;", 'content/de/a.md': '', 'content/fr/a.md': '' },
    'de',
  ],
  [{ 'app/layout.js': 'export default ({ lang }) => <html lang={lang} />;' }, 'en'],
  [{ 'pages/_document.js': "export default () => <Html lang='ja' />;" }, 'ja'],
  [{ 'i18n/routing.js': "export const routing = define({ defaultLocale: 'fr' });" }, 'fr'],
  [{ 'next.config.js': "module.exports = { i18n: { defaultLocale: 'nl', locales: ['nl'] } };" }, 'nl'],
])('the language for %j', async (files, tag) => {
  expect(await settingOf('defaultLocale', files)).toBe(`'${tag}'`);
});

test.each([
  [{ 'app/page.js': '' }, '3000/'],
  [{ 'next.config.js': "module.exports = { basePath: '/b' };" }, '3000/b'],
  [
    { 'package.json': '{"scripts":{"dev":"next dev -p 4000"},"dependencies":{"next":"16","next-negotiate":"*"}}' },
    '4000/',
  ],
])('it ends with a command for the home page of %j', async (files, end) => {
  expect((await init(files)).output.split('\n').at(-1)).toBe(
    `  curl -L -H "Accept: text/markdown" http://localhost:${end}`,
  );
});
