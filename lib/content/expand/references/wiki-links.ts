import { dirname } from 'node:path';
import { slug } from 'github-slugger';
import { link, text, type Node, type Place } from '../../../document/nodes.js';
import { canonicalHref } from '../../../http/urls.js';
import { relativePath } from '../../../system/files.js';
import { includeNode } from '../../include/request.js';
import { warn, type FileState } from '../state.js';

const IMAGE = /\.(avif|bmp|gif|jpe?g|png|svg|webp)$/i;
const ATTACHMENT = /\.(csv|m4a|mov|mp3|mp4|ogg|pdf|wav|webm|zip)$/i;

/** `[[Page]]`, `[[Page#Heading|words]]`, and with `!` in front that page's text or an image. */
export function expandWikiLink(node: Node, file: FileState, place: Place): Node[] {
  const { page, source } = file;
  const { written, name, heading, words } = node.props as Record<string, string | undefined> & { name: string };
  const isEmbed = written!.startsWith('!');
  const label = [text(node.value!)];
  const hash = heading ? `#${slug(heading)}` : '';
  const beside = `./${encodeURI(name)}`;
  // After an image's name, Obsidian takes a number for its width.
  const alt = words === undefined || /^\d+(x\d+)?$/.test(words) ? '' : words;
  if (isEmbed && IMAGE.test(name)) return file.expand([{ type: 'image', url: beside, alt }]);
  if (IMAGE.test(name) || ATTACHMENT.test(name)) return file.expand([link(beside, label)]);
  if (name === '') return [link(hash, label)];

  const [target, other] = page.lookup.pagesNamed(name, page.meta.path, page.meta.locale);
  if (isEmbed && source.onDisk) {
    const own = target?.file && relativePath(dirname(source.file), target.file);
    const path = `./${own ?? name.replace(/(\.mdx?)?$/i, (suffix) => suffix || '.md')}`;
    return file.expand([includeNode({ path, region: heading }, node, false)]);
  }
  if (!target) {
    // A table of contents says nothing of its own.
    if (/^_?toc_?$/i.test(name)) return [];
    warn(page, place, `${written} names no page, so it stays as written.`, "Use a page's title or its file's name.");
    return [text(written!)];
  }
  if (other) {
    const fix = `Put its folder in front of the name, as in [[${other.path.slice(1)}]].`;
    warn(page, place, `${written} leads to ${target.path}, but could also mean ${other.path}.`, fix);
  }
  return [link(canonicalHref(page.site, target.path, target.locale) + hash, label)];
}
