// Parquet has no zones, durations or extension types, so Arrow's writers keep their own schema in the footer.
import { type ArrowForm, arrowForm } from '../../ir/arrow-form.js';
import type { DataType } from '../../ir/types.js';
import { withZonesOf } from '../../ir/zones.js';
import type { ColumnFormat } from './column-format.js';
import { type Shape, withFormat, withParts } from './column-shape.js';

/** What the writer says that a column, or a part of one, was before it was stored. */
export interface TypeHint {
  readonly name: string;
  readonly type: DataType;
  readonly form?: ArrowForm;
  /** Of a list's element, a struct's fields, or a map's entry. */
  readonly children: readonly TypeHint[];
  readonly int128?: ColumnFormat['int128'];
}

/** The shape with its hinted types. A hint that does not suit what is stored is left out, as it may be stale. */
export function withHint(shape: Shape, hint: TypeHint | undefined): Shape {
  if (!hint) return shape;
  if (shape.parts.length === 0) return shape.format ? hintedLeaf(shape, shape.format, hint) : shape;
  const isAlike = shape.type.kind === hint.type.kind && shape.parts.length === hint.children.length;
  const parts = shape.parts.map((part, i) => withHint(part, childHint(shape.type, i, hint, isAlike)));
  const hinted = withParts(shape, parts);
  if (!isAlike) return hinted;
  const { listSize, extension } = hint.form ?? {};
  return { ...hinted, form: arrowForm({ ...hinted.form, listSize, extension }) };
}

/** The hint for one of the named columns or fields. Names may repeat, so its own position comes first. */
export function hintFor(name: string, position: number, hints: readonly TypeHint[]): TypeHint | undefined {
  return hints[position]?.name === name ? hints[position] : hints.find((hint) => hint.name === name);
}

function childHint(type: DataType, index: number, { children }: TypeHint, isAlike: boolean): TypeHint | undefined {
  const named = type.kind === 'struct' ? hintFor(type.fields[index].name, index, children) : undefined;
  // Writers name the key and the value of a map as they please.
  return named ?? (isAlike ? children[index] : undefined);
}

function hintedLeaf(shape: Shape, stored: ColumnFormat, hint: TypeHint): Shape {
  const format = hintedFormat(stored, hint);
  const extension = (format.type.kind === hint.type.kind && hint.form?.extension) || shape.form?.extension;
  return { ...withFormat(shape, format), form: arrowForm({ ...shape.form, extension }) };
}

function hintedFormat(format: ColumnFormat, { type: wanted, int128 }: TypeHint): ColumnFormat {
  const { type, physical, width } = format;
  const as = (hinted: DataType): ColumnFormat => ({ ...format, type: { ...hinted, nullable: type.nullable } });
  switch (wanted.kind) {
    case 'timestamp':
    case 'timestamp_tz':
      if (type.kind === 'i64') return as(wanted);
      // INT96 does not say whether it is an instant. The unit is always that of the stored numbers.
      if (physical === 'INT96') return as({ ...wanted, precision: wanted.precision > 6 ? 9 : 6 });
      return as(withZonesOf(type, wanted));
    case 'interval_day':
      // fastparquet stores a duration as a time of day, and arrow-rs days and milliseconds as an interval.
      if (type.kind === 'time' || type.kind === 'interval_compound') return as({ ...type, kind: wanted.kind });
      return type.kind === 'i64' ? as(wanted) : format;
    case 'interval_year':
      return type.kind === 'interval_compound' ? as(wanted) : format;
    case 'time':
      return type.kind === 'i32' ? as(wanted) : format;
    case 'date':
      return type.kind === 'i64' ? as(wanted) : format;
    case 'bool':
      return type.kind === 'i8' ? as(wanted) : format;
    case 'uuid':
      return type.kind === 'fixedbinary' && width === 16 ? as(wanted) : format;
    case 'decimal':
      return int128 && type.kind === 'fixedbinary' && width === 16 ? { ...as(wanted), int128 } : format;
    default:
      return format;
  }
}
