// Values in one form, whatever their unit: times are nanoseconds, and an interval is [months, nanoseconds].
import * as arrow from 'apache-arrow';
import type { DataType, Value } from 'millrace/ir';

const DAY = 86_400_000_000_000n;

/** From the value that a user's function takes or gives. */
export function plainValue(value: Value, type: DataType): unknown {
  if (value === null) return null;
  const parts = value as readonly Value[];
  const nanoseconds = (count: Value): bigint =>
    (count as bigint) * 10n ** BigInt(9 - (type as { precision: number }).precision);
  switch (type.kind) {
    case 'time':
    case 'timestamp':
    case 'timestamp_tz':
      return nanoseconds(value);
    case 'interval_day':
      return [0, nanoseconds(value)];
    case 'interval_year':
      return [value, 0n];
    case 'interval_compound':
      return [parts[0], nanoseconds(parts[1])];
    case 'list':
      return parts.map((item) => plainValue(item, type.element));
    case 'struct':
      return parts.map((item, i) => plainValue(item, type.fields[i].type));
    case 'map':
      return (parts as Value[][]).map(([key, item]) => [plainValue(key, type.key), plainValue(item, type.value)]);
    default:
      return value;
  }
}

export function columnOf(table: arrow.Table, name: string): unknown[] {
  return table.getChild(name)!.data.flatMap((data) => Array.from({ length: data.length }, (_, i) => cell(data, i)));
}

export function rowsOf(table: arrow.Table): unknown[][] {
  return table.batches.flatMap(({ numRows, data }) =>
    Array.from({ length: numRows }, (_, i) => data.children.map((child) => cell(child, i))),
  );
}

/** An Arrow type with all that is inside it, but for nullability and the names of a list's or map's parts. */
export function typeText({ type, metadata }: arrow.Field): string {
  if (metadata.get('ARROW:extension:name') === 'arrow.uuid') return 'Uuid';
  const children: arrow.Field[] = type.children ?? [];
  if (arrow.DataType.isList(type)) return `List<${typeText(children[0])}>`;
  if (arrow.DataType.isMap(type)) return `Map<${children[0].type.children.map(typeText).join()}>`;
  if (!arrow.DataType.isStruct(type)) return String(type);
  return `Struct<${children.map((child) => `${child.name}:${typeText(child)}`).join()}>`;
}

export function typesOf({ fields }: arrow.Schema): Record<string, string> {
  return Object.fromEntries(fields.map((field) => [field.name, typeText(field)]));
}

/** It reads the buffers, since Arrow's getters round times. */
function cell(data: arrow.Data, i: number): unknown {
  if (!data.getValid(i)) return null;
  const { type, values, valueOffsets, children } = data;
  const nanoseconds = (): bigint => BigInt(values[i]) * 1000n ** BigInt(3 - (type as arrow.Duration).unit);
  const words = (width: number): DataView => new DataView(values.buffer, values.byteOffset + width * i, width);
  switch (type.typeId) {
    case arrow.Type.Date:
      return values[i];
    case arrow.Type.Time:
    case arrow.Type.Timestamp:
      return nanoseconds();
    case arrow.Type.Duration:
      return [0, nanoseconds()];
    case arrow.Type.Interval: {
      if ((type as arrow.Interval).unit === arrow.IntervalUnit.YEAR_MONTH) return [values[i], 0n];
      const view = words(16);
      return [view.getInt32(0, true), BigInt(view.getInt32(4, true)) * DAY + view.getBigInt64(8, true)];
    }
    case arrow.Type.Decimal:
      return (words(16).getBigInt64(8, true) << 64n) | words(16).getBigUint64(0, true);
    case arrow.Type.Struct:
      return children.map((child) => cell(child, i));
    case arrow.Type.List:
    case arrow.Type.Map:
      return Array.from({ length: valueOffsets[i + 1] - valueOffsets[i] }, (_, j) =>
        cell(children[0], valueOffsets[i] + j),
      );
    default: {
      const value: unknown = arrow.makeVector(data).get(i);
      return value instanceof Uint8Array ? Uint8Array.from(value) : value;
    }
  }
}
