import type { Chunk } from '../../ir/chunk.js';
import { cancelled, MillraceError } from '../../ir/errors.js';
import type { Query } from '../../ir/relations.js';
import type { Table } from '../../ir/table.js';
import type { Field } from '../../ir/types.js';
import { Channel, CHUNK_BUFFERING } from '../../runtime/channel.js';
import { Gate } from '../../runtime/gate.js';
import { drain, type Producer } from '../../runtime/pull.js';
import { type Nursery, nursery } from '../../runtime/scheduler/nursery.js';
import type { CustomNode, NodeContext, NodeInput } from './node-protocol.js';

/** Compiles and runs a query. */
export type RunQuery = (query: Query) => Producer<Chunk>;

/** A custom node that takes and gives chunks, in the layouts of their types. */
export interface ChunkNode {
  readonly name: string;
  readonly fields: readonly Field[];
  readonly inputs: readonly Query[];
  start(context: NodeContext<Chunk>): CustomNode<Chunk>;
}

/** A node's output as a table. Each scan starts the node afresh, and runs each input as a query of its own. */
export function nodeTable(node: ChunkNode, run: RunQuery): Table {
  return {
    name: node.name,
    fields: node.fields,
    isCustomNode: true,
    async *scan(selected, outside) {
      const output = new Channel(CHUNK_BUFFERING);
      const fill = (signal: AbortSignal): Promise<void> =>
        nursery((tasks) => new NodeRun(node, output, tasks).start(run), { signal });
      for await (const { rowCount, vectors } of drain(output, fill, outside)) {
        yield { kind: 'chunk', chunk: { rowCount, vectors: selected.map((field) => vectors[field]) } };
      }
    },
  };
}

class Input {
  /** Shut while the node has paused this input. */
  readonly gate = new Gate();
  readonly controller = new AbortController();
  state: 'running' | 'paused' | 'ended' = 'running';
}

class NodeRun {
  readonly #definition: ChunkNode;
  readonly #output: Channel<Chunk>;
  readonly #tasks: Nursery;
  readonly #inputs: readonly Input[];
  #node: CustomNode<Chunk> = {};
  /** The node's calls and tasks that have not settled. */
  #busy = 0;
  #ended = false;

  constructor(definition: ChunkNode, output: Channel<Chunk>, tasks: Nursery) {
    this.#definition = definition;
    this.#output = output;
    this.#tasks = tasks;
    this.#inputs = definition.inputs.map(() => new Input());
  }

  start(run: RunQuery): void {
    const tasks = this.#tasks;
    const { signal } = tasks;
    let stopping: Promise<unknown> | undefined;
    const stop = (): void => {
      for (const { controller } of this.#inputs) controller.abort(signal.reason);
      // The reason for stopping comes first, so a failure here is dropped.
      if (!this.#ended) stopping = Promise.resolve().then(() => this.#node.stop?.());
      stopping = stopping?.catch(() => undefined);
    };
    signal.addEventListener('abort', stop);
    const settle = (): unknown => {
      this.#ended = true;
      return stopping;
    };
    tasks.defer(settle);
    this.#output.onResume = (): void => this.#notify('resume');
    this.#node = this.#definition.start({
      signal,
      inputs: this.#inputs.map(controlsOf),
      push: (chunk) => this.#push(chunk),
      spawn: (task) => tasks.spawn(() => this.#call(() => task(signal))),
      defer: (cleanUp) =>
        tasks.defer(async () => {
          await settle();
          await cleanUp();
        }),
    });
    this.#definition.inputs.forEach((query, index) => tasks.spawn(() => this.#feed(index, run(query))));
  }

  #push(chunk: Chunk): Promise<void> {
    const { signal } = this.#tasks;
    const { room } = this.#output;
    if (this.#ended && !signal.aborted) throw this.#fault('a node cannot push after its end; use spawn for late work');
    const wasFull = room.isShut;
    if (chunk.rowCount > 0 && !signal.aborted) this.#output.push(chunk);
    if (room.isShut && !wasFull) this.#notify('pause');
    const passing = room.pass(signal);
    // The node need not await it.
    passing.catch(() => undefined);
    return passing;
  }

  /** Never from inside the node's own call to `push`, which may be made before `start` has returned the node. */
  #notify(event: 'pause' | 'resume'): void {
    if (this.#ended) return;
    const tell = async (signal: AbortSignal): Promise<unknown> => {
      await Promise.resolve();
      return signal.aborted ? undefined : this.#node[event]?.();
    };
    try {
      this.#tasks.spawn((signal) => this.#call(() => tell(signal)));
    } catch {
      // The last task has just ended, and the node with it.
    }
  }

  async #feed(index: number, produce: Producer<Chunk>): Promise<void> {
    const input = this.#inputs[index];
    const { signal } = input.controller;
    let total = 0;
    const deliver = async (chunk: Chunk, scope: AbortSignal): Promise<void> => {
      await this.#turn(input, scope);
      total++;
      // The node's own failure must not come back to it as its input's.
      await this.#call(() => this.#node.batch?.(index, chunk)).catch((error: unknown) => this.#fail(error));
    };
    const failure = await produce(deliver, signal).then(
      () => undefined,
      (error: unknown) => ({ error }),
    );
    input.state = 'ended';
    await this.#call(() => {
      if (signal.aborted) return undefined;
      if (!failure) return this.#node.end?.(index, total);
      if (!this.#node.error) throw failure.error;
      return this.#node.error(index, failure.error);
    });
  }

  /** Waits until the node takes from this input and the output has room. */
  async #turn(input: Input, scope: AbortSignal): Promise<void> {
    while (input.gate.isShut || this.#output.room.isShut) {
      await this.#output.room.pass(scope);
      if (!input.gate.isShut) continue;
      input.state = 'paused';
      this.#failIfStalled();
      await input.gate.pass(scope).finally(() => (input.state = 'running'));
    }
    if (scope.aborted) throw cancelled(scope);
    if (input.controller.signal.aborted) throw cancelled(input.controller.signal);
  }

  async #call(work: () => unknown): Promise<void> {
    this.#busy++;
    try {
      await work();
    } finally {
      this.#busy--;
    }
    this.#failIfStalled();
  }

  #failIfStalled(): void {
    const live = this.#inputs.filter(({ state }) => state !== 'ended');
    if (this.#busy > 0 || this.#output.room.isShut || live.length === 0) return;
    if (!live.every(({ state, gate, controller }) => state === 'paused' && gate.isShut && !controller.signal.aborted))
      return;
    const names = live.map((input) => `input ${this.#inputs.indexOf(input)}`).join(', ');
    this.#fail(this.#fault(`no progress is possible: the node runs no task, and has paused these: ${names}`));
  }

  #fail(error: unknown): void {
    this.#tasks.spawn(() => {
      throw error;
    });
  }

  #fault(reason: string): MillraceError {
    return new MillraceError('execution', reason, { place: `node "${this.#definition.name}"` });
  }
}

function controlsOf({ gate, controller }: Input): NodeInput {
  return { pause: () => gate.shut(), resume: () => gate.open(), stop: () => controller.abort() };
}
