import type { ToWorker } from '../runtime/workers/messages.js';
import { serve } from '../runtime/workers/serve.js';
import { splitReaders } from './split-readers.js';

// The engine hears of this as the worker's death. It would otherwise wait for the task for ever.
addEventListener('messageerror', () => {
  throw new Error('a message could not be read');
});

serve(
  {
    post: (message, transfer = []) => postMessage(message, { transfer: [...transfer] }),
    listen: (receive) => addEventListener('message', ({ data }: MessageEvent<ToWorker>) => receive(data)),
  },
  splitReaders,
);
