import { parentPort } from 'node:worker_threads';
import { serve } from '../runtime/workers/serve.js';
import { splitReaders } from './split-readers.js';

const port = parentPort!;

serve(
  {
    post: (message, transfer) => port.postMessage(message, transfer),
    listen: (receive) => port.on('message', receive),
  },
  splitReaders,
);
