import type { ArrowForm } from '../../ir/arrow-form.js';
import type { DataType, Field } from '../../ir/types.js';
import type { Value } from '../../ir/values.js';
import { positionIn } from './dataset-columns.js';

/** A file's column in the structure of the dataset's. Its leaves keep their types, and are yet to be cast. */
export interface Realigned {
  readonly type: DataType;
  /** Absent where values stay as they are. */
  readonly move?: (value: Value) => Value;
  /** A required struct field that the file lacks. */
  readonly missing?: string;
}

type Parts = readonly Value[];

/** Struct fields are found by name, and one that the file lacks is null. So is any part of Arrow's null type. */
export function realign(from: DataType, form: ArrowForm | undefined, to: DataType): Realigned {
  if (form?.isNull) return absent(to);
  const part = (index: number, stored: DataType, wanted: DataType): Realigned =>
    realign(stored, form?.parts?.[index], wanted);
  if (from.kind === 'list' && to.kind === 'list') {
    const element = part(0, from.element, to.element);
    return built({ ...from, element: element.type }, [element], (items) => items.map((item) => moved(element, item)));
  }
  if (from.kind === 'map' && to.kind === 'map') {
    const parts = [part(0, from.key, to.key), part(1, from.value, to.value)];
    return built({ ...from, key: parts[0].type, value: parts[1].type }, parts, (entries) =>
      entries.map((entry) => parts.map((each, i) => moved(each, (entry as Parts)[i]))),
    );
  }
  if (from.kind !== 'struct' || to.kind !== 'struct') return { type: from };
  const isNamed = [from, to].every(({ fields }) => fields.every(({ name }) => name !== ''));
  if (!isNamed && from.fields.length !== to.fields.length) return { type: from };
  const positions = to.fields.map((_, i) => (isNamed ? positionIn(from.fields, to.fields, i) : i));
  const parts = to.fields.map(({ name, type }, i): Realigned => {
    if (positions[i] >= 0) return part(positions[i], from.fields[positions[i]].type, type);
    return { ...absent(type), missing: type.nullable ? undefined : name };
  });
  const fields = to.fields.map(({ name }, i): Field => ({ name, type: parts[i].type }));
  const isMoved = positions.length !== from.fields.length || positions.some((at, i) => at !== i);
  const move = (values: Parts): Parts => parts.map((each, i) => moved(each, values[positions[i]] ?? null));
  return built({ ...from, fields }, parts, move, isMoved);
}

function absent(type: DataType): Realigned {
  return { type: { ...type, nullable: true }, move: () => null };
}

function moved({ move }: Realigned, value: Value): Value {
  return move && value !== null ? move(value) : value;
}

function built(type: DataType, parts: readonly Realigned[], move: (parts: Parts) => Parts, isMoved = false): Realigned {
  const changes = isMoved || parts.some((part) => part.move);
  const missing = parts.find((part) => part.missing !== undefined)?.missing;
  return { type, missing, move: changes ? (value): Value => move(value as Parts) : undefined };
}
