import { compile } from 'css-select';

/** Says what is wrong with a CSS selector, or returns `undefined` if it is valid. */
export function findSelectorError(selector: string): string | undefined {
  if (selector.trim() === '') return 'It is empty';
  if (/^\s*[>+~]|(?<!\\)[>+~]\s*(,|$)/.test(selector.replace(/"[^"]*"|'[^']*'/g, '""')))
    return 'A combinator needs a selector on each side';
  try {
    compile(selector);
    return undefined;
  } catch (error) {
    return (error as Error).message.trim();
  }
}
