import type { Schema } from 'apache-arrow';
import type { RawDeclaration } from '../../compiler/declare/bound-node.js';
import { fieldsFromArrow } from '../../io/arrow/arrow-types.js';
import { hasMethod, isArrowTable } from '../../io/arrow/duck-types.js';
import { OneShot, usedTwice } from '../../io/arrow/one-shot.js';
import { iteratorOf, scanBatches } from '../../io/arrow/stream-table.js';
import { MillraceError } from '../../ir/errors.js';
import type { Table } from '../../ir/table.js';
import type { TableScope } from '../statement/table-scope.js';
import { tableFromArrow } from '../tables/table-entries.js';
import { BatchReader, type SourceBatch } from './source-batch.js';
import type { StreamSource } from './source.js';

type Options = Readonly<Record<string, unknown>>;

const FORMS = '{ table }, { schema, batches }, { reader } or { stream }';

/** So that a table's columns are encoded once, however many plans read it. */
const storedTables = new WeakMap<object, Table>();

export async function openSource(
  { options, label = 'source' }: RawDeclaration,
  scope: TableScope,
  place: string,
): Promise<Table> {
  const given = Object.fromEntries(Object.entries(options ?? {}).filter(([, value]) => value !== undefined));
  const form = Object.keys(given).sort().join(', ');
  if (form === 'table') return openTable(given.table, scope, place);
  if (form === 'batches, schema') return openBatches(label, given, scope, place);
  if (form !== 'reader' && form !== 'stream')
    throw badSource('wrong options for a source', `{ ${form} }`, FORMS, place);
  const stream = OneShot.of(given[form]);
  if (!stream) throw badSource(`wrong ${form}`, typeof given[form], 'a RecordBatchReader or a ReadableStream', place);
  stream.refuseIfUsed(scope.reading.nodes, place);
  const schema = await stream.schema();
  if (!schema) throw badSource(`the ${form} does not begin with a schema or a batch`, '', '{ schema, batches }', place);
  return openBatches(label, { schema, batches: given[form] }, scope, place);
}

async function openTable(table: unknown, scope: TableScope, place: string): Promise<Table> {
  if (isArrowTable(table)) {
    if (!storedTables.has(table)) storedTables.set(table, tableFromArrow('source', table));
    return storedTables.get(table)!;
  }
  if (typeof table !== 'string') throw badSource('wrong table', typeof table, 'an Arrow Table or a name', place);
  const found = await scope.named([table]);
  if (found) return found;
  const names = scope.catalog.list().map(({ name }) => name);
  const expected = names.length > 0 ? `one of ${names.join(', ')}` : 'a registered table';
  throw badSource('unknown table', `"${table}"`, expected, place);
}

function openBatches(name: string, { schema, batches }: Options, scope: TableScope, place: string): Table {
  if (!Array.isArray((schema as Schema | null)?.fields)) {
    throw badSource('wrong schema', typeof schema, 'an Arrow Schema', place);
  }
  const stream = OneShot.of(batches);
  if (stream) {
    stream.refuseIfUsed(scope.reading.nodes, place);
    if (scope.streams.has(stream)) throw usedTwice(place);
    scope.streams.add(stream);
  } else if (typeof batches !== 'function' && (typeof batches !== 'object' || !hasMethod(batches, Symbol.iterator))) {
    throw badSource('wrong batches', typeof batches, 'an iterable, a stream or a function that returns one', place);
  }
  const source = { schema, batches } as StreamSource;
  const open = (signal: AbortSignal): AsyncIterator<SourceBatch> | Iterator<SourceBatch> => {
    const opened = typeof source.batches === 'function' ? source.batches({ signal }) : source.batches;
    const iterable = OneShot.of(opened)?.take(scope.reading.nodes, place) ?? opened;
    return iteratorOf(iterable as Iterable<SourceBatch>, name);
  };
  const fields = fieldsFromArrow(source.schema);
  const reader = new BatchReader(name, fields, scope.registry.functions);
  return {
    name,
    fields,
    givesGuarantees: true,
    scan: (selected, signal, filter) =>
      scanBatches(
        () => open(signal),
        (batch) => reader.split(batch, selected, filter),
        signal,
      ),
  };
}

function badSource(reason: string, found: string, expected: string, place: string): MillraceError {
  return new MillraceError('invalid_plan', reason, { place, found, expected });
}
