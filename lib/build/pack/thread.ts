// A worker thread that compresses pages for the pack.
import { serveThread } from '../../system/threads.js';
import { createPageEncoder } from './encode.js';

void serveThread(createPageEncoder);
