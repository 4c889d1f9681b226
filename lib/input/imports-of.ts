import { readScript } from './script.js';
import { requiredBy } from './syntax.js';

export const SCRIPT_FILE = /\.[cm]?[jt]sx?$/;

/** The specifiers that a script imports at run time. None if it does not parse, which whatever runs it will report. */
export function importsOf(file: string): string[] {
  const { nodes = [] } = (SCRIPT_FILE.test(file) && readScript('.', file)) || {};
  const isType = (node: object): boolean =>
    ['importKind', 'exportKind'].some((key) => Reflect.get(node, key) === 'type');
  return nodes.flatMap((node) => (isType(node) ? [] : (requiredBy(node) ?? [])));
}
