import type { BoundPlan } from '../../compiler/substrait/bind-plan.js';
import type { Change } from '../../compiler/substrait/changes/change.js';
import type { Chunk } from '../../ir/chunk.js';
import { cancelled, MillraceError } from '../../ir/errors.js';
import type { Query } from '../../ir/relations.js';
import { formatType } from '../../ir/types.js';
import { Gate } from '../../runtime/gate.js';
import { type Entry, memoryEntry, type TableCatalog } from '../catalog/catalog.js';
import type { SubstraitBinder } from './binder.js';
import type { Collect } from './edit-rows.js';
import type { Session } from './session.js';
import { viewEntry } from './view-entry.js';

interface Turn {
  readonly keys: readonly string[];
  /** Opens when the turn is over. */
  readonly gate: Gate;
}

/** Runs the plans that change one catalog. Those with a target in common take turns, in order of arrival. */
export class Transactions {
  readonly #turns = new Set<Turn>();

  constructor(private readonly catalog: TableCatalog) {}

  /** Gives the plan's whole result, having made all of its changes; or fails, having made none. */
  async run(binder: SubstraitBinder, checked: BoundPlan, signal: AbortSignal): Promise<Chunk[]> {
    // Whichever way a name comes to be resolved, its last part is the same.
    const keys = checked.changes!.map(({ name }) => name.slice(name.lastIndexOf('.') + 1).toLowerCase());
    const earlier = [...this.#turns].filter((other) => other.keys.some((key) => keys.includes(key)));
    const turn = { keys, gate: new Gate() };
    turn.gate.shut();
    this.#turns.add(turn);
    try {
      for (const { gate } of earlier) await gate.pass(signal);
      return await this.#commit(binder, checked.query, signal);
    } finally {
      this.#turns.delete(turn);
      turn.gate.open();
    }
  }

  async #commit(binder: SubstraitBinder, promised: Query, signal: AbortSignal): Promise<Chunk[]> {
    const { session } = binder;
    const collect: Collect = async (root) => {
      const chunks: Chunk[] = [];
      await session.producer({ root, output: root.columns })(async (chunk) => void chunks.push(chunk), signal);
      return chunks;
    };
    // Bound again, to see what earlier turns have written.
    const before = this.catalog.copy();
    const { query, changes = [] } = (await binder.bind('run', before)).bound;
    if (shapeOf(query) !== shapeOf(promised)) {
      throw new MillraceError('execution', "the plan's output types changed with its tables before it could run");
    }

    const after = before.copy();
    for (const change of changes) {
      put(after, change.name, await entryAfter(change, before.get(change.name), session, collect, signal));
    }
    for (const { name, edit } of changes) {
      if (edit.kind === 'view') await after.get(name)!.open(after, { ...binder.call, signal }, []);
    }
    const result = await collect(query.root);

    if (signal.aborted) throw cancelled(signal);
    for (const { name, place } of changes) {
      if (this.catalog.get(name) === before.get(name)) continue;
      throw new MillraceError('execution', `"${name}" was registered or removed while a plan changed it`, { place });
    }
    for (const { name } of changes) put(this.catalog, name, after.get(name));
    return result;
  }
}

async function entryAfter(
  change: Change,
  old: Entry | undefined,
  session: Session,
  collect: Collect,
  signal: AbortSignal,
): Promise<Entry | undefined> {
  const { name, edit } = change;
  const { RowEditor } = await import('./edit-rows.js');
  const editor = new RowEditor(change, collect, signal);
  const defaults = old?.kind === 'memory' ? old.defaults : undefined;
  switch (edit.kind) {
    case 'store':
      return memoryEntry(await editor.store(edit), edit.defaults);
    case 'delete':
      return memoryEntry(await editor.delete(edit), defaults);
    case 'update':
      return memoryEntry(await editor.update(edit), defaults);
    case 'view':
      return viewEntry(name, edit.definition, edit.fields, session);
    case 'drop':
      return undefined;
    case 'nothing':
      return old;
  }
}

function put(catalog: TableCatalog, name: string, entry: Entry | undefined): void {
  if (entry === undefined) catalog.delete(name);
  else catalog.set(entry);
}

function shapeOf({ output }: Query): string {
  return output.map(({ type }) => formatType(type)).join();
}
