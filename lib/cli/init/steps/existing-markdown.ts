import type { Node } from '@babel/types';
import { readScript, type Script } from '../../../input/script.js';
import { propertyOf, requiredBy, stringOf } from '../../../input/syntax.js';
import type { App } from '../app.js';
import type { Plan } from '../plan.js';

const LIBRARY = /^(fumadocs-core\/negotiation|accept-md|@?markdown-for-agents|@mdream\/next|next-md-negotiate)/;
const MARKDOWN_TYPE = /text\\?\/(x-)?markdown/i;
const MARKDOWN_SUFFIX = /\.mdx?\W*$/;

function textOf(node: Node): string {
  if (node.type === 'RegExpLiteral') return node.pattern;
  return node.type === 'TemplateElement' ? node.value.raw : (stringOf(node) ?? '');
}

function servesMarkdown({ nodes }: Script): boolean {
  const texts = nodes.map(textOf);
  const rewrites = nodes.some((node) => node.type === 'Identifier' && /^rewrite/.test(node.name));
  return (
    nodes.some((node) => LIBRARY.test(requiredBy(node) ?? '')) ||
    texts.some((text) => MARKDOWN_TYPE.test(text) || (rewrites && MARKDOWN_SUFFIX.test(text)))
  );
}

/** The sources of the rules that lead to markdown, by `Accept` or by a suffix. */
function markdownRules(script: Script): string[] {
  return script.nodes.flatMap((node) => {
    const source = propertyOf(node, 'source');
    const has = propertyOf(node, 'has');
    if (!source || !propertyOf(node, 'destination') || propertyOf(node, 'permanent')) return [];
    const pattern = stringOf(source) ?? script.source(source);
    const bySuffix = pattern.includes(':') && MARKDOWN_SUFFIX.test(pattern);
    // If `has` is a variable, its value is elsewhere in the file, so search all of it.
    const byAccept = has && /markdown/i.test(has.type === 'Identifier' ? script.text : script.source(has));
    return bySuffix || byAccept ? [pattern] : [];
  });
}

/** Says what becomes of the negotiation that the app does already. None of it is edited. */
export function noteExistingMarkdown(app: App, { notes }: Plan): void {
  for (const role of ['proxy', 'middleware']) {
    const script = readScript(app.root, app.conventionFile(app.base + role));
    if (!script || script.loads('next-negotiate/middleware') || !servesMarkdown(script)) continue;
    notes.push(
      `Your ${role} serves markdown itself. For a page, next-negotiate now chooses the format, and shows your ${role}\n` +
        "the page's own URL with `Accept: text/html`. That code is idle from now on, and can go. Its route stays.",
    );
  }
  const config = app.nextConfig;
  const rules = config && !config.loads('next-negotiate/config') ? [...new Set(markdownRules(config))] : [];
  if (rules.length === 0) return;
  notes.push(
    `${config!.file} rewrites ${rules.join(' and ')} to markdown of its own. withNegotiation() sets that aside for pages,\n` +
      'so that one negotiator answers for all five formats. The rules can go. The route that they lead to stays.',
  );
}
