import type { Change } from '../../compiler/bind/change.js';
import type { Chunk } from '../../ir/chunk.js';
import { cancelled, MillraceError } from '../../ir/errors.js';
import type { Query } from '../../ir/relations.js';
import { formatType } from '../../ir/types.js';
import { type Collect, RowEditor } from '../tables/edit-rows.js';
import { memoryEntry } from '../tables/table-entries.js';
import type { Call } from './call.js';
import type { Entry } from './catalog.js';
import type { Registry } from './registry.js';
import type { ParsedStatement } from './statement.js';

/** Makes all of the statement's changes or none, and gives its result. The caller holds the turn. */
export async function commit(call: Call, promised: Query, signal: AbortSignal): Promise<Chunk[]> {
  const { catalog, registry } = call.session;
  // Bound again, to see what earlier turns have written.
  const before = catalog.copy();
  const statement = await call.open((tables) => call.bindTo(tables, 'run'), signal, false, before);
  const { query, changes } = statement;
  if (shapeOf(query) !== shapeOf(promised)) {
    throw new MillraceError('execution', "the plan's output types changed with its tables before it could run");
  }
  const collect: Collect = async (root) => {
    const chunks: Chunk[] = [];
    await call.producer(statement, root)(async (chunk) => void chunks.push(chunk), signal);
    return chunks;
  };

  const after = before.copy();
  for (const change of changes) {
    const { name, edit, place } = change;
    if (edit.kind !== 'nothing' && (before.holderOf(name) ?? before) !== before) {
      throw new MillraceError('invalid_plan', `"${name}" is shared with this connection, which cannot change it`, {
        place,
      });
    }
    const editor = new RowEditor(change, collect, call.contextOf(statement, signal));
    after.put(name, await entryAfter(change, before.get(name), editor, registry));
  }
  for (const { name, edit } of changes) {
    if (edit.kind === 'view') await call.open((tables) => tables.named([name]), signal, false, after);
  }
  const result = await collect(query.root);

  if (signal.aborted) throw cancelled(signal);
  for (const { name, place } of changes) {
    if (catalog.get(name) === before.get(name)) continue;
    throw new MillraceError('execution', `"${name}" was registered or removed while a plan changed it`, { place });
  }
  for (const { name } of changes) catalog.put(name, after.get(name));
  return result;
}

async function entryAfter(
  { name, edit }: Change<ParsedStatement>,
  old: Entry | undefined,
  editor: RowEditor,
  registry: Registry,
): Promise<Entry | undefined> {
  const defaults = old?.kind === 'memory' ? old.defaults : undefined;
  switch (edit.kind) {
    case 'store':
      return memoryEntry(await editor.store(edit), edit.defaults);
    case 'delete':
      return memoryEntry(await editor.delete(edit), defaults);
    case 'update':
      return memoryEntry(await editor.update(edit), defaults);
    case 'view':
      return { ...edit, name, registry };
    case 'drop':
      return undefined;
    case 'nothing':
      return old;
  }
}

function shapeOf({ output }: Query): string {
  return output.map(({ type }) => formatType(type)).join();
}
