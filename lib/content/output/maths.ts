import type { Element, ElementContent } from 'hast';
import { fromHtml } from 'hast-util-from-html';
import katex from 'katex';
import { visit } from 'unist-util-visit';
import type { Node } from '../../document/nodes.js';
import { element } from '../../document/view.js';
import { warn, type PageState } from '../expand/state.js';

const MAX_LENGTH = 20_000;

function render(tex: string, displayMode: boolean): ElementContent {
  if (tex.length > MAX_LENGTH) throw new Error(`it is longer than ${MAX_LENGTH} characters`);
  const html = katex.renderToString(tex, { output: 'mathml', displayMode, strict: 'ignore' });
  const [wrapper] = fromHtml(html, { fragment: true }).children as [Element];
  visit(wrapper, (node) => void delete node.position);
  return wrapper.children[0]!;
}

/** TeX that does not parse is shown as written, in the same shape. */
function asWritten(tex: string, displayMode: boolean): ElementContent {
  const shown = element('mtext', {}, [{ type: 'text', value: tex }]);
  const annotation = element('annotation', { encoding: 'application/x-tex' }, [{ type: 'text', value: tex }]);
  return element('math', displayMode ? { display: 'block' } : {}, [element('semantics', {}, [shown, annotation])]);
}

/** MathML, which needs no script, style sheet or font, with the TeX as its annotation. */
export function toMathMl({ type, value = '', place }: Node, page: PageState): ElementContent {
  page.spend(100 + value.length * 10);
  try {
    return render(value, type === 'math');
  } catch (error) {
    const reason = (error as { rawMessage?: string }).rawMessage ?? (error as Error).message;
    warn(
      page,
      place ?? page.place,
      `This maths is shown as its source: ${reason}.`,
      'Correct the TeX. For a plain "$", write "\\$".',
    );
    return asWritten(value, type === 'math');
  }
}
