import { toMarkdownTree } from '../document/lower.js';
import { outlineOf } from '../document/outline.js';
import { pageUrl } from '../http/urls.js';
import { ContentError } from '../input/problems.js';
import { expandFile } from './expand/file.js';
import { collectFootnotes } from './expand/footnotes.js';
import { settleHeadings } from './expand/headings.js';
import { resolveImages } from './expand/links.js';
import { Expansion, type PageState } from './expand/state.js';
import { toHtmlTree } from './html.js';
import type { ParsedBody } from './parse.js';
import { guardStack } from './syntax/limits.js';
import type { Body, BodyContext } from './types.js';

function build(parsed: ParsedBody, page: PageState): Body {
  const { locale } = page.meta;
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
    images: resolveImages(page),
    module: page.module.source(),
    unruled: [...page.unruled].sort(),
    problems: [...parsed.warnings, ...page.problems.values()],
  };
}

/** A page's text as markdown and as HTML, both from one tree. Throws a `ContentError` for a fault that stops it. */
export function buildBody(parsed: ParsedBody, context: BodyContext): Body {
  const page = Object.assign(new Expansion(parsed.source), context);
  try {
    return guardStack(parsed.source.file, () => build(parsed, page));
  } catch (error) {
    if (!(error instanceof ContentError)) throw error;
    throw new ContentError([...parsed.warnings, ...page.problems.values(), ...error.problems]);
  }
}
