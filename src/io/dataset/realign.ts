import type { ArrowForm } from '../../ir/arrow-form.js';
import { layoutTreeOf, type Vector } from '../../ir/chunk.js';
import type { DataType, Field } from '../../ir/types.js';
import { nullVector } from '../arrow/buffers/gather.js';
import { positionIn } from './dataset-columns.js';

/** A file's column in the structure of the dataset's. Its leaves keep their types, and are yet to be cast. */
export interface Realigned {
  readonly type: DataType;
  /** Absent where values stay as they are. */
  readonly move?: Move;
  /** A required struct field that the file lacks. */
  readonly missing?: string;
}

type Move = (vector: Vector, rowCount: number) => Vector;

/** Struct fields are found by name, and one that the file lacks is null. So is any part of Arrow's null type. */
export function realign(from: DataType, form: ArrowForm | undefined, to: DataType): Realigned {
  if (form?.isNull) return absent(to);
  const part = (index: number, stored: DataType, wanted: DataType): Realigned =>
    realign(stored, form?.parts?.[index], wanted);
  if (from.kind === 'list' && to.kind === 'list') {
    const element = part(0, from.element, to.element);
    return built(
      { ...from, element: element.type },
      [element],
      inLists((items, count) => moved(element, items, count)),
    );
  }
  if (from.kind === 'map' && to.kind === 'map') {
    const parts = [part(0, from.key, to.key), part(1, from.value, to.value)];
    return built({ ...from, key: parts[0].type, value: parts[1].type }, parts, inLists(inStructs(parts, [0, 1])));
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
  return built({ ...from, fields }, parts, inStructs(parts, positions), isMoved);
}

function absent(type: DataType): Realigned {
  return { type: { ...type, nullable: true }, move: (_, rowCount) => nullVector(layoutTreeOf(type), rowCount) };
}

function moved({ move }: Realigned, vector: Vector, rowCount: number): Vector {
  return move ? move(vector, rowCount) : vector;
}

function inLists(move: Move): Move {
  return (lists, rowCount) => ({ ...lists, children: [move(lists.children![0], lists.offsets![rowCount])] });
}

function inStructs(parts: readonly Realigned[], positions: readonly number[]): Move {
  return (structs, rowCount) => ({
    ...structs,
    children: parts.map((part, i) => moved(part, structs.children![positions[i]], rowCount)),
  });
}

function built(type: DataType, parts: readonly Realigned[], move: Move, isMoved = false): Realigned {
  const changes = isMoved || parts.some((part) => part.move);
  const missing = parts.find((part) => part.missing !== undefined)?.missing;
  return { type, missing, move: changes ? move : undefined };
}
