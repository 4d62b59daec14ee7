import { fieldsFromArrow, schemaToArrow } from '../../../src/io/arrow/arrow-types.js';
import { streamTable } from '../../../src/io/arrow/stream-table.js';
import { batchFromChunk } from '../../../src/io/arrow/to-arrow.js';
import type { Table } from '../../../src/ir/table.js';
import { isText, sameType } from '../../../src/ir/types.js';
import type { Value } from '../../../src/ir/values.js';
import { chunkFromRows } from '../../../src/ir/vector-values.js';
import { storedTable } from '../../../src/runtime/storage/stored-table.js';
import type { TableData } from '../../../src/testing/arbitraries/table-data.js';
import { batchBounds, chunksOf, plainTable } from '../../../src/testing/plain-table.js';
import { dictionaryTable } from './dictionary-table.js';
import { guaranteedTable } from './guaranteed-table.js';

/** Rows put before and after the data, so that even the first batch starts in the middle of a bitmap's byte. */
const PADDING = 3;

/** The data as the engine meets it: loaded, with dictionaries, or streamed as slices of one Arrow batch where Arrow has its types. */
export function engineTable(data: TableData): Table {
  const table = honestTable(data);
  if (data.rows.length % 4 !== 1) return table;
  // A large estimate brings out the plans and the code for large tables.
  const methods = ['prepare', 'statistics', 'encoding', 'scan'].map((name) => [name, table[name]?.bind(table)]);
  return { ...table, ...Object.fromEntries(methods), rowCount: 300_000 };
}

function honestTable(data: TableData): Table {
  if (data.storage !== 'stored' && data.rows.length % 3 === 0) return guaranteedTable(data);
  const { name, fields, rows } = data;
  if (rows.length % 5 < 2 && fields.some(({ type }) => isText(type))) return dictionaryTable(data);
  if (data.storage === 'stored') return storedTable(name, fields, chunksOf(data));
  const schema = schemaToArrow(fields);
  const sameTypes = fieldsFromArrow(schema).every(({ type }, i) => sameType(type, fields[i].type));
  if (!sameTypes || holdsLongInterval(data)) return plainTable(data);
  const padding = rows.length === 0 ? [] : Array.from({ length: PADDING }, (_, i) => rows[(i + 1) % rows.length]);
  const types = fields.map(({ type }) => type);
  const batches = () => {
    const whole = batchFromChunk(chunkFromRows([...padding, ...rows, ...padding], types), fields, schema);
    return batchBounds(data).map(([start, end]) => whole.slice(start + PADDING, end + PADDING));
  };
  return streamTable(name, { schema, batches });
}

/** An Arrow duration has 64 bits, which the longest intervals exceed. */
function holdsLongInterval({ fields, rows }: TableData): boolean {
  const exceeds = (value: Value) => typeof value === 'bigint' && BigInt.asIntN(64, value) !== value;
  return fields.some(({ type }, i) => type.kind === 'interval_day' && rows.some((row) => exceeds(row[i])));
}
