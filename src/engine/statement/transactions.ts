import type { Chunk } from '../../ir/chunk.js';
import { Gate } from '../../runtime/gate.js';
import type { Call } from './call.js';
import type { Statement } from './statement.js';

interface Turn {
  readonly keys: readonly string[];
  /** Opens when the turn is over. */
  readonly gate: Gate;
}

/** Runs the statements that change one catalog. Those with a target in common take turns, in order of arrival. */
export class Transactions {
  readonly #turns = new Set<Turn>();

  /** Gives the statement's whole result, having made all of its changes; or fails, having made none. */
  async run(call: Call, checked: Statement, signal: AbortSignal): Promise<Chunk[]> {
    // Whichever way a name comes to be resolved, its last part is the same.
    const keys = checked.changes.map(({ name }) => name.slice(name.lastIndexOf('.') + 1).toLowerCase());
    const earlier = [...this.#turns].filter((other) => other.keys.some((key) => keys.includes(key)));
    const turn = { keys, gate: new Gate() };
    turn.gate.shut();
    this.#turns.add(turn);
    try {
      for (const { gate } of earlier) await gate.pass(signal);
      const { commit } = await import('./commit.js');
      return await commit(call, checked.query, signal);
    } finally {
      this.#turns.delete(turn);
      turn.gate.open();
    }
  }
}
