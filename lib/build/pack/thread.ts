// A worker thread that compresses pages for the pack.
import { threadTask } from '../../system/threads.js';
import { createPageEncoder } from './encode.js';

export default threadTask(createPageEncoder);
