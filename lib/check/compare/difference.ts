export type Aspect = 'text' | 'heading' | 'link' | 'image' | 'code' | 'maths' | 'metadata';

/** What `check` and `audit` say of a fault. In the passages that differ, `⟦` and `⟧` enclose the part that does. */
export interface Statement {
  message: string;
  html?: string;
  other?: string;
}

/** One place where a format departs from the HTML. */
export type Difference = Required<Statement> & { aspect: Aspect };

const CONTEXT = 40;
const LONGEST = 240;

export function shorten(text: string): string {
  return text.length > LONGEST ? `${text.slice(0, LONGEST / 2)} … ${text.slice(-LONGEST / 2)}` : text;
}

/** `text` from `start` to `end` in brackets, with a little of what is around it. */
export function passage(text: string, start: number, end: number): string {
  const before = (start > CONTEXT ? '…' : '') + text.slice(Math.max(0, start - CONTEXT), start);
  const after = text.slice(end, end + CONTEXT) + (end + CONTEXT < text.length ? '…' : '');
  return `${before}⟦${shorten(text.slice(start, end))}⟧${after}`;
}

/** A passage of running text, on one line. */
export function quote({ text }: { text: string }, start: number, end: number): string {
  return passage(text, start, end).replace(/\s+/g, ' ').trim();
}

/** Two strings, each with the part marked that the other lacks, and with line ends and tabs made visible. */
export function contrast(html: string, other: string): Pick<Difference, 'html' | 'other'> {
  const shortest = Math.min(html.length, other.length);
  let [head, tail] = [0, 0];
  while (head < shortest && html[head] === other[head]) head++;
  while (head + tail < shortest && html.at(-1 - tail) === other.at(-1 - tail)) tail++;
  const show = (text: string): string =>
    passage(text, head, text.length - tail)
      .replaceAll('\n', '↵')
      .replaceAll('\t', '⇥');
  return { html: show(html), other: show(other) };
}
