import type { Chunk } from '../../ir/chunk.js';
import { messageOf, MillraceError } from '../../ir/errors.js';
import { onAbort } from '../../ir/on-abort.js';
import type { Emit, LaneSetup, Work } from '../lane/work.js';
import { abandonHeap } from '../memory/heap-lock.js';
import type { PooledMemory } from '../memory/memory-pool.js';
import { buffersOf, type FromWorker, type Port, portable, receiveError, type ToWorker } from './messages.js';

/** A worker thread, as the platform provides it. */
export interface WorkerHandle extends Port<ToWorker, FromWorker> {
  /** Calls back once the thread has stopped or, where the host does not tell, has been made to stop. */
  onExit(exited: (cause: unknown) => void): void;
  /** Whether it keeps the process alive. */
  setBusy(busy: boolean): void;
  terminate(): Promise<unknown>;
}

/** What a query's tasks have in common. */
export interface QueryContext {
  readonly memory: PooledMemory;
  readonly setup: LaneSetup;
}

interface PendingTask {
  readonly query: QueryContext;
  deliver(message: FromWorker | MillraceError): void;
}

/** The engine's side of one worker. */
export class RemoteWorker {
  /** Tasks that are computing, as against waiting for their output to be taken. */
  load = 0;
  /** False once it has died or been told to end. */
  isUsable = true;
  private readonly tasks = new Map<number, PendingTask>();
  private readonly knownMemories = new Set<number>();
  private readonly openMemories = new Set<number>();
  private started = 0;

  constructor(
    private readonly handle: WorkerHandle,
    private readonly lane: number,
  ) {
    handle.listen((message) => this.tasks.get(message.task)?.deliver(message));
    handle.onExit((cause) => {
      this.isUsable = false;
      const death = new MillraceError('execution', `a worker thread died: ${messageOf(cause)}`, { cause });
      // Between tasks a worker holds nothing of a query's, so those that have no task here go on.
      for (const { query, deliver } of this.tasks.values()) {
        abandonHeap(query.memory.memory);
        query.memory.isSpoiled = true;
        deliver(death);
      }
    });
  }

  /** Settles only once the worker has let go of the task, whatever went wrong. */
  run(query: QueryContext, work: Work, emit: Emit, signal: AbortSignal): Promise<Chunk | undefined> {
    const task = ++this.started;
    const stop = (): void => this.handle.post({ kind: 'stop', task });
    this.start(task, query, work);
    const forget = onAbort(signal, stop);
    this.changeLoad(1);
    return new Promise((resolve, reject) => {
      let emitting: Promise<void> = Promise.resolve();
      const pass = async (chunk: Chunk): Promise<void> => {
        this.changeLoad(-1);
        try {
          if (!signal.aborted) await emit(chunk);
          this.handle.post({ kind: 'resume', task });
        } catch (error) {
          stop();
          throw error;
        } finally {
          this.changeLoad(1);
        }
      };
      const deliver: PendingTask['deliver'] = (message) => {
        if (!(message instanceof MillraceError) && message.kind === 'output') {
          emitting = emitting.then(() => pass(message.chunk));
          return void emitting.catch(() => undefined);
        }
        this.tasks.delete(task);
        forget();
        const ended = emitting.finally(() => this.changeLoad(-1));
        ended.then(() => {
          if (message instanceof MillraceError) reject(message);
          else if (message.kind === 'failed') reject(receiveError(message.error));
          else resolve(message.chunk);
        }, reject);
      };
      this.tasks.set(task, { query, deliver });
    });
  }

  /** The query of each task that it has not let go of. */
  get queries(): QueryContext[] {
    return Array.from(this.tasks.values(), ({ query }) => query);
  }

  closeQuery({ id }: PooledMemory, forget: boolean): void {
    const wasOpen = this.openMemories.delete(id);
    const wasForgotten = forget && this.knownMemories.delete(id);
    if (wasOpen || wasForgotten) this.handle.post({ kind: 'close', memoryId: id, forget });
  }

  terminate(): Promise<unknown> {
    this.isUsable = false;
    this.handle.setBusy(true);
    return this.handle.terminate();
  }

  private start(task: number, { memory: { id, memory }, setup }: QueryContext, work: Work): void {
    if (!this.openMemories.has(id)) {
      this.handle.post({
        kind: 'open',
        memoryId: id,
        memory: this.knownMemories.has(id) ? undefined : memory,
        lane: this.lane,
        setup,
      });
      this.openMemories.add(id);
      this.knownMemories.add(id);
    }
    if (work.kind === 'calls' || work.input.kind !== 'chunk')
      return this.handle.post({ kind: 'start', task, memoryId: id, work });
    const chunk = portable(work.input.chunk);
    this.handle.post(
      { kind: 'start', task, memoryId: id, work: { ...work, input: { ...work.input, chunk } } },
      buffersOf(chunk),
    );
  }

  private changeLoad(change: number): void {
    this.load += change;
    this.handle.setBusy(this.load > 0 || !this.isUsable);
  }
}
