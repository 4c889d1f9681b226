import { asBlocks, type Node } from '../../document/nodes.js';
import { named, orElse, titleLine, type DefaultRule, type Use } from './use.js';

type Kind = 'note' | 'tip' | 'important' | 'warning' | 'caution';

/** The names that documentation frameworks use for each kind of callout. */
const WORDS: Record<Kind, string> = {
  note: 'note info information',
  tip: 'tip success check idea',
  important: 'important',
  warning: 'warning warn pitfall attention',
  caution: 'caution danger error destructive',
};

const KINDS = Object.keys(WORDS) as Kind[];

function callout(use: Use, kind: Kind | undefined, label: string | undefined): Node[] {
  const own = use.text('title', 'heading', 'label');
  const title = titleLine(orElse(own, label), 'callout-title', own.length > 0 ? 'aside' : 'supplied');
  const props = { className: `callout callout-${kind ?? 'note'}`, role: 'note' };
  return [{ type: 'blockquote', name: 'div', props, children: [...title, ...asBlocks(use.children)] }];
}

const byType: DefaultRule = (use, { labels }) => {
  const type = use.string('type', 'variant', 'kind', 'status', 'severity', 'intent')?.toLowerCase();
  const kind = type === 'hint' ? 'tip' : KINDS.find((each) => WORDS[each].split(' ').includes(type!));
  const ownLabel = type && type !== 'default' ? type[0]!.toUpperCase() + type.slice(1) : undefined;
  return callout(use, kind, kind ? labels[kind] : ownLabel);
};

export const CALLOUTS: Record<string, DefaultRule> = Object.assign(
  named('callout admonition alert aside banner notice', byType),
  ...KINDS.map((kind) => named(WORDS[kind], (use, { labels }) => callout(use, kind, labels[kind]))),
);
