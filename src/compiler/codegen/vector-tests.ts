import { LAYOUT_WIDTH } from '../../ir/chunk.js';
import { type Expression, literal } from '../../ir/expressions.js';
import type { Limits } from '../../ir/limits.js';
import { directlyComparable, INTEGER_RANGES, type IntegerKind, type Range, rangeOf } from '../../ir/types.js';
import { toInteger } from '../../ir/values.js';
import { columnsRead } from '../../ir/walk-expression.js';
import { sizeOf } from '../../kernels/emit/ranges.js';
import type { FunctionBuilder } from '../../wasm/function-builder.js';
import { type I32, i32, type LaneWidth, type V128 } from '../../wasm/operands.js';
import { constantValue } from '../lower/constant-value.js';
import { substitute } from '../optimize/plan/columns.js';
import { asLiteralComparison } from '../optimize/plan/predicates.js';
import type { ColumnReader } from './columns.js';

export const VECTOR_ROWS = 16;
const MOST_RUNS = 4;
/** A longer IN list is not searched for the few values that its column may hold. */
const MOST_VALUES = 4096;

/** A condition on narrow integers or dictionary codes, which is decided for 16 rows at once. */
export interface VectorTest {
  /** The share of rows that pass, were values uniform. */
  readonly passRate: number;
  /** A bit for each row from `row` on. */
  mask(fn: FunctionBuilder, row: I32): I32;
}

type Readers = ReadonlyMap<number, ColumnReader>;

/** Nothing for a condition of another form. It must be normalized. */
export function vectorTest(condition: Expression, readers: Readers, limits: Limits): VectorTest | undefined {
  const read = [...columnsRead(condition)].map((id) => readers.get(id)!);
  if (
    read.length === 0 ||
    !read.every(({ input }) => input.layout in INTEGER_RANGES && LAYOUT_WIDTH[input.layout] <= 4)
  )
    return undefined;
  if (read.length > 1) return columnComparison(condition, readers);
  const [reader] = read;
  const dictionary = reader.encoding?.dictionary;
  const domain = dictionary
    ? { min: 0n, max: BigInt(dictionary.length - 1) }
    : (reader.encoding?.range ?? INTEGER_RANGES[reader.input.layout as IntegerKind]);
  const wanted = dictionary ? codesPassing(condition, reader, dictionary, limits) : valuesPassing(condition, domain);
  const runs = wanted
    ?.map(({ min, max }) => ({ min: min > domain.min ? min : domain.min, max: max < domain.max ? max : domain.max }))
    .filter(({ min, max }) => min <= max);
  if (!runs || runs.length > MOST_RUNS) return undefined;
  const width = widthOf(reader);
  return {
    passRate: Number(runs.reduce((sum, run) => sum + sizeOf(run), 0n)) / Number(sizeOf(domain)),
    mask(fn, row) {
      if (runs.length === 0) return i32(0);
      const splat = (value: bigint): V128 => fn.hoist(() => fn.let(i32(Number(value)).splat(width)));
      const bounds = runs.map(({ min, max }) => [splat(min), splat(max - min)]);
      // Below its least value, a difference wraps round to beyond its span.
      return maskOf(fn, [reader], row, ([values]) =>
        bounds.map(([least, span]) => values.minus(least, width).atMost(span, width, false)).reduce((a, b) => a.or(b)),
      );
    },
  };
}

function valuesPassing(condition: Expression, domain: Range): Range[] | undefined {
  const isInteger = (input: Expression): boolean => input.kind === 'column' && rangeOf(input.type) !== undefined;
  if (condition.kind === 'in' && isInteger(condition.input) && condition.values.length <= MOST_VALUES) {
    return condition.values.flatMap((value) =>
      value === null ? [] : { min: toInteger(value), max: toInteger(value) },
    );
  }
  const test = asLiteralComparison(condition);
  if (!test || !isInteger(test.input) || test.literal.value === null) return undefined;
  if (!directlyComparable(test.input.type, test.literal.type)) return undefined;
  const value = toInteger(test.literal.value);
  const [below, above] = [
    { ...domain, max: value - 1n },
    { ...domain, min: value + 1n },
  ];
  return {
    equal: [{ min: value, max: value }],
    not_equal: [below, above],
    lt: [below],
    lte: [{ ...domain, max: value }],
    gt: [above],
    gte: [{ ...domain, min: value }],
  }[test.name];
}

function codesPassing(
  condition: Expression,
  { column }: ColumnReader,
  dictionary: readonly string[],
  limits: Limits,
): Range[] | undefined {
  const members = condition.kind === 'in' && condition.input.kind === 'column' ? new Set(condition.values) : undefined;
  const resultFor = (text: string | null): unknown =>
    members
      ? text !== null && members.has(text)
      : constantValue(substitute(condition, new Map([[column.id, literal(text, column.type)]])), limits);
  const forNull = resultFor(null);
  if (forNull === undefined || forNull === true) return undefined;
  const runs: { min: bigint; max: bigint }[] = [];
  for (const [i, text] of dictionary.entries()) {
    const [result, code, last] = [resultFor(text), BigInt(i), runs.at(-1)];
    if (result === undefined || runs.length > MOST_RUNS) return undefined;
    if (result === true && last?.max === code - 1n) last.max = code;
    else if (result === true) runs.push({ min: code, max: code });
  }
  return runs;
}

function columnComparison(condition: Expression, readers: Readers): VectorTest | undefined {
  if (condition.kind !== 'call' || !['lt', 'lte', 'gt', 'gte'].includes(condition.fn.name)) return undefined;
  const [a, b] = condition.args;
  if (a.kind !== 'column' || b.kind !== 'column' || !rangeOf(a.type) || !directlyComparable(a.type, b.type))
    return undefined;
  const [left, right] = [readers.get(a.id)!, readers.get(b.id)!];
  if (left.input.layout !== right.input.layout) return undefined;
  const { name } = condition.fn;
  const ordered = name === 'lte' || name === 'gt' ? [left, right] : [right, left];
  return {
    passRate: 0.5,
    mask: (fn, row) =>
      maskOf(fn, ordered, row, ([low, high]) => {
        const atMost = low.atMost(high, widthOf(left), left.input.layout.startsWith('i'));
        return name.endsWith('e') ? atMost : atMost.not();
      }),
  };
}

/** A row with a null in any of the columns fails. */
function maskOf(fn: FunctionBuilder, readers: readonly ColumnReader[], row: I32, test: (vectors: V128[]) => V128): I32 {
  const width = widthOf(readers[0]);
  const starts = readers.map(({ values }) => fn.let(values.add(row.mul(width))));
  let mask = i32(0);
  for (let part = 0; part < width; part++) {
    const lanes = test(starts.map((start) => fn.let(start.loadV128(16 * part)))).laneMask(width);
    mask = mask.or(lanes.shl((part * VECTOR_ROWS) / width));
  }
  for (const { input, validity } of readers) {
    if (input.readsValidity) mask = mask.and(validity.add(row).loadV128().equalBytes(i32(1).splatBytes()).byteMask());
  }
  return mask;
}

function widthOf({ input }: ColumnReader): LaneWidth {
  return LAYOUT_WIDTH[input.layout] as LaneWidth;
}
