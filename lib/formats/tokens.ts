// A linear estimate, from how many characters, runs of characters and long words of each kind a text has. The weights
// are a least-squares fit to o200k_base counts of markdown and of program messages in thirty languages.

/** The first code point of each kind beyond ASCII. */
// prettier-ignore
const RANGES = [
  0x80, 0xc0, 0x100, 0x370, 0x400, 0x530, 0x590, 0x600, 0x900, 0xe00, 0xe80, 0x1e00, 0x2000, 0x3000, 0x3040, 0x30a0, 0x3100,
  0xac00, 0xd800,
];
const [UPPER, DIGIT, SPACE, NEWLINE, SIGN, BEYOND] = [26, 27, 28, 29, 30, 31];
/** After the kinds of character come the starts of runs, and then the letters that are deep in a word. */
const [WORD, NUMBER, SIGNS, INDENT, CAMEL, GLUED, DEEP, DEEPER] = [50, 51, 52, 53, 54, 55, 56, 57];
/** English has a token for most of its words, however long. So its letters and deep letters have weights of their own. */
const [ENGLISH, ENGLISH_DEEP, ENGLISH_DEEPER] = [58, 59, 60];
const [T, H] = [19, 7];
/** A text with "th" this often among its letters is all English. */
const TH_SHARE = 0.012;

/** In hundredths of a token. */
// prettier-ignore
const WEIGHTS = [
  // a to z
  2, 1, -7, -9, -7, 4, 9, 0, 6, 22, 35, 20, 10, -4, -5, 15, 3, -3, 10, 23, 6, 14, 10, 8, 8, 25,
  // UPPER to SIGN, and each of RANGES
  5, 33, 58, 49, 9, 125, 60, 86, 31, 22, 35, 26, 25, 24, 40, 60, -76, 79, 136, 55, 73, 81, 55, 81,
  // WORD to ENGLISH_DEEPER
  21, 95, 53, -1, 41, 69, 26, 35, 5, -42, 12,
];

function kindOf(code: number): number {
  if (code >= 97 && code <= 122) return code - 97;
  if (code >= 0x80) return BEYOND + RANGES.findLastIndex((start) => code >= start);
  if (code >= 65 && code <= 90) return UPPER;
  if (code >= 48 && code <= 57) return DIGIT;
  return code === 32 ? SPACE : code < 32 ? NEWLINE : SIGN;
}

const ASCII_KINDS = Uint8Array.from({ length: 0x80 }, (_, code) => kindOf(code));

/** How often a text has each thing that `WEIGHTS` prices. */
function countFeatures(text: string): Uint32Array {
  const counts = new Uint32Array(ENGLISH_DEEPER + 1);
  let [last, length, letters, ths] = [NEWLINE, 0, 0, 0];
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    const kind = code < 0x80 ? ASCII_KINDS[code]! : kindOf(code);
    const isLetter = kind <= UPPER || kind === BEYOND + 1 || kind === BEYOND + 2;
    length = isLetter ? length + 1 : 0;
    if (kind === SPACE && last === SPACE) counts[INDENT]!++;
    else counts[kind]!++;
    if (length === 1) counts[last === SPACE ? WORD : GLUED]!++;
    else if (length > 1 && kind === UPPER && last < UPPER) counts[CAMEL]!++;
    else if (length > 5) counts[length > 10 ? DEEPER : DEEP]!++;
    else if (kind !== last && (kind === DIGIT || kind === SIGN)) counts[kind === DIGIT ? NUMBER : SIGNS]!++;
    if (isLetter) letters++;
    if (kind === H && last === T) ths++;
    last = kind;
  }
  const english = Math.min(ths / (letters * TH_SHARE || 1), 1);
  counts[ENGLISH] = letters * english;
  counts[ENGLISH_DEEP] = counts[DEEP]! * english;
  counts[ENGLISH_DEEPER] = counts[DEEPER]! * english;
  return counts;
}

/** About how many o200k_base tokens a text has, with no vocabulary to load. */
export function estimateTokens(text: string): number {
  const hundredths = countFeatures(text).reduce((sum, count, at) => sum + count * WEIGHTS[at]!, 0);
  return Math.max(Math.round(hundredths / 100), Math.sign(text.length));
}
