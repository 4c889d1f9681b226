import type { Node } from '@babel/types';

/** How code is laid out. */
export interface Style {
  quote: string;
  semicolons: boolean;
  indent: string;
  lineEnd: string;
  trailingCommas: boolean;
}

/** The style of init's own templates, which an app with no code keeps. */
export const DEFAULT_STYLE: Style = { quote: "'", semicolons: true, indent: '  ', lineEnd: '\n', trailingCommas: true };

export interface Sample {
  text: string;
  nodes: Node[];
}

/** Whether it is a statement that may or may not end in a semicolon. */
export function takesSemicolon(node: Node): boolean {
  if (node.type === 'ExportNamedDeclaration') return !node.declaration;
  if (node.type === 'ExportDefaultDeclaration') return !node.declaration.type.endsWith('Declaration');
  return /^(Import|Variable|ExportAll)Declaration$|^(Expression|Return)Statement$/.test(node.type);
}

/** JSX attributes have a rule of their own, and a string that holds a quote has no choice. */
function quotesOf({ text, nodes }: Sample): string[] {
  const attributes = new Set<unknown>(nodes.map((node) => node.type === 'JSXAttribute' && node.value));
  return nodes
    .filter((node) => node.type === 'StringLiteral' && !attributes.has(node) && !/['"]/.test(node.value))
    .map((node) => text[node.start!]!);
}

/** The steps by which lines go further in. The lines of a block comment do not count. */
function indentsOf({ text }: Sample): string[] {
  const margins = [...text.matchAll(/^([ \t]*)[^\s*]/gm)].map(([, margin]) => margin!);
  return margins
    .map((margin, at) => (margin.startsWith(margins[at - 1] ?? margin) ? margin.slice(margins[at - 1]?.length) : ''))
    .filter((step, at) => at > 0 && /^(\t| {2,8})$/.test(step));
}

function trailingCommasOf({ text, nodes }: Sample): boolean[] {
  return nodes.flatMap((node) => {
    const last = node.type === 'ObjectExpression' ? node.properties.at(-1) : undefined;
    const rest = last ? text.slice(last.end!, node.end!) : '';
    return rest.includes('\n') ? [rest.startsWith(',')] : [];
  });
}

function commonest<Vote>(votes: Vote[]): Vote | undefined {
  const counts = new Map<Vote, number>();
  for (const vote of votes) counts.set(vote, (counts.get(vote) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0];
}

/** The style that most of the code in `samples` has. `fallback` fills in what they do not show. */
export function inferStyle(samples: Sample[], fallback: Style = DEFAULT_STYLE): Style {
  const most = <Vote>(votesOf: (sample: Sample) => Vote[]): Vote | undefined => commonest(samples.flatMap(votesOf));
  const endings = ({ text, nodes }: Sample): boolean[] =>
    nodes.filter(takesSemicolon).map((node) => text[node.end! - 1] === ';');
  return {
    quote: most(quotesOf) ?? fallback.quote,
    semicolons: most(endings) ?? fallback.semicolons,
    indent: most(indentsOf) ?? fallback.indent,
    lineEnd: most(({ text }) => text.match(/\r?\n/g) ?? []) ?? fallback.lineEnd,
    trailingCommas: most(trailingCommasOf) ?? fallback.trailingCommas,
  };
}
