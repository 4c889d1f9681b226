import type { ListedMeta } from '../store/catalog.js';
import { indexPath, pageHref } from '../http/urls.js';
import { chunk } from './chunk.js';
import { partNamer, PLAIN_TEXT, publicPages, urlOf, type IndexContext, type IndexFile } from './context.js';
import { guideWords } from './guide-words.js';
import type { FullText } from './llms-full.js';
import { pageLink, sectionsOf, type Link, type Section } from './llms-sections.js';
import { heading, linkLine, opening } from './llms-text.js';
import { searchUrl } from './search-url.js';

/** The size limit of one llms.txt file. Agents truncate longer responses. */
const MAX_CHARACTERS = 50_000;

/** A section smaller than this gains too little from a file of its own. */
const MIN_SECTION = 2000;

/** The section "Optional" is never split, so it is capped. Further pages are listed in the ordinary sections. */
const MAX_OPTIONAL = 30;

function listOf(links: Link[]): string {
  const startsSection = (link: Link, index: number): boolean => link.section !== links[index - 1]?.section;
  return links
    .map((link, index) => (startsSection(link, index) ? `\n${heading(2, link.section)}\n` : '') + link.line)
    .join('');
}

/** The search URL is written as code, since a tool that follows every link would find nothing there. */
function searchHint({ site, config: { search } }: IndexContext, locale: string): string {
  return search ? `\n${guideWords(locale).search} \`${searchUrl(site, search, locale, 'markdown')}\`\n` : '';
}

/** The MCP URL is written as code, since it takes only POST. The label is the protocol's name and is not translated. */
function mcpHint({ site, config: { mcp } }: IndexContext): string {
  return mcp ? `\nMCP (Streamable HTTP): \`${site.origin}${pageHref(site, mcp)}\`\n` : '';
}

/** One language's llms.txt, and the files that it is split into. */
class LlmsWriter {
  readonly files: IndexFile[] = [];

  constructor(
    private readonly context: IndexContext,
    private readonly locale: string,
  ) {}

  /** Writes the index of a folder, moving its largest sections to files of their own until it fits. */
  write(path: string, { folder, title, pages }: Omit<Section, 'title'> & { title?: string }, tail = ''): void {
    const head =
      opening(this.context, this.locale, title) + searchHint(this.context, this.locale) + mcpHint(this.context);
    const room = MAX_CHARACTERS - head.length - tail.length;
    const blocks = sectionsOf(folder, pages, this.locale, this.context).map((section) => {
      const links = section.pages.map((meta) => pageLink(this.context, section.title, meta));
      return { section, links, size: listOf(links).length };
    });
    let size = blocks.reduce((sum, block) => sum + block.size, 0);
    for (const block of blocks.slice(1).sort((a, b) => b.size - a.size)) {
      if (size <= room || block.size < MIN_SECTION) break;
      block.links = [this.moveOut(block.section)];
      size += listOf(block.links).length - block.size;
    }
    const links = this.paginate(
      path,
      head,
      blocks.flatMap((block) => block.links),
      room,
      blocks[0]!.section.title,
    );
    this.add(path, head + listOf(links) + tail);
  }

  /** The lines that link to llms-full.txt, and where it has parts, to them with their sizes. */
  listFullTexts([whole, ...parts]: FullText[]): string {
    const { context, locale } = this;
    const linkOf = ({ file: { path }, title, bytes }: FullText): Link => {
      const size = parts.length > 0 ? `${Math.ceil(bytes / 1000)} KB` : undefined;
      return { section: whole!.title, title, line: linkLine(title, urlOf(context.site, path), size) };
    };
    const links = parts.map((part) => linkOf({ ...part, title: `${whole!.title}: ${part.title}` }));
    const path = indexPath(context.site, 'llms-pages.txt', locale);
    const listed = this.paginate(path, opening(context, locale), links, MAX_CHARACTERS / 4, whole!.title);
    return [linkOf(whole!), ...listed].map(({ line }) => line).join('');
  }

  private moveOut(section: Section): Link {
    const usual = indexPath(this.context.site, `${section.folder.slice(1)}/llms.txt`, this.locale);
    const path = this.context.isTaken(usual) ? partNamer(usual.replace(/\.txt$/, '-pages.txt'), this.context)() : usual;
    this.write(path, section);
    return this.linkTo(path, section.title, section.title);
  }

  /** Splits links that still do not fit into numbered files. Returns the links to put in the file at `path`. */
  private paginate(path: string, head: string, links: Link[], room: number, section: string): Link[] {
    const nextPath = partNamer(path, this.context);
    const sizeOf = (link: Link): number => listOf([link]).length;
    while (links.length > 1 && listOf(links).length > room) {
      const parts = chunk(links, sizeOf, { size: MAX_CHARACTERS - head.length });
      if (parts.length === links.length) break;
      links = parts.map((part) => {
        const partPath = nextPath();
        this.add(partPath, head + listOf(part));
        return this.linkTo(partPath, section, `${part[0]!.title} … ${part.at(-1)!.title}`);
      });
    }
    return links;
  }

  private linkTo(path: string, section: string, title: string): Link {
    return { section, title, line: linkLine(title, urlOf(this.context.site, path)) };
  }

  private add(path: string, text: string): void {
    this.files.push({ path, text, contentType: PLAIN_TEXT, language: this.locale });
  }
}

/** llmstxt.org gives the heading "Optional" a meaning, so it is not translated. */
function optionalLinks(context: IndexContext, locale: string, pages: ListedMeta[], full: string): string {
  const { site } = context;
  const forms = pages.map((meta) => pageLink(context, 'Optional', meta).line);
  const languages = Object.keys(site.locales)
    .filter((other) => other !== locale)
    .map((other) => {
      const name = new Intl.DisplayNames([other, 'en'], { type: 'language' }).of(other) ?? other;
      return linkLine(name, urlOf(site, indexPath(site, 'llms.txt', other)));
    });
  return `\n${heading(2, 'Optional')}\n${forms.join('')}${languages.join('')}${full}`;
}

/** `texts` are the language's llms-full.txt and its parts. */
export function llms(context: IndexContext, locale: string, texts: FullText[]): IndexFile[] {
  const path = indexPath(context.site, 'llms.txt', locale);
  if (context.isTaken(path)) return [];
  const writer = new LlmsWriter(context, locale);
  const pages = publicPages(context, locale).map((page) => page.meta);
  const optional = pages.filter((meta) => meta.optional).slice(0, MAX_OPTIONAL);
  const content = pages.filter((meta) => !optional.includes(meta));
  writer.write(
    path,
    { folder: '/', pages: content },
    optionalLinks(context, locale, optional, writer.listFullTexts(texts)),
  );
  return writer.files.reverse();
}
