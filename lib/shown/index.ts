export { judge } from './judge.js';
export { passagesOf } from './passages.js';
export { restoreFromSource } from './restore.js';
export type { Passages, Verdict } from './types.js';
