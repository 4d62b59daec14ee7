import type { Chunk } from '../../ir/chunk.js';
import { Lane, type SplitReaders } from '../lane/lane.js';
import type { LaneSetup, Work } from '../lane/work.js';
import { promptCollection } from '../memory/prompt-collection.js';
import { loadBuiltIns } from './load-built-ins.js';
import { buffersOf, type FromWorker, type Port, sendError, type ToWorker } from './messages.js';

interface RunningTask {
  aborted: boolean;
  wake?: () => void;
}

/** The whole life of a worker thread. */
export function serve(port: Port<FromWorker, ToWorker>, readers: SplitReaders): void {
  const memories = new Map<number, WebAssembly.Memory>();
  const lanes = new Map<number, () => Promise<Lane>>();
  const tasks = new Map<number, RunningTask>();

  const openLane = async (index: number, memory: WebAssembly.Memory, setup: LaneSetup): Promise<Lane> => {
    return new Lane(index, memory, setup, readers, await loadBuiltIns(setup.sites));
  };

  const run = async (task: number, lane: () => Promise<Lane>, work: Work): Promise<void> => {
    const control: RunningTask = { aborted: false };
    const emit = (chunk: Chunk): Promise<void> => {
      if (control.aborted) return Promise.resolve();
      port.post({ kind: 'output', task, chunk }, buffersOf(chunk));
      return new Promise((resolve) => (control.wake = resolve));
    };
    tasks.set(task, control);
    try {
      const chunk = await (await lane()).run(work, emit, control);
      // A worker makes so little garbage that it would collect its input late. The engine's thread does so soon.
      const spent = work.kind === 'pipeline' && work.input.kind === 'chunk' ? buffersOf(work.input.chunk) : [];
      port.post({ kind: 'done', task, chunk, spent }, [...buffersOf(chunk), ...spent]);
    } catch (error) {
      port.post({ kind: 'failed', task, error: sendError(error) });
    } finally {
      tasks.delete(task);
    }
  };

  port.listen((message) => {
    switch (message.kind) {
      case 'open': {
        const { memoryId, memory = memories.get(memoryId)!, setup } = message;
        // Made by the first task, so that a failure belongs to that task.
        let lane: Promise<Lane> | undefined;
        memories.set(memoryId, memory);
        lanes.set(memoryId, () => (lane ??= openLane(message.lane, memory, setup)));
        break;
      }
      case 'close':
        lanes.delete(message.memoryId);
        if (message.forget && memories.delete(message.memoryId)) promptCollection();
        break;
      case 'start':
        void run(message.task, lanes.get(message.memoryId)!, message.work);
        break;
      case 'resume':
      case 'stop': {
        const control = tasks.get(message.task);
        if (control && message.kind === 'stop') control.aborted = true;
        control?.wake?.();
      }
    }
  });
}
