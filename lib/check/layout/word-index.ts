import type { Element, Parents } from 'hast';
import { firstIndex } from '../../shown/sorted.js';
import { readTree } from '../read/html.js';
import type { Reading } from '../read/reading.js';
import { splitAtElementEdges, type Token } from '../read/words.js';

/** A word, or the part of one that lies in one element. */
export interface Word extends Token {
  /** The innermost element around it. */
  element?: Element;
}

/** The words of a page or a format, with the elements that each is in. */
export class WordIndex {
  readonly reading: Reading;
  readonly words: Word[];
  /** The elements that were read, each after those inside it. */
  readonly elements: Element[];
  private readonly offsets = new Map<Element, [number, number]>();
  private readonly parents = new Map<Element, Element>();

  /**
   * A `page` is read without its hidden text. A `format` is read with it, since `hidden` hides nothing from an agent.
   */
  constructor(root: Parents, kind: 'page' | 'format') {
    this.reading = readTree(root, { asSource: kind === 'format', offsets: this.offsets });
    this.words = splitAtElementEdges(
      kind === 'page' ? this.reading.prose : { ...this.reading.prose, elementEdges: new Set() },
    );
    this.elements = [...this.offsets.keys()];
    for (const element of this.elements) for (const word of this.wordsIn(element)) word.element ??= element;
    this.adopt(root);
  }

  wordsIn(element: Element): Word[] {
    return this.words.slice(...this.rangeOf(element));
  }

  /** The indexes in `words` of an element's first word, and of the word after its last. */
  rangeOf(element: Element): [from: number, to: number] {
    const [start, end] = this.offsets.get(element) ?? [0, 0];
    return [firstIndex(this.words, (word) => word.start >= start), firstIndex(this.words, (word) => word.start >= end)];
  }

  parentOf(element: Element): Element | undefined {
    return this.parents.get(element);
  }

  closest(element: Element | undefined, test: (element: Element) => boolean): Element | undefined {
    while (element && !test(element)) element = this.parents.get(element);
    return element;
  }

  private adopt(parent: Parents): void {
    for (const child of parent.children) {
      if (child.type !== 'element') continue;
      if (parent.type === 'element') this.parents.set(child, parent);
      this.adopt(child);
    }
  }
}
