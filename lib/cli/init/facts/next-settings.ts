import type { Node } from '@babel/types';
import { stringOf, valuesOf } from '../../../input/syntax.js';
import type { Script } from '../script.js';
import { literalValue, possibleValues } from './values.js';

/** What next.config says, as far as that can be read without running it. */
export class NextSettings {
  constructor(
    private readonly root: string,
    readonly script: Script | undefined,
  ) {}

  private nodeOf(key: string): Node | undefined {
    // `false` counts as unset, since a rewrite rule may have its own `basePath: false`.
    return valuesOf(this.script?.nodes ?? [], key).find((node) => node.type !== 'BooleanLiteral' || node.value);
  }

  text(key: string): string | undefined {
    const node = this.nodeOf(key);
    return node && literalValue(this.root, this.script!, node);
  }

  /** Whether the environment or a condition may choose `value`. */
  mayBe(key: string, value: string): boolean {
    const node = this.nodeOf(key);
    return node !== undefined && possibleValues(this.root, this.script!, node).includes(value);
  }

  list(key: string): string[] | undefined {
    const node = this.nodeOf(key);
    const names = node?.type === 'ArrayExpression' ? node.elements.map(stringOf) : [undefined];
    return names.every((name) => name !== undefined) ? names : undefined;
  }
}
