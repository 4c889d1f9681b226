import { attribute, named } from '../../html/tree.js';
import { isHidden } from '../../html/visibility.js';
import { primarySubtag } from '../../routing/app-page.js';
import { decode, type UrlKey } from '../compare/urls.js';
import { isDate } from '../jsonld/validate.js';
import { stringsIn } from '../read/json.js';
import { shownText, targetsIn, valuesOf, type Page } from '../read/page.js';
import { lettersOf, wordsOf } from '../read/words.js';

/** Whether a page bears out a value that a format states. */
export interface Evidence {
  /** To a visitor: text as words, a URL as a link or an image, a date in `<time datetime>` or written out. */
  onPage(value: string): boolean;
  /** In its title, a `<meta>` or its own JSON-LD. */
  inHead(value: string): boolean;
  /** In `<html lang>`, which may be more exact: `en-GB` is `en`. */
  language(tag: unknown): boolean;
}

function writtenForms(iso: string, language: string | undefined): string[] {
  const day = new Date(iso.slice(0, 10));
  const styles = [undefined, 'long', 'medium', 'short'] as const;
  const write = (locale: string | undefined): string[] =>
    styles.map((dateStyle) => day.toLocaleDateString(locale, { dateStyle, timeZone: 'UTC' }));
  return [iso.slice(0, 10), ...[language, 'en-US', 'en-GB'].flatMap(write)];
}

function hasDate(times: string[], iso: string): boolean {
  return times.some(
    (time) => time.startsWith(iso.slice(0, 10)) || (/^\d{4}-/.test(time) && Date.parse(time) === Date.parse(iso)),
  );
}

export function createEvidence(page: Page, url: string, urlKey: UrlKey): Evidence {
  const { head, elements } = page;
  const visible = elements.filter((element) => !isHidden(element));
  const metas = elements.filter(named('meta'));
  const words = ` ${wordsOf([shownText(page.root), ...valuesOf(visible, 'alt')].join(' ')).join(' ')} `;
  const hasWords = (text: string): boolean => words.includes(` ${wordsOf(text).join(' ')} `) || !/\S/.test(text);
  const images = valuesOf(
    metas.filter((meta) => attribute(meta, 'property') === 'og:image'),
    'content',
  );
  const urls = [url, ...page.linked('canonical'), ...page.linked('author'), ...images, ...targetsIn(page.root)];
  const said = [head.title ?? decode(url), ...valuesOf(metas, 'content'), ...stringsIn(page.jsonLd)];
  return {
    onPage(value) {
      if (isDate(value))
        return hasDate(valuesOf(visible, 'dateTime'), value) || writtenForms(value, head.language).some(hasWords);
      const key = /^(https?:\/)?\//.test(value) && urlKey(value);
      return hasWords(value) || (key !== false && urls.some((each) => urlKey(each) === key));
    },
    inHead: (value) =>
      isDate(value) ? hasDate(said, value) : said.some((each) => lettersOf(each).includes(lettersOf(value))),
    language: (tag) => !head.language || primarySubtag(head.language) === primarySubtag(String(tag)),
  };
}
