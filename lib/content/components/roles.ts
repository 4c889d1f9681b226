import type { Role } from '../../document/nodes.js';

/**
 * Each role with the component names that have it, in lower case and without dots. Those that have no built-in rule
 * come from Radix and similar libraries.
 */
const NAMES: [Role, RegExp][] = [
  ['panel', /^(tabs?)?(tab|tabitem|tabpanel)$|^tabs(content|panel)$|^(accordion|disclosure)(item)?$/],
  ['panel', /^(details|collapse|collapsible|expandable|spoiler|(filetree|files)?folder)$/],
  ['label', /^(accordion|collapsible|disclosure)(trigger|button|header|summary)$/],
  ['aside', /^tabs?trigger$/],
  ['part', /^(accordion|collapsible|disclosure)(content|panel|details)$|^tabs?list$/],
];

/** How the app's own rendering of a component may differ from its markdown. See `Role`. */
export function roleOf(names: string[], hasBuiltInRule: boolean): Role {
  const plain = names.map((name) => name.replace(/[.-]/g, '').toLowerCase());
  const [role] = NAMES.find(([, pattern]) => plain.some((name) => pattern.test(name))) ?? [];
  return role ?? (hasBuiltInRule ? 'part' : 'unruled');
}
