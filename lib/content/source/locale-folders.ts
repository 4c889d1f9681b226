import { canonicalTag } from '../../document/language-tag.js';

/**
 * Most three-letter codes are also words (`art`, `new`, `doc`), so only these count as languages unless the config
 * lists others.
 */
const THREE_LETTER = ['ast', 'ceb', 'ckb', 'fil', 'gsw', 'haw', 'kab', 'kok', 'yue'];

function isKnown(type: 'language' | 'script' | 'region', code: string | undefined): boolean {
  return !code || new Intl.DisplayNames('en', { type, fallback: 'none' }).of(code) !== undefined;
}

function looksLikeLanguage(tag: string): boolean {
  const [, language, script, region] = /^([a-z]+)(?:-([A-Z][a-z]{3}))?(?:-([A-Z]{2}|\d{3}))?$/.exec(tag) ?? [];
  if (!language || (language.length === 3 && !THREE_LETTER.includes(language))) return false;
  return isKnown('language', language) && isKnown('script', script) && isKnown('region', region);
}

export interface LocaleHints {
  defaultLocale: string;
  /** The config's list, which leaves no doubt. */
  locales?: string[];
  /** Languages that other content folders have. */
  known: string[];
}

export interface LocaleFolders {
  /** Folder name -> language tag. */
  languages: Map<string, string>;
  /** Folders that are named like a language but are treated as sections. */
  ambiguous: string[];
}

/** A translation repeats the paths of the pages it translates; a section has its own. */
function mirrorsOthers(folder: string, pages: string[][], candidates: Map<string, string>): boolean {
  const pathOf = (page: string[]): string => page.slice(page.length > 1 && candidates.has(page[0]!) ? 1 : 0).join('/');
  const isInside = (page: string[]): boolean => page.length > 1 && page[0] === folder;
  const others = new Set(pages.filter((page) => !isInside(page)).map(pathOf));
  const own = pages.filter(isInside).map(pathOf);
  // Any section may have an index page, so that one is no evidence.
  const evidence = own.filter((page) => page !== 'index');
  return evidence.length > 0 && evidence.filter((page) => others.has(page)).length * 2 >= evidence.length;
}

/** Which top folders of one content folder are languages. `pages` are its files' segments, with no extension. */
export function findLocaleFolders(pages: string[][], hints: LocaleHints): LocaleFolders {
  const { defaultLocale, locales, known } = hints;
  const candidates = new Map<string, string>();
  for (const folder of new Set(pages.filter((page) => page.length > 1).map((page) => page[0]!))) {
    const tag = canonicalTag(folder);
    if (tag && (tag === defaultLocale || (locales?.includes(tag) ?? looksLikeLanguage(tag))))
      candidates.set(folder, tag);
  }
  const isCertain =
    locales !== undefined ||
    [...candidates.values()].includes(defaultLocale) ||
    pages.every((page) => (page.length > 1 ? candidates.has(page[0]!) : /^(index|readme)$/i.test(page[0]!)));
  const languages = new Map(
    [...candidates].filter(
      ([folder, tag]) => isCertain || known.includes(tag) || mirrorsOthers(folder, pages, candidates),
    ),
  );
  return { languages, ambiguous: [...candidates.keys()].filter((folder) => !languages.has(folder)) };
}
