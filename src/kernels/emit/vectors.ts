// Generated code's view of the VECTORs in linear memory that nested values point into.
import { childTypes, type Layout, LAYOUT_WIDTH, layoutOf } from '../../ir/chunk.js';
import { type DataType, type Range, rangeOf } from '../../ir/types.js';
import { isNested } from '../../ir/value-bytes.js';
import { type FunctionBuilder, type Operands, type Routine, routine } from '../../wasm/function-builder.js';
import { type I32, i32, i64, type IntegerWidth, type TypeName } from '../../wasm/operands.js';
import {
  assemble,
  bool,
  bytes,
  type Datum,
  exactShape,
  fix,
  float,
  int,
  nested,
  type Nested,
  PART_TYPES,
  partsOf,
  reshape,
  shapeOfType,
  toWide,
} from './datum.js';
import { VECTOR } from './structs.js';
import { isFixedWidth, widthOfRow } from './vector-layout.js';

const MOST_CACHED_LAYOUTS = 1024;

/** The address and type of each vector that a value is a slice of. */
export function vectorsOf({ vectors, type }: Nested): [vector: I32, type: DataType][] {
  return childTypes(type).map((child, i) => [vectors.add(i * VECTOR.bytes), child]);
}

export function elementOf(fn: FunctionBuilder, list: Nested, position: I32): Datum {
  return readRow(fn, list.vectors, childTypes(list.type)[0], fn.let(list.start.add(position)));
}

export function fieldOf(fn: FunctionBuilder, struct: Nested, index: number): Datum {
  return readRow(fn, struct.vectors.add(index * VECTOR.bytes), childTypes(struct.type)[index], struct.start);
}

export function readRow(fn: FunctionBuilder, vector: I32, type: DataType, row: I32): Datum {
  return rowReader(fn, vector, type)(row);
}

/**
 * Loads the addresses of a vector's buffers here, for a loop that follows. It asks the vector about nulls, and not the
 * type, so types of one layout share their code.
 */
export function rowReader(fn: FunctionBuilder, vector: I32, type: DataType): (row: I32) => Datum {
  const [values, offsets, validity] = buffersOf(fn, vector);
  return (row) => {
    const isNull = fn.variable(i32(0));
    fn.if(validity, () => isNull.set(validity.add(row).loadByte().not()));
    const place = values.add(row.mul(widthOfRow(type)));
    if (isFixedWidth(type)) return fix(fn, { ...loadNumber(fn, place, type), isNull });
    const shape = shapeOfType(type);
    const parts = PART_TYPES[shape.form].map(() => fn.declare('i32'));
    fn.if(
      offsets,
      () => partsOf(sliceAt(type, values, offsets, row)).forEach((part, i) => parts[i].set(part as I32)),
      () => parts.forEach((part, i) => part.set(place.loadI32(4 * i))),
    );
    return fix(fn, assemble(shape, parts, isNull));
  };
}

export function buffersOf(fn: FunctionBuilder, vector: I32): [values: I32, offsets: I32, validity: I32] {
  const load = (field: number): I32 => fn.let(vector.loadI32(field));
  return [load(VECTOR.values), load(VECTOR.offsets), load(VECTOR.validity)];
}

/** Rows from `row` of a columnar vector that is not of numbers, as one value. */
export function sliceAt(type: DataType, values: I32, offsets: I32, row: I32, count = i32(1)): Datum {
  if (type.kind === 'struct') return nested(type, values, row, count);
  const start = offsets.add(row.shl(2)).loadI32();
  const length = offsets.add(row.add(count).shl(2)).loadI32().sub(start);
  return isNested(type) ? nested(type, values, start, length) : bytes(values.add(start), length);
}

export function loadNumber(
  fn: FunctionBuilder,
  at: I32,
  type: DataType,
  layout: Layout = layoutOf(type),
  range: Range = rangeOf(type)!,
): Datum {
  if (layout === 'f32' || layout === 'f64') return float(layout === 'f32' ? at.loadF32() : at.loadF64());
  if (type.kind === 'bool') return bool(at.loadByte());
  const low = at.loadInteger(wordWidth(layout), layout.startsWith('i'));
  if (layout !== 'i128' && layout !== 'u64') return reshape(fn, int(low, range), exactShape(range));
  return reshape(fn, { form: 'wide', low, high: layout === 'u64' ? i64(0) : at.loadI64(8), range }, exactShape(range));
}

/** A null is stored as zero: what lies under it could be left over from another query. */
export function storeNumber(fn: FunctionBuilder, target: I32, layout: Layout, datum: Datum): void {
  const store = (number: Datum): void => {
    if (number.form === 'float')
      return layout === 'f32' ? fn.storeF32(target, 0, number.value) : fn.store(target, 0, number.value);
    if (number.form !== 'int' && number.form !== 'wide')
      return fn.storeByte(target, 0, number.form === 'bool' ? number.value : i32(0));
    const { low, high } = toWide(number);
    fn.storeInteger(target, 0, low, wordWidth(layout));
    if (layout === 'i128') fn.store(target, 8, high);
  };
  if (!datum.isNull) return store(datum);
  fn.if(
    datum.isNull,
    () => store(int(i64(0), { min: 0n, max: 0n })),
    () => store(datum),
  );
}

export function wordWidth(layout: Layout): IntegerWidth {
  return Math.min(8, LAYOUT_WIDTH[layout]) as IntegerWidth;
}

/** A routine over vectors of a type. It is written once for all types that are laid out alike. */
export function routineByLayout<const Params extends readonly TypeName[], const Results extends readonly TypeName[]>(
  name: string,
  params: Params,
  results: Results,
  body: (fn: FunctionBuilder, params: Operands<Params>, type: DataType) => void,
): (type: DataType) => Routine<Params, Results> {
  const made = new Map<string, Routine<Params, Results>>();
  let count = 0;
  return (type) => {
    const key = layoutKey(type);
    if (made.has(key)) return made.get(key)!;
    if (made.size === MOST_CACHED_LAYOUTS) made.clear();
    const own = routine(`${name}.${count++}`, params, results, (fn, given) => body(fn, given, type));
    made.set(key, own);
    return own;
  };
}

function layoutKey(type: DataType): string {
  if (!isNested(type)) return layoutOf(type);
  return `${type.kind === 'struct' ? 'struct' : 'list'}<${childTypes(type).map(layoutKey).join()}>`;
}
