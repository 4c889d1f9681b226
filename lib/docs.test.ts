import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import GithubSlugger from 'github-slugger';
import { remark } from 'remark';
import remarkGfm from 'remark-gfm';
import { visit } from 'unist-util-visit';
import { expect, it } from 'vitest';

const filesIn = (folder, pattern) =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => pattern.test(name))
    .map((name) => path.join(folder, name));

const textOf = (node) => node.value ?? node.children?.map(textOf).join('') ?? '';

/** Returns a markdown file's relative links, and the anchors that GitHub gives its headings. */
function parsePage(file) {
  const slugger = new GithubSlugger();
  const links: string[] = [];
  const anchors: string[] = [];
  visit(remark().use(remarkGfm).parse(readFileSync(file, 'utf8')), (node) => {
    if (node.type === 'heading') anchors.push(slugger.slug(textOf(node)));
    if ('url' in node && !/^[a-z]+:/.test(node.url)) links.push(node.url);
  });
  return { links, anchors };
}

const pages = new Map(
  ['README.md', 'CHANGELOG.md', 'CONTRIBUTING.md', 'e2e/README.md', ...filesIn('docs', /\.md$/)].map((file) => [
    path.normalize(file),
    parsePage(file),
  ]),
);

function resolveLink(from, link) {
  const [target, anchor] = decodeURI(link).split('#');
  return { file: target ? path.join(path.dirname(from), target) : from, anchor };
}

function isBroken(from, link) {
  const { file, anchor } = resolveLink(from, link);
  if (!existsSync(file)) return true;
  return anchor !== undefined && !(pages.get(file) ?? parsePage(file)).anchors.includes(anchor);
}

it('tells a broken link or anchor from a sound one', () => {
  const links = ['architecture.md', 'architecture.md#terms', 'missing.md', 'architecture.md#missing', '#missing'];
  expect(links.filter((link) => isBroken('docs/README.md', link))).toEqual(links.slice(2));
});

it.each([...pages.keys()])('has no broken link or anchor in %s', (file) => {
  expect(pages.get(file)!.links.filter((link) => isBroken(file, link))).toEqual([]);
});

it('links from the manual to no file outside it, which the reference site could not serve', () => {
  const links = filesIn('docs', /\.md$/).flatMap((from) =>
    pages.get(from)!.links.map((link) => resolveLink(from, link)),
  );
  expect(links.filter(({ file }) => !file.startsWith('docs'))).toEqual([]);
});

it('links to every page of the manual from the README', () => {
  const linked = pages.get('README.md')!.links.map((link) => resolveLink('README.md', link).file);
  expect(filesIn('docs', /\.md$/).filter((file) => !linked.includes(file))).toEqual([]);
});

it("gives the package the changelog's newest version", () => {
  const [, newest] = /^## (.*)/m.exec(readFileSync('CHANGELOG.md', 'utf8'));
  expect(JSON.parse(readFileSync('package.json', 'utf8')).version).toBe(newest);
});

it('names only pages that exist in messages and comments', () => {
  // Tests and their helpers use paths such as docs/page.md as sample content.
  const mentions = ['lib', 'app', 'recipes', 'scripts']
    .flatMap((folder) => filesIn(folder, /\.([cm]?[jt]sx?|css|conf|vcl|md)$/))
    .filter((file) => !/\.test\.|[\\/](testing|fixtures)[\\/]/.test(file))
    .flatMap((file) =>
      [...readFileSync(file, 'utf8').matchAll(/(?<![\w/])docs\/[\w/-]+\.md\b(#[\w-]+)?/g)].map(([link]) => ({
        file,
        link,
      })),
    );
  expect(mentions).not.toEqual([]);
  expect(mentions.filter(({ link }) => isBroken('README.md', link))).toEqual([]);
});
