import { answerOfIcon, wordsOfIcon } from '../../document/icons.js';
import { isBlank, text, type Node } from '../../document/nodes.js';
import type { Labels } from '../../document/types.js';
import { supplied } from './use.js';

function meaningOf({ name, props = {} }: Node, labels: Labels, isAlone: boolean): string | undefined {
  const strings = (...keys: string[]): string[] =>
    keys.map((key) => props[key]).filter((each) => typeof each === 'string');
  const isIcon = /Icon/.test(name!);
  const iconName = (isIcon && strings('name', 'icon', 'type')[0]) || name!;
  const [label] = strings('aria-label', 'label', 'title', 'alt');
  const answer = answerOfIcon(iconName);
  if (answer) return label ?? labels[answer];
  return isIcon && isAlone ? (label ?? wordsOfIcon(iconName)) : undefined;
}

/** In a table an icon is the answer, where elsewhere it is decoration. `expand` marks the words as expanded. */
export function withIconWords(cell: Node[], labels: Labels, expand: (nodes: Node[]) => Node[]): Node[] {
  const isAlone = cell.filter((node) => !isBlank(node)).length === 1;
  return cell.map((node, index) => {
    if (node.children?.length && (node.type === 'tag' || node.type === 'paragraph'))
      return { ...node, children: withIconWords(node.children, labels, expand) };
    // A rule in the config has the last word.
    const isOpen = node.type === 'component' && node.children!.length === 0 && !node.ruled;
    const words = isOpen && meaningOf(node, labels, isAlone);
    if (!words) return node;
    const touches = /^[\p{L}\p{N}]/u.test(cell[index + 1]?.value ?? '');
    return { ...node, meaning: expand([supplied(words), ...(touches ? [text(' ')] : [])]) };
  });
}
