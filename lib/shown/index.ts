export { judge, type Verdict } from './judge.js';
export { passagesOf, type Passages } from './passages.js';
export { restoreFromSource } from './restore.js';
