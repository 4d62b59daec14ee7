import type { DataType } from '../../ir/types.js';
import { withZone } from '../../ir/zones.js';
import { viewOf } from '../arrow/buffers/views.js';
import { FlatTable } from '../ipc/flat-table.js';
import { readSchema, type StoredField } from '../ipc/stored-schema.js';
import type { TypeHint } from './arrow-hints.js';

const CONTINUATION = -1;
const MESSAGE_HEADER = 2;

/** From the footer's `ARROW:schema`: a schema message of Arrow IPC, in base64. */
export function hintsFromArrow(text: string): TypeHint[] {
  const bytes = Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
  const prefix = viewOf(bytes).getInt32(0, true) === CONTINUATION ? 8 : 4;
  return readSchema(FlatTable.root(bytes.subarray(prefix)).required(MESSAGE_HEADER, 'the schema')).fields.map(hintOf);
}

function hintOf(field: StoredField): TypeHint {
  const { name, form } = field;
  const { type, stored, children } = field.dictionary?.values ?? field;
  if (stored.kind === 'run ends') return { ...hintOf(children[1]), name };
  return { name, type, form, children: children.map(hintOf), int128: 'int128' in stored ? stored.int128 : undefined };
}

interface PandasColumn {
  readonly field_name?: unknown;
  readonly pandas_type?: unknown;
  readonly metadata?: { readonly timezone?: unknown } | null;
}

/** From the footer's `pandas`, which is all that fastparquet writes. It stores durations in microseconds. */
export function hintsFromPandas(text: string): TypeHint[] {
  const { columns = [] } = JSON.parse(text) as { readonly columns?: readonly PandasColumn[] };
  return columns.flatMap(({ field_name: name, pandas_type: kind, metadata }) => {
    const hint = (type: DataType): TypeHint[] => [{ name: String(name), type, children: [] }];
    const zone = metadata?.timezone;
    if (kind === 'timedelta64') return hint({ kind: 'interval_day', precision: 6, nullable: true });
    if (kind !== 'datetimetz' || typeof zone !== 'string' || zone === 'UTC') return [];
    return hint(withZone({ kind: 'timestamp_tz', precision: 9, nullable: true }, zone));
  });
}
