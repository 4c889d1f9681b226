export { loadSheets, prepare, prepareInSlices, TOO_LARGE, type PageSheets, type Prepared } from './css/page-sheets.js';
export { readDocument, type Frame } from './document.js';
export { readHead, type Head } from './head.js';
export { HtmlLimitError, MAX_HTML_BYTES } from './limits.js';
export { parseHtml } from './parse.js';
export type { Selectors } from './read/body.js';
export { contentKey } from './scan/essence.js';
export { interruptionOf, type Interruption } from './scan/interruption.js';
export { peekHead, type Peek } from './scan/peek.js';
