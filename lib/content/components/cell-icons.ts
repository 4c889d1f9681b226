import { answerOfIcon, wordsOfIcon } from '../../document/icons.js';
import { isBlank, text, type Node } from '../../document/nodes.js';
import type { Labels } from '../../document/types.js';
import type { FileState } from '../expand/state.js';
import { supplied } from './use.js';

function meaningOfIcon({ name, props = {} }: Node, labels: Labels, isAlone: boolean): string | undefined {
  const strings = (...keys: string[]): string[] =>
    keys.map((key) => props[key]).filter((each) => typeof each === 'string');
  const isIcon = /Icon/.test(name!);
  const iconName = (isIcon && strings('name', 'icon', 'type')[0]) || name!;
  const [label] = strings('aria-label', 'label', 'title', 'alt');
  const answer = answerOfIcon(iconName);
  if (answer) return label ?? labels[answer];
  return isIcon && isAlone ? (label ?? wordsOfIcon(iconName)) : undefined;
}

/** In a table an icon is the answer, where elsewhere it is decoration. */
export function withIconWords(cell: Node[], file: FileState): Node[] {
  const isAlone = cell.filter((node) => !isBlank(node)).length === 1;
  return cell.map((node, index) => {
    if (node.children?.length && (node.type === 'tag' || node.type === 'paragraph'))
      return { ...node, children: withIconWords(node.children, file) };
    // A rule in the config has the last word.
    const isOpen = node.type === 'component' && node.children!.length === 0 && !node.ruled;
    const words = isOpen && meaningOfIcon(node, file.page.labels, isAlone);
    if (!words) return node;
    const touches = /^[\p{L}\p{N}]/u.test(cell[index + 1]?.value ?? '');
    return { ...node, meaning: file.expand([supplied(words), ...(touches ? [text(' ')] : [])]) };
  });
}
