import { titlesIn } from '../../formats/text.js';
import type { Difference } from '../compare/difference.js';
import { compareLists, compareMarkup, headingEntries } from '../compare/markup.js';
import { comparePlain } from '../compare/plain.js';
import { HIDDEN } from '../compare/text.js';
import { readTree } from '../read/html.js';
import { isRecord, listOf, type Fields } from '../read/json.js';
import { parseMarkdown } from '../read/markdown.js';
import { parseFragment } from '../read/page.js';
import type { Reading } from '../read/reading.js';
import { asDrift, error, type Finding } from './finding.js';
import type { Subject } from './subject.js';

function fixFor({ message }: Difference): string {
  if (message === HIDDEN) {
    return 'Show it or remove it. If a click opens it, give it role="tabpanel" or name its id in an aria-controls.';
  }
  if (message.endsWith('is missing')) {
    return 'If it is interface, mark its element data-markdown-ignore. If a component writes it, give that a rule.';
  }
  return "Render the page's body with <Content>, or make the component and its rule say the same.";
}

function asFindings(format: string, differences: Difference[]): Finding[] {
  return differences.map((difference) => asDrift(format, difference, fixFor(difference)));
}

/** The JSON's fragment is sanitised, which takes out URLs such as `data:` and `vscode:`. */
function asSanitised(html: Reading): Reading {
  const allow = <T extends { url: string }>(target: T): T =>
    /^(?!https?:|mailto:)[a-z][a-z\d+.-]*:/i.test(target.url) ? { ...target, optional: true } : target;
  return { ...html, links: html.links.map(allow), images: html.images.map(allow) };
}

/** Compares the HTML's content with each other format's. */
export class DriftCheck {
  /** The JSON holds the markdown again, and parsing it is the slowest step. */
  private readonly known = new Map<string, Difference[]>();

  constructor(
    private readonly subject: Subject,
    private readonly html: Reading,
  ) {}

  markdown(format: string, body: string): Finding[] {
    const { labels, urlKey } = this.subject;
    const source = body.replace(/^\n+/, '');
    const differences =
      this.known.get(source) ??
      compareMarkup(this.html, readTree(parseMarkdown(source, { maths: true, labels }), { asSource: true }), urlKey);
    this.known.set(source, differences);
    return asFindings(format, differences);
  }

  textAndJson(): Finding[] {
    const { served, json } = this.subject;
    return [...(served.text ? this.text(served.text.text) : []), ...(json ? this.json(json) : [])];
  }

  private text(body: string): Finding[] {
    // Brackets are no words, so this leaves of a struck passage only its text.
    let text = body.replaceAll(`[${this.subject.labels.struck}: `, '[');
    // The markdown has a file's name in its fence, where a page may show it or not.
    for (const title of titlesIn(this.subject.markdown?.body.match(/```.+/g)?.join('\n') ?? ''))
      text = text.replace(`${title}:\n`, '\n');
    return asFindings('text', comparePlain(this.html, text, this.subject.urlKey));
  }

  private json({ markdown, html, headings }: Fields): Finding[] {
    const fragment = readTree(parseFragment(String(html ?? '')), { asSource: true });
    return [
      ...this.markdown('json.markdown', String(markdown ?? '')),
      ...asFindings('json.html', compareMarkup(asSanitised(this.html), fragment, this.subject.urlKey)),
      ...this.outline(listOf(headings).filter(isRecord)),
    ];
  }

  private outline(headings: Fields[]): Finding[] {
    const stated = headings.map(({ depth, text }) => ({ depth: Number(depth), text: String(text) }));
    // The outline may start below the title.
    const shown = headingEntries(this.html.headings).map((entry, index) => ({ ...entry, optional: index === 0 }));
    const fix = 'Let your heading components pass their id on to the element.';
    return [
      ...asFindings('json.headings', compareLists('heading', 'a heading', shown, headingEntries(stated))),
      ...headings
        .filter(({ id }) => !this.subject.page.ids.has(String(id)))
        .map(({ id }) => error('broken-link', 'json.headings', `the page has no element with the id "${id}"`, fix)),
    ];
  }
}
