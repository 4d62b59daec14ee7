import type { ColumnIds } from '../../ir/column-ids.js';
import { and, columnRef, conditional, conjuncts, type Expression, literal, TRUE } from '../../ir/expressions.js';
import type { AggregateCall } from '../../ir/relations.js';
import {
  type DataType,
  decimalType,
  isExact,
  isFloat,
  isInteger,
  MAX_DECIMAL_PRECISION,
  powerOfTen,
  rangeOf,
  sameType,
  scaleOf,
  simpleType,
  withNullable,
} from '../../ir/types.js';
import { aggregateById } from '../../kernels/aggregate-registry.js';
import { call } from '../../kernels/calls.js';
import { cast } from '../../kernels/coerce.js';
import { SAFELY_SUMMED } from '../lower/partial-measures.js';
import { decomposeVariance } from './decompose-variance.js';
import type { Accumulation } from './pipeline.js';

type Accumulate = (kind: Exclude<Accumulation['kind'], 'plain'>, type: DataType, value?: Expression) => Expression;
type Decomposition = (measure: AggregateCall, accumulate: Accumulate) => Expression | undefined;

const COUNT = simpleType('i64');
const FP64 = simpleType('fp64');

/** Adds the state that a measure needs to `accumulations`, and gives its value as an expression over that state. */
export function decomposeMeasure(ids: ColumnIds, measure: AggregateCall, accumulations: Accumulation[]): Expression {
  const { fn, args, filter, place } = measure;
  const accumulate: Accumulate = (kind, type, value = args[0] ?? TRUE) => {
    const input =
      conjuncts(filter).length === 0 ? value : conditional([{ when: filter, then: value }], literal(null, value.type));
    const column = ids.column(kind, withNullable(type, kind !== 'count'));
    accumulations.push({ kind, column, input, place });
    return columnRef(column);
  };
  const fused = canFuse(measure) ? DECOMPOSITIONS.get(fn.name)?.(measure, accumulate) : undefined;
  if (fused) return cast(fused, measure.type, place);
  const computed = endsInFloat(measure) ? FP64 : fn.flatType?.(args.map((arg) => arg.type));
  const type =
    computed && !sameType(computed, measure.type) ? withNullable(computed, measure.type.nullable) : measure.type;
  const column = ids.column(fn.name, type);
  accumulations.push({ kind: 'plain', column, call: { ...measure, type } });
  return type === measure.type ? columnRef(column) : cast(columnRef(column), measure.type, place);
}

/** Whether its emitted state has a fixed size and merges in any order, as a window's frames need. */
export function servesFrames(call: AggregateCall): boolean {
  const { fn, args, type, distinct } = call;
  const isProduct = fn.name.endsWith('product') && aggregateById(fn.id) === fn;
  return (
    !distinct &&
    (endsInFloat(call) || fn.flatType !== undefined || (isProduct && isInteger(args[0].type) && isInteger(type)))
  );
}

const IN_FLOATS = ['variance', 'std_dev', 'variance_ddof', 'stddev_ddof', 'corr', 'product', 'wide_product'];

/** Whether it is computed in fp64, and only then converted to the call's type. */
function endsInFloat({ fn, args, options }: AggregateCall): boolean {
  return IN_FLOATS.includes(fn.name) && isFloat(args[0].type) && !options.rounding && aggregateById(fn.id) === fn;
}

/** Whether the decompositions honour the call's options. */
export function hasFusedOptions({ fn, args, options, type }: AggregateCall): boolean {
  const wraps =
    options.overflow === 'SILENT' &&
    isInteger(type) &&
    fn.name === 'sum' &&
    isExact(args[0].type) &&
    scaleOf(args[0].type) === 0;
  const honoured = ['distribution', 'ddof', 'on_empty', wraps && 'overflow', fn.name.startsWith('avg') && 'rounding'];
  return Object.keys(options).every((name) => honoured.includes(name));
}

function canFuse(measure: AggregateCall): boolean {
  const { fn, distinct, sorts } = measure;
  const ignoresRepeats = ['min', 'max', 'bool_and', 'bool_or'].includes(fn.name);
  const isPlainCall = hasFusedOptions(measure) && (ignoresRepeats || (!distinct && sorts.length === 0));
  return isPlainCall && aggregateById(fn.id) === fn;
}

const DECOMPOSITIONS: ReadonlyMap<string, Decomposition> = new Map<string, Decomposition>([
  ['count', completeRows],
  ['regr_count', completeRows],
  ['count_if', trueValues],
  ['sum', (measure, accumulate) => (measure.options.overflow ? wrappedTotal : total)(measure, accumulate)],
  ['sum0', totalOrZero],
  ['avg', average],
  ['avg_of_sums', averageOfSums],
  ['variance', decomposeVariance],
  ['std_dev', decomposeVariance],
  ['variance_ddof', decomposeVariance],
  ['stddev_ddof', decomposeVariance],
  ['min', chosen('min')],
  ['max', chosen('max')],
  ['bool_and', chosen('min')],
  ['bool_or', chosen('max')],
  ['any_value', chosen('first')],
  ['first', chosen('first')],
  ['last', chosen('last')],
]);

export const FUSED_AGGREGATES: readonly string[] = [...DECOMPOSITIONS.keys()];

function chosen(kind: 'min' | 'max' | 'first' | 'last'): Decomposition {
  return ({ args: [{ type }] }, accumulate) => accumulate(kind, type);
}

function completeRows({ args }: AggregateCall, accumulate: Accumulate): Expression {
  if (args.length <= 1) return accumulate('count', COUNT);
  return rowsWhere(and(args.map((arg) => call('is_not_null', [arg]))), accumulate);
}

function trueValues({ args: [value], options }: AggregateCall, accumulate: Accumulate): Expression {
  const count = rowsWhere(value, accumulate);
  if (options.on_empty) return count;
  const when = call('gt', [accumulate('count', COUNT), literal(0n, COUNT)]);
  return conditional([{ when, then: count }], literal(null, COUNT));
}

function rowsWhere(when: Expression, accumulate: Accumulate): Expression {
  return accumulate('count', COUNT, conditional([{ when, then: TRUE }], literal(null, TRUE.type)));
}

function wrappedTotal(measure: AggregateCall, accumulate: Accumulate): Expression | undefined {
  const sum = total(measure, accumulate);
  return (
    sum && call('add', [sum, literal(0n, sum.type)], { declared: measure.type, options: { overflow: ['SILENT'] } })
  );
}

function total({ args: [{ type }], type: result }: AggregateCall, accumulate: Accumulate): Expression | undefined {
  if (isFloat(type)) return accumulate('total', FP64);
  if (!isExact(type)) return undefined;
  // A total beyond 38 digits is an error, which it would not be on the way to a float or to a smaller scale.
  const mayShrink = isFloat(result) || scaleOf(result) < scaleOf(type);
  if (mayShrink && rangeOf(type)!.max > SAFELY_SUMMED) return undefined;
  return accumulate('total', decimalType(MAX_DECIMAL_PRECISION, scaleOf(type)));
}

function totalOrZero(measure: AggregateCall, accumulate: Accumulate): Expression | undefined {
  const sum = total(measure, accumulate);
  return sum && call('coalesce', [sum, literal(isFloat(sum.type) ? 0 : 0n, sum.type)]);
}

function average(measure: AggregateCall, accumulate: Accumulate): Expression | undefined {
  const [{ type }] = measure.args;
  if (isExact(type) && rangeOf(type)!.max > SAFELY_SUMMED) return undefined;
  return mean(measure, accumulate, () => accumulate('count', COUNT));
}

function averageOfSums(measure: AggregateCall, accumulate: Accumulate): Expression | undefined {
  return mean(measure, accumulate, () => {
    const count = accumulate('total', decimalType(MAX_DECIMAL_PRECISION, 0), measure.args[1]);
    return conditional(
      [{ when: call('gt', [count, literal(0n, count.type)]), then: count }],
      literal(null, count.type),
    );
  });
}

function mean(
  { args: [{ type }], type: result, options, place }: AggregateCall,
  accumulate: Accumulate,
  count: () => Expression,
): Expression | undefined {
  if (isFloat(type)) {
    return isInteger(result) ? undefined : call('divide', [accumulate('total', FP64), cast(count(), FP64)]);
  }
  if (!isExact(type) || result.kind === 'fp32') return undefined;
  const unscaled = decimalType(MAX_DECIMAL_PRECISION, 0);
  if (isFloat(result)) {
    const divisor = call('multiply', [cast(count(), FP64), literal(Number(powerOfTen(scaleOf(type))), FP64)]);
    return call('divide', [cast(accumulate('total', unscaled), FP64), divisor]);
  }
  if (isInteger(result) && scaleOf(type) > 0) return undefined;
  const sum = accumulate('total', decimalType(MAX_DECIMAL_PRECISION, scaleOf(type)));
  const truncates = isInteger(result) || options.rounding;
  return call('divide', [sum, count()], {
    declared: result,
    options: truncates ? { rounding: ['TRUNCATE'] } : {},
    place,
  });
}
