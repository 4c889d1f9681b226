import { CODINGS, scoreCodings, type Coding } from './encoding.js';
import { FORMATS } from './formats.js';
import { scoreLanguages } from './language.js';
import { mediaScorer, parseOffer } from './media.js';
import { readPreferences, type RequestHeaders } from './request.js';

/** What a route can send. */
export interface Offers {
  /** Media types, in the order that settles a tie. Default: the five formats. */
  types?: readonly string[];
  /** The type for wildcards, and for lenient mode. Default: `text/html` if it is offered, else the first. */
  defaultType?: string;
  /** Language tags, the default first. */
  languages?: readonly string[];
  /** Default: `identity` alone, since Next removes `Content-Encoding` from a route handler's response. */
  encodings?: readonly Coding[];
  /** Report `acceptable: false`, and not the default type, when no type is acceptable. */
  strict?: boolean;
}

export interface Candidate {
  value: string;
  /** 0 if it is refused or not asked for. */
  q: number;
  /** The range in the header that gave the weight. */
  range?: string;
}

export interface Negotiation {
  /** False if the answer should be 406. */
  acceptable: boolean;
  type: string;
  /** `undefined` if no language was offered. */
  language: string | undefined;
  encoding: Coding;
  /** The value for the response's `Vary`: the headers that could have changed the choice. */
  vary: string;
  /** Every offer, best first. */
  ranking: { types: Candidate[]; languages: Candidate[]; encodings: Candidate[] };
}

function checkOffers(types: readonly string[], usual: string, encodings: readonly Coding[]): void {
  if (types.length === 0) throw new TypeError('negotiate(): `types` is empty. Offer one at least, or leave it out.');
  if (!types.includes(usual)) throw new TypeError(`negotiate(): add the defaultType "${usual}" to \`types\`.`);
  if (encodings.length === 0 || !encodings.every((coding) => CODINGS.includes(coding))) {
    throw new TypeError(`negotiate(): \`encodings\` must hold one or more of ${CODINGS.join(', ')}.`);
  }
}

/** Chooses a media type, language and encoding for a request, by the rules that pages follow. */
export function negotiate(headers: RequestHeaders, offers: Offers = {}): Negotiation {
  const types = offers.types ?? FORMATS.map((format) => format.mediaType);
  const usual = offers.defaultType ?? types.find((type) => /^text\/html\b/i.test(type)) ?? types[0]!;
  const codings = offers.encodings ?? ['identity'];
  checkOffers(types, usual, codings);

  const preferences = readPreferences(headers);
  const media = mediaScorer(types, usual, types.map(parseOffer))(preferences.accept);
  const languages = scoreLanguages(preferences.acceptLanguage, offers.languages ?? []);
  const encodings = scoreCodings(preferences.acceptEncoding, codings);
  const typeFound = media[0]!.q > 0;
  // With no encodings on offer the platform compresses, so that header is not this route's to refuse.
  const encodingFound = !offers.encodings || encodings[0]!.q > 0;
  const vary = [
    types.length > 1 || offers.strict ? 'Accept' : '',
    languages.length > 1 ? 'Accept-Language' : '',
    offers.encodings ? 'Accept-Encoding' : '',
  ];
  return {
    acceptable: (typeFound || !offers.strict) && encodingFound,
    type: typeFound ? media[0]!.type : usual,
    language: languages[0]?.tag,
    encoding: encodings[0]!.coding,
    vary: vary.filter((name) => name !== '').join(', '),
    ranking: {
      types: media.map((score) => ({ value: score.type, q: score.q, range: score.range })),
      languages: languages.map((score) => ({ value: score.tag, q: score.q, range: score.range })),
      encodings: encodings.map((score) => ({ value: score.coding, q: Math.round(score.q * 1000) / 1000 })),
    },
  };
}
