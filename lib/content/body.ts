import { toMarkdownTree } from '../document/lower.js';
import { outlineOf } from '../document/outline.js';
import { pageUrl } from '../http/urls.js';
import { ContentError } from '../input/problems.js';
import { createBudget } from './code/declarations.js';
import { PageModule } from './code/module.js';
import { expandFile } from './expand/file.js';
import { settleHeadings } from './expand/headings.js';
import { loadImports } from './expand/imports.js';
import { collectFootnotes } from './expand/references/footnotes.js';
import { resolveImages } from './expand/references/links.js';
import type { PageState } from './expand/state.js';
import { toHtmlTree } from './output/html.js';
import type { ParsedBody } from './parse.js';
import { guardStack } from './syntax/limits.js';
import type { Body, BodyContext } from './types.js';

type Text = Omit<Body, 'unruled' | 'problems'>;

function build(parsed: ParsedBody, page: PageState): Text {
  const { locale } = page.meta;
  loadImports(parsed, page, [page.file]);
  // An MDX page under `app/[lang]/` or `app/[locale]/` expects its language in `params`.
  const nodes = expandFile(parsed, page, { params: { lang: locale, locale } });
  const all = [...nodes, ...collectFootnotes(nodes, page)];
  const titleId = settleHeadings(all, page);
  const url = pageUrl(page.site, page.meta.path, locale);
  const markdown = toMarkdownTree(all, url, page.spend);
  return {
    markdown,
    // This tree is as large as the one above, which has already counted against the page's work budget.
    marked: toMarkdownTree(all, url, () => {}, true),
    html: toHtmlTree(all, page),
    headings: outlineOf(markdown),
    titleId,
    images: resolveImages(parsed.source, page),
    module: page.module.source(),
  };
}

/** A page's text as markdown and as HTML, both from one tree. Whatever is wrong with it is in `problems`. */
export function buildBody(parsed: ParsedBody, context: BodyContext): Body {
  const { file } = parsed.source;
  const page: PageState = {
    ...context,
    file,
    module: new PageModule(),
    ...createBudget(parsed.source),
    partials: new Map(),
    including: [],
    published: new Set(),
    unruled: new Set(),
    problems: new Map(),
    depth: 0,
    place: { file, line: 1 },
  };
  const problems = (): Body['problems'] => [...parsed.warnings, ...page.problems.values()];
  try {
    const text = guardStack(file, () => build(parsed, page));
    return { ...text, unruled: [...page.unruled].sort(), problems: problems() };
  } catch (error) {
    if (!(error instanceof ContentError)) throw error;
    const empty = { type: 'root' as const, children: [] };
    return {
      markdown: empty,
      html: empty,
      headings: [],
      titleId: 'title',
      unruled: [],
      problems: [...problems(), ...error.problems],
    };
  }
}
