import { remembered } from '../../derive/remember.js';
import type { HeaderMap } from '../../http/headers.js';
import { encodePath } from '../../http/urls.js';
import { Unexportable, type Answer, type Route } from '../types.js';
import { escaped, mapBlock, quoted } from './syntax.js';

/** The headers that differ from page to page in more than its path, with the variables that hold them. */
const OWN_HEADERS = { etag: '$nn_sent_etag', 'last-modified': '$nn_modified', 'x-markdown-tokens': '$nn_tokens' };

/** nginx reads no word longer than 4,096 bytes from its config. */
const MAX_WORD = 4000;
const MAX_HREF = 900;
const PAGE = '${nn_page}';

/** Stands for the format and language of an index or asset. */
const NONE = '-';

/** Throws if nginx's config could not hold the route, byte for byte. */
export function checkFit({ href, variants }: Route<Answer>): void {
  if (href.length > MAX_HREF) throw new Unexportable('its URL is too long for nginx');
  for (const [name, value] of variants.flatMap(({ headers }) => Object.entries(headers))) {
    const fits = escaped(value).length < MAX_WORD && /^[\t -~]*$/.test(value);
    if (!fits || (name in OWN_HEADERS && value.includes('|')))
      throw new Unexportable(`${href} has a ${name} header that nginx's config cannot hold`);
  }
}

/** `Link` and `Content-Location` with a variable for the page's path, so that all pages share a few such sets. */
function sharedHeaders(headers: HeaderMap, page: string): HeaderMap {
  const shared = Object.entries(headers).filter(([name]) => !(name in OWN_HEADERS));
  const template = (value: string): string =>
    (page.length > PAGE.length ? value.split(page) : [value]).map(escaped).join(PAGE);
  return Object.fromEntries(shared.map(([name, value]) => [name, `"${template(value)}"`]));
}

/**
 * The site as nginx hash tables, so that a request costs the same however many pages there are:
 * URL -> its choices; URL, language and format -> a set of headers and a variant; variant -> validators and file.
 */
export class Tables {
  readonly urls: [string, string][] = [];
  readonly responses: [string, string][] = [];
  private readonly headerSets = new Map<string, number>();
  private readonly variants = new Map<string, number>();

  add(path: string, routes: Route<Answer>[]): void {
    const page = encodePath(path);
    for (const { href, readsQuery, variants } of routes) {
      const url = this.urls.length;
      const [only, another] = new Set(variants.map(({ format = NONE }) => format));
      const languages = new Set(variants.map(({ language = NONE }) => language));
      const entry = [href, url, readsQuery ? 'own' : 'open', another ? 'any' : only, ...languages];
      this.urls.push([href, quoted(entry.join(' '))]);
      for (const { file, format = NONE, language = NONE, headers, shared } of variants) {
        const facts = [...Object.keys(OWN_HEADERS).map((name) => headers[name] ?? ''), page, file];
        const sent = JSON.stringify(sharedHeaders(headers, page));
        const set = remembered(this.headerSets, sent, () => this.headerSets.size);
        const variant = remembered(this.variants, facts.join('|'), () => this.variants.size);
        this.responses.push([`${url} ${language} ${shared ?? format}`, `"${set} ${variant}"`]);
      }
    }
  }

  /** The `map` blocks, and each header's name with the word that gives its value. */
  render(): { maps: string; headers: [string, string][] } {
    const sets = Array.from(this.headerSets.keys(), (text) => JSON.parse(text) as HeaderMap);
    const variants = Array.from(this.variants, ([facts, id]): [string, string] => [String(id), quoted(facts)]);
    const maps = [
      mapBlock('$nn_path', '$nn_entry', this.urls),
      mapBlock('"$nn_url $nn_language $nn_format"', '$nn_recorded', this.responses),
      mapBlock('$nn_variant', '$nn_facts', variants),
    ];
    const headers = [...new Set(sets.flatMap(Object.keys))].map((name, at): [string, string] => {
      if (sets.every((set) => set[name] === sets[0]![name])) return [name, sets[0]![name]!];
      const rows = sets.flatMap((set, id): [string, string][] => (set[name] ? [[String(id), set[name]]] : []));
      maps.push(`# ${name}\n${mapBlock('$nn_headers', `$nn_header${at}`, rows)}`);
      return [name, `$nn_header${at}`];
    });
    return { maps: maps.join('\n'), headers: [...headers, ...Object.entries(OWN_HEADERS)] };
  }
}
