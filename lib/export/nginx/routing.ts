// The `map` blocks that take a request to a file. nginx works a variable out when it is first read, and only then.
import { DICTIONARY_CODINGS } from '../../http/dictionary.js';
import { CODINGS } from '../../http/encoding.js';
import { SECTION_PARAMETER } from '../../formats/section.js';
import { COMPRESSIONS } from '../../system/compress.js';
import script from '../njs/negotiate.js';
import { CODING_SUFFIXES } from '../suffixes.js';
import type { Dictionary } from '../types.js';
import { ACCEPT_ENCODINGS, acceptLanguages, ACCEPTS } from './spellings.js';
import { mapBlock, quoted } from './syntax.js';

/**
 * A request with one of these goes to Next: those of Next's router, draft mode, ranges, and preconditions that nginx
 * would test against the file's own time.
 */
const FOR_NEXT =
  '$http_rsc$http_x_nextjs_data$cookie___prerender_bypass$http_if_match$http_if_unmodified_since$http_range';

const LOOKUP = String.raw`map $request_uri $nn_path { "~^([^?]*)" $1; }

# The table ignores letter case, so its entry repeats the path to compare with.
map "$request_method $nn_path $nn_entry" $nn_kind {
  "~^(?:GET|HEAD) (\S+) \1 (?<nn_url>\d+) (\w+) (?<nn_pinned>\S+)(?<nn_translations>.*)" $3;
}

# Anything but an empty string sends the request to Next. The headers of the app's own pages repeat the query.
map $nn_kind $nn_for_next {
  default unknown;
  open "${FOR_NEXT}$nn_section";
  own "${FOR_NEXT}$args";
}
map $args $nn_section { "~(^|&)${SECTION_PARAMETER}=" 1; }

map $nn_pinned $nn_chosen { any $nn_wanted_format; markdown $nn_markdown; default $nn_pinned; }
map $nn_chosen $nn_format { html $nn_html; default $nn_chosen; }
map $nn_translations $nn_language { "~^ (\S+)$" $1; default $nn_wanted_language; }

# The first language of the request's order that the page has.
map "$nn_language_order |$nn_translations " $nn_wanted_language { "~^(?:\S+ )*?(\S+) [^|]*\|.* \1 " $1; }

map $nn_for_next $nn_response { "" $nn_recorded; }
map $nn_response $nn_variant { "~^(?<nn_headers>\d+) (\d+)" $2; }
map $nn_facts $nn_file {
  "~^(?<nn_etag>[^|]*)\|(?<nn_modified>[^|]*)\|(?<nn_tokens>[^|]*)\|(?<nn_page>[^|]*)\|(.*)" $5;
}

# The location in server.conf that answers. Empty for Next.
map $nn_file $nn_way { "" ""; default $nn_delivery; }
map "$http_if_none_match$http_if_modified_since" $nn_unchanged { "" ""; default $nn_js_unchanged; }
map "$nn_unchanged$nn_codings" $nn_delivery { "~^,\.br" brotli; "~^," file; "~^1," unchanged; }

# A strong tag is for the unencoded bytes alone.
map $nn_etag $nn_weak_etag { "~^W/" $nn_etag; default "W/$nn_etag"; }
map $nn_content_encoding $nn_sent_etag { "" $nn_etag; default $nn_weak_etag; }
`;

/** The variables that hold the endings of the acceptable files, best first. */
export const ENDINGS = CODINGS.map((_coding, place) => `$nn_ending${place}`);

function codingMaps(): string {
  const endings = ENDINGS.map(
    (variable, place) => `map $nn_codings ${variable} { "~^(?:,[^,]*){${place}},([^,]*)" $1; default /refused; }\n`,
  );
  const labels = [
    '/.negotiate/brotli br;',
    ...COMPRESSIONS.map((coding) => `"~\\${CODING_SUFFIXES[coding]}$" ${coding};`),
    ...DICTIONARY_CODINGS.map((coding) => `"~\\.${coding}$" ${coding};`),
  ];
  return `${endings.join('')}map $uri $nn_content_encoding { ${labels.join(' ')} }\n`;
}

/**
 * Which row answers for HTML. A browser that navigates with the dictionary names its codings with no weights. Any
 * other request that names one finds no row, and goes to Next.
 */
function dictionaryMap(dictionary: Dictionary | undefined): string {
  if (!dictionary) return 'map "" $nn_html { default html; }\n';
  const id = dictionary.id.replaceAll('+', '[+]');
  const rows = dictionary.codings.map(
    (coding) => `  "~^([a-z]+, ?)*${coding}(, ?[a-z]+)* [|] ${id} [|] (navigate)?$" ${coding};\n`,
  );
  const source = '"$http_accept_encoding | $http_available_dictionary | $http_sec_fetch_mode"';
  return `map ${source} $nn_html {\n  default html;\n${rows.join('')}  "~*dc[bz].* [|] .* [|] " none;\n}\n`;
}

type Choice = Exclude<keyof typeof script, 'notModified'>;

/** `locales` are in the order of fallback. */
export function routingMaps(locales: string[], dictionary: Dictionary | undefined): string {
  /** A table of the script's answers for the common values of a header. For any other, nginx runs the script. */
  function memo(header: string, variable: string, name: Choice, values: string[]): string {
    const answer = (key: string): string =>
      script[name]({ variables: { [header]: key, nn_locales: locales.join(' ') } });
    const keys = new Set(values.map((value) => value.toLowerCase()));
    const rows = Array.from(keys, (key): [string, string] => [key, quoted(answer(key))]);
    return `js_set $nn_js_${name} nn.${name};\n${mapBlock(`$${header}`, variable, rows, `$nn_js_${name}`)}`;
  }
  return [
    'geo $nn_dollar { default "$"; }',
    `map "" $nn_locales { default ${quoted(locales.join(' '))}; }`,
    'js_set $nn_js_unchanged nn.unchanged;\n',
    LOOKUP,
    codingMaps(),
    dictionaryMap(dictionary),
    memo('http_accept', '$nn_wanted_format', 'format', ACCEPTS),
    memo('http_accept', '$nn_markdown', 'markdown', ACCEPTS),
    memo('http_accept_encoding', '$nn_codings', 'codings', ACCEPT_ENCODINGS),
    memo('http_accept_language', '$nn_language_order', 'languages', acceptLanguages(locales)),
  ].join('\n');
}
