import { posix } from 'node:path';
import { link, parent, tag, text, type Node } from '../../document/nodes.js';
import type { PageMeta } from '../../document/types.js';
import { canonicalHref } from '../../http/urls.js';
import type { BodyContext } from '../types.js';
import { classed, type DefaultRule, type Use } from './use.js';

function item({ path, locale, title, description }: PageMeta, { site, meta }: BodyContext, { place }: Use): Node {
  const lang = locale === meta.locale ? undefined : locale;
  const words = [{ ...link(canonicalHref(site, path, locale), [text(title)]), props: { lang }, place }];
  const about = description && [
    tag('span', { className: 'page-list-separator' }, [text(': ')]),
    tag('span', { className: 'page-list-description', lang }, [text(description)]),
  ];
  return parent('listItem', [parent('paragraph', [...words, ...(about || [])])]);
}

/** `<PageList path limit />`: links to the public pages under a path. With a limit, to the newest. */
export const pageList: DefaultRule = (use, context) => {
  const { meta, lookup } = context;
  const limit = Number(use.props.limit);
  const pages = lookup
    .list(posix.resolve(meta.path, use.string('path') ?? '.').normalize('NFC'), meta.locale)
    .filter((page) => page.path !== meta.path);
  const timeOf = ({ published, modified }: PageMeta): number => Date.parse(published ?? modified ?? '') || -Infinity;
  const shown = limit >= 0 ? pages.sort((a, b) => timeOf(b) - timeOf(a) || 0).slice(0, limit) : pages;
  const items = shown.map((page) => item(page, context, use));
  return items.length > 0 ? [classed(parent('list', items), 'page-list')] : [];
};
