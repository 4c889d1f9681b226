/** A search term, and where it stands in the text. */
export interface Word {
  /** In lower case, and with its accents, which a stemmer needs. */
  term: string;
  start: number;
  end: number;
  /** For an identifier: how many of the words after it are its parts. */
  parts?: number;
}

/**
 * The scripts that are written without spaces, and Korean, which joins compounds and particles. U+30FC is the long vowel
 * of kana, which belongs to no one script.
 */
const UNSPACED = String.raw`\p{sc=Han}\p{sc=Hira}\p{sc=Kana}\p{sc=Hang}\p{sc=Thai}\p{sc=Laoo}\p{sc=Khmr}\p{sc=Mymr}\u30fc\uff70`;
const LETTERS = String.raw`(?:[a-zA-Z\d\u00ad]|(?![${UNSPACED}])[\p{L}\p{N}\p{M}])+`;
const RUN = new RegExp(
  String.raw`([${UNSPACED}][${UNSPACED}\p{M}\uff9e\uff9f]*)|${LETTERS}(?:(?:[-_.:]|::)${LETTERS})*(?:(?:\+\+|#)(?![\w+#]))?`,
  'gu',
);
const STARTS_UNSPACED = new RegExp(`^[${UNSPACED}]`, 'u');
/** The parts of `useTideTable`, `HTMLElement`, `URLs` and `client:load`. */
const PART = /\p{Lu}{2,}(?=\p{Lu}(?!s\b)\p{Ll})|[^-_.:]+?(?:(?<=\p{Ll})(?=\p{Lu})|(?=[-_.:]|$))/gu;

/** Accents, and the vowel signs that Hebrew and Arabic mostly leave out. Other scripts' marks tell words apart. */
const OPTIONAL_MARKS = /[\u0300-\u036f]|[\u0591-\u05c7]|[\u064b-\u065f]|\u0670|\u0640/g;
const ARABIC_ARTICLE = /^(?:[وفبك]?ال|لل)(?=..)/;
const MAX_TERM = 40;

export function isUnspaced(term: string): boolean {
  return STARTS_UNSPACED.test(term);
}

/** A term without the differences that readers do not type. */
export function fold(term: string): string {
  if (/^[ -~]*$/.test(term) || isUnspaced(term)) return term;
  const bare = term.normalize('NFKD').replace(OPTIONAL_MARKS, '').normalize('NFC');
  return bare.replaceAll('ß', 'ss').replaceAll('ς', 'σ').replace(ARABIC_ARTICLE, '');
}

/** Without hyphens and underscores, `pre-render`, `pre_render` and `preRender` are one term. */
function wordAt(start: number, text: string): Word {
  const term = /^[a-z\d]*$/i.test(text) ? text : text.normalize('NFKC').replace(/[-_\u00ad]/g, '');
  return { term: term.toLowerCase().slice(0, MAX_TERM), start, end: start + text.length };
}

/**
 * An identifier gives itself and then its parts. Unspaced text is cut into overlapping pairs of characters, which needs
 * no dictionary and finds any part of a word. A query of one character finds the pairs that begin with it, so a text's
 * last character is a term as well.
 */
export function wordsOf(text: string, kind: 'text' | 'query' = 'text'): Word[] {
  const words: Word[] = [];
  for (const { 0: run, 1: unspaced, index } of text.matchAll(RUN)) {
    if (!unspaced) {
      const parts = /^.[a-z\d]*$/.test(run) ? [] : [...run.matchAll(PART)];
      const whole = wordAt(index, run);
      words.push(parts.length > 1 ? { ...whole, parts: parts.length } : whole);
      if (parts.length > 1) for (const part of parts) words.push(wordAt(index + part.index, part[0]));
      continue;
    }
    const end = index + run.length;
    const characters = [...run.normalize('NFKC')];
    const count = kind === 'query' ? Math.max(1, characters.length - 1) : characters.length;
    for (let at = 0, start = index; at < count; start += characters[at++]!.length) {
      const term = characters[at]! + (characters[at + 1] ?? '');
      words.push({ term, start: Math.min(start, end), end: Math.min(start + term.length, end) });
    }
  }
  return words;
}
