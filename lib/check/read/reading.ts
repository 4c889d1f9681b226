import type { Prose } from './words.js';

export interface Link {
  /** As written: it may be relative. */
  url: string;
  text: string;
  /** A link with no words of its own, such as a bare URL or an icon, which one format has and another need not. */
  optional: boolean;
}

export interface Code {
  value: string;
  block: boolean;
  /** A diff without its signs, which a page may draw as colour. */
  unsigned?: string;
  /** A key or sample output, which markdown may set as code or as text. */
  optional?: boolean;
  /** Where inline code ends in the prose. */
  end?: number;
}

/** What one format of a page says. */
export interface Reading {
  prose: Prose;
  headings: { depth: number; text: string }[];
  links: Link[];
  images: { url: string; alt: string; optional?: boolean }[];
  code: Code[];
  /** TeX. */
  maths: string[];
  /** Struck-out passages, which say the opposite of their words. */
  struck: string[];
  /** Text that is marked as interface, and so left out of all the above. */
  excused: string[];
  /** Text that is in the markup but that no reader can see. Left out too. */
  hidden: string[];
}

/** The URLs of the links and images. */
export function targetsOf({ links, images }: Reading): string[] {
  return [...new Set([...links, ...images].map(({ url }) => url))];
}
