import { fold } from './words.js';

/** What search knows of a language. */
export interface Language {
  /** Folded. */
  stopWords: Set<string>;
  stem(term: string): string;
  /** Whether it writes compounds as one word. */
  joinsWords: boolean;
}

type Modules = [Promise<{ stopwords: string[] }>, Promise<{ stemmer(word: string): string }>?];

/** A bundler needs each name written out. */
const MODULES: Record<string, () => Modules> = {
  ar: () => [import('@orama/stopwords/arabic'), import('@orama/stemmers/arabic')],
  bg: () => [import('@orama/stopwords/bulgarian'), import('@orama/stemmers/bulgarian')],
  da: () => [import('@orama/stopwords/danish'), import('@orama/stemmers/danish')],
  de: () => [import('@orama/stopwords/german'), import('@orama/stemmers/german')],
  el: () => [import('@orama/stopwords/greek'), import('@orama/stemmers/greek')],
  en: () => [import('@orama/stopwords/english'), import('@orama/stemmers/english')],
  es: () => [import('@orama/stopwords/spanish'), import('@orama/stemmers/spanish')],
  fi: () => [import('@orama/stopwords/finnish'), import('@orama/stemmers/finnish')],
  fr: () => [import('@orama/stopwords/french'), import('@orama/stemmers/french')],
  hi: () => [import('@orama/stopwords/indian'), import('@orama/stemmers/indian')],
  hu: () => [import('@orama/stopwords/hungarian'), import('@orama/stemmers/hungarian')],
  it: () => [import('@orama/stopwords/italian'), import('@orama/stemmers/italian')],
  nb: () => [import('@orama/stopwords/norwegian'), import('@orama/stemmers/norwegian')],
  nl: () => [import('@orama/stopwords/dutch'), import('@orama/stemmers/dutch')],
  pt: () => [import('@orama/stopwords/portuguese'), import('@orama/stemmers/portuguese')],
  ro: () => [import('@orama/stopwords/romanian'), import('@orama/stemmers/romanian')],
  ru: () => [import('@orama/stopwords/russian'), import('@orama/stemmers/russian')],
  sv: () => [import('@orama/stopwords/swedish'), import('@orama/stemmers/swedish')],
  tr: () => [import('@orama/stopwords/turkish'), import('@orama/stemmers/turkish')],
  uk: () => [import('@orama/stopwords/ukrainian'), import('@orama/stemmers/ukrainian')],
  ja: () => [import('@orama/stopwords/japanese')],
  zh: () => [import('@orama/stopwords/mandarin')],
};

const JOINS_WORDS = ['da', 'de', 'fi', 'hu', 'nb', 'nl', 'sv'];

/** A language that is not listed has no stop words, and each word is its own stem. */
export async function loadLanguage(tag: string): Promise<Language> {
  const primary = tag.split('-')[0]!.replace(/^n[no]$/, 'nb');
  const [stop, stems] = MODULES[primary]?.() ?? [];
  return {
    // A contraction such as "don't" is read as two words.
    stopWords: new Set((await stop)?.stopwords.flatMap((word) => fold(word).split("'"))),
    stem: (await stems)?.stemmer ?? String,
    joinsWords: JOINS_WORDS.includes(primary),
  };
}
