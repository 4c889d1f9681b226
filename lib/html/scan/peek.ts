import { canonicalTag } from '../../document/language-tag.js';
import { memoize } from '../../document/memoize.js';
import { attributesOf, plainRun, sourceOf, tagsIn } from './tags.js';

export interface Peek {
  language?: string;
  /** As the page wrote it, so perhaps relative. */
  canonical?: string;
  robots?: string;
  /** Whether the metadata is all there. */
  settled: boolean;
}

/** Next puts streamed metadata in a boundary of its own, in a hidden element at the start of the body. */
const PENDING_METADATA = /^<div hidden(?:="")?><!--\$\?--><template id="([^"]*)"/;
const PLAIN = plainRun('html|link|meta|div hidden(?:="")?');

const memoizedTag = memoize(canonicalTag);

/** The language that a `lang` attribute names, if it is a valid one. Asking Intl is slow, so answers are kept. */
export function languageTag(value: string | undefined): string | undefined {
  return value && value.length <= 35 ? memoizedTag(value.trim()) : undefined;
}

/** What a page's headers need of its head, from as much of the page as has come. */
export function peekHead(start: string): Peek {
  const peek: Peek = { settled: false };
  const robots = new Set<string>();
  let pending: string | undefined;
  for (const tag of tagsIn(start, PLAIN)) {
    if (tag.name === 'html') peek.language ??= languageTag(attributesOf(start, tag).lang);
    else if (tag.name === 'div') pending ??= PENDING_METADATA.exec(start.slice(tag.start))?.[1];
    else if (/canonical|robots/i.test(sourceOf(start, tag))) {
      const { rel = '', href, name, content } = attributesOf(start, tag);
      if (tag.name === 'link' && /(^|\s)canonical(\s|$)/i.test(rel)) peek.canonical ??= href?.trim() || undefined;
      if (tag.name === 'meta' && name?.toLowerCase() === 'robots' && content?.trim()) robots.add(content.trim());
    }
  }
  if (robots.size > 0) peek.robots = [...robots].join(', ');
  const hasArrived =
    pending === undefined ? /<body[\s>][^]*?<[^>]*>[^]{40}/i.test(start) : start.includes(`("${pending}",`);
  peek.settled = hasArrived || /<\/html>\s*$/i.test(start.slice(-64));
  return peek;
}
