import type * as ES from 'estree-jsx';
import type { Node, Place, Props } from '../../document/nodes.js';
import { toNodes, type Markup, type Unknown } from '../code/values.js';
import type { FileState } from './state.js';

export type Attribute = ES.Property | ES.SpreadElement;

/** One JSX element, in the text or in code. */
export interface ElementUse {
  /** Empty for a fragment. */
  name: string;
  /** Those whose values are known. */
  props: Props;
  children?: Markup;
  flow?: boolean;
  place: Place;
  /**
   * For an element written in the MDX text: each attribute with its evaluated entries, or with the reason why they are
   * unknown.
   */
  attributes?: Map<Attribute, [string, unknown][] | Unknown>;
}

export function childrenOf({ children, props }: ElementUse, file: FileState): Node[] {
  const value = children ?? props.children;
  return typeof value === 'function' ? [] : file.expand(toNodes(value, file.scope));
}
