import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import type { Value } from '../../../src/ir/values.js';

interface JsonField {
  name: string;
  type: { name: string; bitWidth?: number; precision?: string | number; unit?: string; listSize?: number };
  children: JsonField[];
  dictionary?: { id: number };
}

interface JsonColumn {
  count: number;
  VALIDITY?: number[];
  DATA: unknown[];
  OFFSET: (number | string)[];
  SIZE: (number | string)[];
  VIEWS: { SIZE: number; INLINED?: string; BUFFER_INDEX: number; OFFSET: number }[];
  VARIADIC_DATA_BUFFERS: string[];
  children: JsonColumn[];
}

interface JsonFile {
  schema: { fields: JsonField[] };
  batches: { columns: JsonColumn[] }[];
  dictionaries?: { id: number; data: { columns: JsonColumn[] } }[];
}

const DAY = 86_400_000n;
const fromHex = (text: string) => new Uint8Array(Buffer.from(text, 'hex'));

/** The columns of a file in the JSON form of Arrow's integration tests. */
export function expectedColumns(path: string) {
  const text = gunzipSync(readFileSync(path)).toString();
  const file = JSON.parse(text.replace(/("nanoseconds":\s*)(-?\d+)/g, '$1"$2"')) as JsonFile;

  function valuesOf(field: JsonField, column: JsonColumn): Value[] {
    const read = readerOf(field, column);
    return Array.from({ length: column.count }, (_, row) => (column.VALIDITY?.[row] === 0 ? null : read(row)));
  }

  function readerOf(field: JsonField, column: JsonColumn): (row: number) => Value {
    const { type, dictionary } = field;
    if (dictionary) {
      const { data } = file.dictionaries!.find(({ id }) => id === dictionary.id)!;
      const entries = valuesOf({ ...field, dictionary: undefined }, data.columns[0]);
      return (row) => entries[Number(column.DATA[row])];
    }
    const children = field.children.map((child, index) => valuesOf(child, column.children[index]));
    const offset = (row: number) => Number(column.OFFSET[row]);
    switch (type.name) {
      case 'null':
        return () => null;
      case 'struct':
        return (row) => children.map((child) => child[row]);
      case 'list':
      case 'largelist':
      case 'map':
        return (row) => children[0].slice(offset(row), offset(row + 1));
      case 'listview':
      case 'largelistview':
        return (row) => children[0].slice(offset(row), offset(row) + Number(column.SIZE[row]));
      case 'fixedsizelist':
        return (row) => children[0].slice(row * type.listSize!, (row + 1) * type.listSize!);
      case 'runendencoded':
        return (row) => children[1][children[0].findIndex((end) => Number(end) > row)];
      case 'binaryview':
      case 'utf8view':
        return (row) => {
          const { SIZE, INLINED, BUFFER_INDEX, OFFSET } = column.VIEWS[row];
          if (INLINED !== undefined) return type.name === 'utf8view' ? INLINED : fromHex(INLINED);
          const bytes = fromHex(column.VARIADIC_DATA_BUFFERS[BUFFER_INDEX]).slice(OFFSET, OFFSET + SIZE);
          return type.name === 'utf8view' ? Buffer.from(bytes).toString() : bytes;
        };
      default:
        return (row) => scalar(type, column.DATA[row]);
    }
  }

  return file.schema.fields.map((field, index) => ({
    name: field.name,
    values: () => file.batches.flatMap(({ columns }) => valuesOf(field, columns[index])),
  }));
}

function scalar(type: JsonField['type'], value: unknown): Value {
  const text = value as string;
  if (type.name.endsWith('binary')) return fromHex(text);
  if (type.name.endsWith('utf8')) return text;
  switch (type.name) {
    case 'bool':
      return Boolean(value);
    case 'int':
      return type.bitWidth === 64 ? BigInt(text) : Number(text);
    case 'floatingpoint':
      return type.precision === 'DOUBLE' ? Number(text) : Math.fround(Number(text));
    case 'date':
      return type.unit === 'DAY' ? Number(text) : Number(BigInt(text) / DAY);
    case 'interval': {
      if (type.unit === 'YEAR_MONTH') return Number(text);
      const { months, days, milliseconds, nanoseconds } = value as Record<string, number>;
      if (type.unit === 'DAY_TIME') return BigInt(days) * DAY + BigInt(milliseconds);
      return [months, BigInt(days) * DAY * 1_000_000n + BigInt(nanoseconds)];
    }
    default:
      return BigInt(text);
  }
}
