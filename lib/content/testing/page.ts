import { fromHtml } from 'hast-util-from-html';
import { renderToStaticMarkup } from 'react-dom/server';
import { expect } from 'vitest';
import { compare } from '../../check/compare/index.js';
import { comparePlain } from '../../check/compare/plain.js';
import { urlKeys } from '../../check/compare/urls.js';
import { parseMarkdown } from '../../check/read/markdown.js';
import { readPage } from '../../check/read/page.js';
import { readConverted, readTree } from '../../check/read/tree.js';
import { labelsFor } from '../../document/labels.js';
import { atOnce } from '../../document/pace.js';
import { RENDERERS } from '../../formats/index.js';
import { pageTree } from '../../formats/page.js';
import { titlesIn } from '../../formats/text.js';
import { readBody } from '../../html/read/body.js';
import { renderTree } from '../../next/react/content-tree.js';
import { buildBody } from '../body.js';
import { parseBody } from '../parse.js';

const SITE = {
  origin: 'https://example.com',
  basePath: '',
  trailingSlash: false,
  defaultLocale: 'en',
  locales: { en: 'en', de: 'de' },
};

export function source(body, file = '/site/en/docs/page.mdx', frontMatter = {}) {
  return { file, onDisk: true, syntax: file.endsWith('.mdx') ? 'mdx' : 'markdown', body, frontMatter };
}

export function metaOf(fields) {
  return {
    path: '/docs/page',
    locale: 'en',
    title: 'Title',
    authors: [],
    tags: [],
    schemaType: 'Article',
    extra: {},
    ...fields,
  };
}

/** A site in memory: `pages` are `PageMeta`s, `files` are texts by absolute path, `modules` are what resolves. */
function lookupOf({ pages = [], files = {}, modules = {} }, site) {
  const fileOf = ({ locale, path }) => `/site/${locale}${path}.mdx`;
  return {
    pageOfFile: (file) => pages.find((page) => fileOf(page) === file),
    movedTo: () => undefined,
    translations: (path) => pages.filter((page) => page.path === path).map((page) => page.locale),
    list: (path, locale) => pages.filter((page) => page.path.startsWith(path) && page.locale === locale),
    readSource: (file) => (file in files ? source(files[file], file) : undefined),
    include: () => ({ fault: 'There is no such file.', fix: '' }),
    pagesNamed: (name) => pages.filter((page) => page.title === name),
    asset: (file) => (file in files ? `${site.basePath}/_content/hash/${file.split('/').at(-1)}` : undefined),
    resolveImport: (specifier) => modules[specifier],
  };
}

export function documentOf(text, options = {}) {
  const site = { ...SITE, ...options.site };
  const meta = metaOf(options.meta);
  const labels = labelsFor(meta.locale);
  const file = `/site/${meta.locale}${meta.path}.${options.extension ?? 'mdx'}`;
  const context = { meta, site, labels, components: options.rules ?? {}, lookup: lookupOf(options, site) };
  const body = buildBody(parseBody(source(text, file, options.frontMatter)), context);
  return {
    meta,
    body,
    site,
    labels,
    translations: [meta.locale],
    breadcrumbs: [],
    ...options.document,
  };
}

function driftOf(document, html) {
  const { markdown, html: fragment } = JSON.parse(RENDERERS.json(document));
  const url = `https://example.com${document.meta.path}`;
  const key = urlKeys(url, ['https://example.com'], (path) => path);
  const { root, head } = readPage(`<article><h1>${document.meta.title}</h1>${html}</article>`, url);
  const body = atOnce(readBody(root, head, document.labels, { root: 'article' }));
  const shown = { ...readConverted(pageTree({ ...document, body }), key), hidden: '' };
  const notation = [`[${document.labels.struck}: `, ...titlesIn(markdown).map((title) => `${title}:\n`)];
  return [
    ...compare(shown, readTree(parseMarkdown(markdown, true), key)),
    ...compare(shown, readTree(fromHtml(fragment, { fragment: true }), key)),
    ...comparePlain(shown, RENDERERS.text(document), key, notation),
  ];
}

/** A source's formats below the title. Unless it has code to run, they must all say the same. */
export function build(text, options = {}) {
  const document = documentOf(text, options);
  const { body } = document;
  const stored = JSON.parse(JSON.stringify(body.html));
  const rendered = body.module ? '' : renderToStaticMarkup(renderTree(stored.children, {}, new Map()));
  const html = rendered.replace(/<link rel="preload"[^>]*>/g, '');
  if (!body.module) expect(driftOf(document, html)).toEqual([]);
  const belowTitle = (page) => page.split('\n').slice(2, -1).join('\n');
  return {
    ...body,
    stored,
    html,
    markdown: belowTitle(JSON.parse(RENDERERS.json(document)).markdown),
    text: belowTitle(RENDERERS.text(document)),
    messages: body.problems.map(({ line, message }) => `${line}: ${message}`),
  };
}

export function buildMd(text, options = {}) {
  return build(text, { ...options, extension: 'md' });
}

/** The problem for which a source is refused, at either step. */
export function refusalOf(text, options) {
  try {
    return documentOf(text, options).body.problems.find(({ severity }) => severity === 'error');
  } catch (error) {
    if (!error.problems) throw error;
    return error.problems.find(({ severity }) => severity === 'error');
  }
}
