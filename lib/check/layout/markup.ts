import type { Element } from 'hast';
import { linkOf } from '../../html/css/links.js';
import { attribute, has, named, squeeze, textOf } from '../../html/tree.js';
import { contrast, shorten, type Aspect, type Difference } from '../compare/difference.js';
import type { UrlKey } from '../compare/urls.js';
import type { Code } from '../read/reading.js';
import { isBare } from '../read/rules.js';
import { lettersOf } from '../read/words.js';
import type { WordIndex, Word } from './word-index.js';

/** A page and a format whose words have been paired. */
export interface Pairing {
  page: WordIndex;
  format: WordIndex;
  /** For each word of the format, the words of the page that it was paired with. */
  pairs: Map<Word, Word[]>;
  urlKey: UrlKey;
  /** Whether a format must have an image of the page. */
  isContent(image: Element): boolean;
  /** The keys of URLs in panels that the page renders only when they are opened. */
  unrendered: Set<string>;
  /** The letters of panels' labels. */
  labels: string[];
  /** Whether the format was made from this HTML. */
  derived: boolean;
}

const NO_ADDRESS = /^\s*(javascript|vbscript|data|blob):/i;

function difference(aspect: Aspect, message: string, html: string | undefined, other: string | undefined): Difference {
  return { aspect, message, html: shorten(html ?? '(none)'), other: shorten(other ?? '(none)') };
}

function hrefAround(side: WordIndex, word: Word | undefined): string | undefined {
  const link = side.closest(word?.element, (each) => each.tagName === 'a' && has(each, 'href'));
  return link && attribute(link, 'href');
}

function compareLinks({ page, format, pairs, urlKey, unrendered }: Pairing): Difference[] {
  const keysOf = (urls: string[]): Set<string> => new Set(urls.map(urlKey));
  const hrefs = page.elements.filter(named('a')).flatMap((link) => attribute(link, 'href') ?? []);
  const [shown, stated] = [
    keysOf([...hrefs, ...page.reading.links.map(({ url }) => url)]),
    keysOf(format.reading.links.map(({ url }) => url)),
  ];
  const added = format.elements.filter(named('a')).flatMap((link) => {
    const url = attribute(link, 'href');
    if (url === undefined || has(link, 'dataFootnoteRef') || has(link, 'dataFootnoteBackref')) return [];
    const there = format
      .wordsIn(link)
      .flatMap((word) => pairs.get(word) ?? [])
      .map((word) => hrefAround(page, word))
      .filter((href) => href !== undefined);
    if (there.length > 0 ? keysOf(there).has(urlKey(url)) : shown.has(urlKey(url)) || unrendered.has(urlKey(url)))
      return [];
    if (isBare(url, squeeze(textOf(link)))) return [];
    return difference('link', there[0] ? 'a link differs' : 'a link is not in the HTML', there[0], url);
  });
  const lost = [...pairs].flatMap(([word, [counterpart]]) => {
    const href = hrefAround(page, counterpart);
    if (!href || href.startsWith('#') || NO_ADDRESS.test(href) || stated.has(urlKey(href)) || hrefAround(format, word))
      return [];
    return format.closest(word.element, named('h1')) ? [] : href;
  });
  return [...added, ...[...new Set(lost)].map((href) => difference('link', 'a link is missing', href, undefined))];
}

function sourcesOf(image: Element): string[] {
  const sources = (linkOf(image)?.siblings ?? []).filter((node) => node.type === 'element').filter(named('source'));
  const names = ['src', 'dataSrc', 'dataLazySrc', 'dataLazy', 'dataOriginal'];
  const sets = [image, ...sources].flatMap((each) => [attribute(each, 'srcSet'), attribute(each, 'dataSrcset')]);
  const info = sets.flatMap((set) => set?.split(/,\s+/).map((each) => each.trim().split(/\s/)[0]));
  return [...names.map((name) => attribute(image, name)), ...info].filter((url): url is string => Boolean(url));
}

function compareImages({ page, format, urlKey, isContent, unrendered }: Pairing): Difference[] {
  const images = page.elements.filter(named('img'));
  const shown = new Set([...unrendered, ...images.flatMap(sourcesOf).map(urlKey)]);
  const stated = new Set(format.reading.images.map(({ url }) => urlKey(url)));
  const isPixel = (image: Element): boolean =>
    ['width', 'height'].every((side) => /^[01]$/.test(attribute(image, side) ?? ''));
  const lost = images
    .filter((image) => isContent(image) && !isPixel(image))
    .map((image) => sourcesOf(image).filter((url) => !NO_ADDRESS.test(url)))
    .filter((urls) => urls.length > 0 && !urls.some((url) => stated.has(urlKey(url))));
  return [
    ...format.reading.images
      .filter(({ url }) => !shown.has(urlKey(url)))
      .map(({ url }) => difference('image', 'an image is not in the HTML', undefined, url)),
    ...lost.map(([url]) => difference('image', 'an image is missing', url, undefined)),
  ];
}

/** Drops empty lines, since whether an empty line's element takes up room depends on the style sheet. */
function linesOf(code: string): string {
  return code
    .split('\n')
    .map((line) => line.trimEnd())
    .filter(Boolean)
    .join('\n');
}

/** Code that has the same words on both sides must have the same punctuation and indentation too. */
function compareCode({ page, format, labels }: Pairing): Difference[] {
  const wordsOf = (code: string): string => code.replace(/[^\p{L}\p{N}]/gu, '');
  return [true, false].flatMap((block) => {
    const piecesOf = ({ reading }: WordIndex, isSkipped?: (piece: Code) => boolean): string[] =>
      reading.code
        .filter((piece) => piece.block === block && !isSkipped?.(piece))
        .map(({ value }) => (block ? linesOf : squeeze)(value));
    const shown = new Set(piecesOf(page));
    const byWords = new Map([...shown].map((code) => [wordsOf(code), code]));
    const isShown = ({ unsigned }: Code): boolean => unsigned !== undefined && shown.has(linesOf(unsigned));
    const stated = new Set(piecesOf(format, isShown));
    return [...stated].flatMap((code): Difference[] => {
      const counterpart = shown.has(code) ? undefined : byWords.get(wordsOf(code));
      if (counterpart === undefined || stated.has(counterpart) || (!block && labels.includes(lettersOf(code))))
        return [];
      return [
        {
          aspect: 'code',
          message: `${block ? 'a code block' : 'inline code'} differs`,
          ...contrast(counterpart, code),
        },
      ];
    });
  });
}

/** Finds paired words that are struck out, or a heading, on one side only. */
function compareMarks({ page, format, pairs, derived }: Pairing): Difference[] {
  const marks: [Aspect, string, RegExp, boolean][] = [
    ['text', 'struck-out text', /^(del|s|strike)$/, true],
    ['heading', 'a heading', /^h\d$/, derived],
  ];
  return marks.flatMap(([aspect, noun, tags, isCompared]) => {
    const around = (side: WordIndex, word: Word): Element | undefined =>
      side.closest(word.element, ({ tagName }) => tags.test(tagName));
    const differing = new Map<Element, boolean>();
    for (const [word, [counterpart]] of isCompared ? pairs : []) {
      const [there, here] = [around(page, counterpart!), around(format, word)];
      const isInCell = aspect === 'heading' && format.closest(word.element, named('table'));
      if (there && !here && !isInCell) differing.set(there, true);
      // A heading may be one by its role, and the title may be any text.
      if (here && !there && aspect === 'text') differing.set(here, false);
    }
    return [...differing].map(([element, isLost]) => {
      const text = squeeze(textOf(element));
      return isLost
        ? difference(aspect, `${noun} is missing`, text, undefined)
        : difference(aspect, `${noun} is not in the HTML`, undefined, text);
    });
  });
}

export function compareMarkup(pairing: Pairing): Difference[] {
  return [compareLinks, compareImages, compareCode, compareMarks].flatMap((compare) => compare(pairing));
}
