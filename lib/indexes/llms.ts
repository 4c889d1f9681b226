import type { PageMeta } from '../document/types.js';
import { indexPath, pageHref } from '../http/urls.js';
import {
  chunk,
  markdownUrl,
  partNamer,
  publicPages,
  textFile,
  urlOf,
  type IndexContext,
  type IndexFile,
} from './context.js';
import { guideWords } from './guide-words.js';
import type { FullText } from './llms-full.js';
import { heading, languageName, linkLine, opening, sectionsOf, type Section } from './markdown.js';
import { searchUrl } from './search-url.js';

interface Link {
  /** The heading it stands under. */
  section: string;
  title: string;
  line: string;
}

/** The size limit of one llms.txt file. Agents truncate longer responses. */
const MAX_CHARACTERS = 50_000;

/** A section smaller than this gains too little from a file of its own. */
const MIN_SECTION = 2000;

/** The section "Optional" is never split, so it is capped. Further pages are listed in the ordinary sections. */
const MAX_OPTIONAL = 30;

function listOf(links: Link[]): string {
  return links
    .map(({ section, line }, at) => (section === links[at - 1]?.section ? line : `\n${heading(2, section)}\n${line}`))
    .join('');
}

/**
 * These URLs are written as code, since a tool that follows every link would find nothing at search's, and MCP's takes
 * only POST. MCP's label is the protocol's name and is not translated.
 */
function hints({ site, config: { search, mcp } }: IndexContext, locale: string): string {
  return (
    (search ? `\n${guideWords(locale).search} \`${searchUrl(site, search, locale, 'markdown')}\`\n` : '') +
    (mcp ? `\nMCP (Streamable HTTP): \`${site.origin}${pageHref(site, mcp)}\`\n` : '')
  );
}

/** A language's llms.txt, and the files that it is split into. It names `whole`, which is llms-full.txt, and its `parts`. */
export function llms(context: IndexContext, locale: string, [whole, ...parts]: FullText[]): IndexFile[] {
  const { site, isTaken } = context;
  const files: IndexFile[] = [];
  const pathOf = (name: string): string => indexPath(site, name, locale);
  const pageLine = (meta: PageMeta): string => linkLine(meta.title, markdownUrl(site, meta), meta.description);

  function linkTo(path: string, section: string, title: string, note?: string): Link {
    return { section, title, line: linkLine(title, urlOf(site, path), note) };
  }

  /** Splits links that do not fit into numbered files. Returns the links to put in the file at `path`. */
  function paginate(path: string, head: string, links: Link[], room: number, section: string): Link[] {
    const nextPath = partNamer(path, context);
    while (links.length > 1 && listOf(links).length > room) {
      const runs = chunk(links, (link) => listOf([link]).length, MAX_CHARACTERS - head.length);
      if (runs.length === links.length) break;
      links = runs.map((run) => {
        files.unshift(textFile(nextPath(), head + listOf(run), locale));
        return linkTo(files[0]!.path, section, `${run[0]!.title} … ${run.at(-1)!.title}`);
      });
    }
    return links;
  }

  /** Writes the index of a folder, moving its largest sections to files of their own until it fits. */
  function write(path: string, { folder, title, pages }: Section, tail = ''): void {
    const head = opening(context, locale, title) + hints(context, locale);
    const room = MAX_CHARACTERS - head.length - tail.length;
    const blocks = sectionsOf(folder, pages, locale, context).map((section) => {
      const links = section.pages.map((meta) => ({ section: section.title, title: meta.title, line: pageLine(meta) }));
      return { ...section, links, size: listOf(links).length };
    });
    let size = blocks.reduce((sum, block) => sum + block.size, 0);
    for (const block of blocks.slice(1).sort((a, b) => b.size - a.size)) {
      if (size <= room || block.size < MIN_SECTION) break;
      const usual = pathOf(`${block.folder.slice(1)}/llms.txt`);
      const own = isTaken(usual) ? partNamer(usual.replace(/\.txt$/, '-pages.txt'), context)() : usual;
      write(own, block);
      block.links = [linkTo(own, block.title, block.title)];
      size += listOf(block.links).length - block.size;
    }
    const links = blocks.flatMap((block) => block.links);
    files.unshift(textFile(path, head + listOf(paginate(path, head, links, room, blocks[0]!.title)) + tail, locale));
  }

  if (isTaken(pathOf('llms.txt'))) return [];
  const name = whole!.title;
  const linkToText = ({ file, bytes }: FullText, title: string): Link =>
    linkTo(file.path, name, title, parts.length > 0 ? `${Math.ceil(bytes / 1000)} KB` : undefined);
  const toParts = parts.map((part) => linkToText(part, `${name}: ${part.title}`));
  const pages = publicPages(context, locale);
  const optional = pages.filter((meta) => meta.optional).slice(0, MAX_OPTIONAL);
  const others = Object.keys(site.locales).filter((other) => other !== locale);
  const links = [
    ...others.map((other) => linkTo(indexPath(site, 'llms.txt', other), name, languageName(other))),
    linkToText(whole!, name),
    ...paginate(pathOf('llms-pages.txt'), opening(context, locale), toParts, MAX_CHARACTERS / 4, name),
  ];
  // llmstxt.org gives this heading a meaning, so it is not translated.
  const tail = ['\n## Optional\n\n', ...optional.map(pageLine), ...links.map(({ line }) => line)].join('');
  write(pathOf('llms.txt'), { folder: '/', title: '', pages: pages.filter((meta) => !optional.includes(meta)) }, tail);
  return files;
}
