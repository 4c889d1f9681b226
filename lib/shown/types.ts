/**
 * One thing that a source's stored formats say. A string is a block's text, which a page shows as one run and in the
 * source's order.
 */
export type Passage =
  | string
  /** Text that an app puts where it likes: a component's title, a footnote. */
  | [kind: 'aside', text: string]
  /** The library's own words. A page may show them. */
  | [kind: 'supplied', text: string]
  /** The start or the end of a component that has no rule. */
  | [kind: 'unruled', text: '']
  | [kind: 'link', url: string, title?: string]
  | [kind: 'image', url: string, alt: string, title?: string]
  | [kind: 'embed', url: string]
  | Panel;

/** A tab or an accordion, which may be missing from the HTML until it is opened. */
export type Panel = [kind: 'panel', label: string, content: Passage[]];

/** Plain JSON. */
export type Passages = Passage[];

/** In a passage's text, TeX stands between these. */
export const TEX_START = '\uE010';
export const TEX_END = '\uE011';

/**
 * Put at either end of a passage's text where a component splits its block, so the text on the page may go on there.
 */
export const CUT = '\u2060';

export interface Span {
  from: number;
  to: number;
}

export interface Verdict {
  whole: boolean;
  /** The first passage that the page does not show, in a few words. */
  missing?: string;
  /** The page's prose among or after the source's text that the source lacks. Empty unless `whole`. */
  added: string;
  /** A component that has no rule draws words that the source lacks, so the source's formats would mislead. */
  saysMore?: boolean;
}
