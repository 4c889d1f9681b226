import { CSS_WIDE, type Block } from './declarations.js';
import type { Sheet } from './sheet.js';

const VARIABLE = /var\(\s*(--[^\s,()]+)\s*(?:,((?:[^()]|\((?:[^()]|\([^()]*\))*\))*))?\)/g;
const INHERITED = new Set(['visibility', 'white-space', 'font-size', 'font-family']);
/** It ends a cycle of custom properties, and one that doubles at each step. */
const MAX_SUBSTITUTIONS = 64;

/** The values of one element's properties. */
export class Computed {
  /** Whether an answer so far has depended on more than the element's own declarations. */
  isContextual = false;
  private substitutions = 0;

  constructor(
    private readonly blocks: Block[],
    readonly parent: Computed | undefined,
    readonly registered: Sheet['registered'],
  ) {}

  /** As it is written. */
  declared(name: string): string | undefined {
    for (const { values } of this.blocks) {
      const value = values.get(name);
      if (value !== undefined) return value;
    }
    return undefined;
  }

  /** With custom properties filled in. It is `initial`, or `undefined` where the browser's own sheet or inheritance decides. */
  get(name: string): string | undefined {
    let value = this.declared(name);
    if (value?.includes('var(')) {
      this.isContextual = true;
      this.substitutions = 0;
      value = this.substitute(value, this)?.trim() || 'unset';
    }
    if (value === undefined || value === 'initial' || !CSS_WIDE.test(value)) return value;
    if (value.startsWith('revert')) return undefined;
    if (INHERITED.has(name)) return 'inherit';
    if (value === 'unset') return 'initial';
    this.isContextual = true;
    return this.parent?.get(name) ?? 'inherit';
  }

  /** `undefined` if a custom property in it has neither a value nor a fallback. */
  private substitute(value: string, asker: Computed): string | undefined {
    let isValid = true;
    const filled = value.replace(VARIABLE, (_all, name: string, fallback?: string) => {
      const isSpent = ++asker.substitutions > MAX_SUBSTITUTIONS;
      const found = isSpent
        ? undefined
        : (this.variable(name, asker) ?? (fallback && this.substitute(fallback, asker)));
      isValid &&= found !== undefined;
      return found ?? '';
    });
    return isValid ? filled : undefined;
  }

  private variable(name: string, asker: Computed): string | undefined {
    const value = this.declared(name);
    if (value !== undefined && !CSS_WIDE.test(value)) return this.substitute(value, asker);
    const { inherits, 'initial-value': initial } = this.registered.get(name) ?? {};
    const isInherited = value === 'inherit' || (inherits !== 'false' && value !== 'initial');
    return isInherited && this.parent ? this.parent.variable(name, asker) : initial;
  }
}
