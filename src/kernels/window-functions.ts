import { MillraceError } from '../ir/errors.js';
import { attempt, conditional, type Expression, literal, or } from '../ir/expressions.js';
import type { SortKey } from '../ir/relations.js';
import { type DataType, formatType, isFloat, isInteger, isNumeric, rangeOf, withNullable } from '../ir/types.js';
import { fromInteger } from '../ir/values.js';
import {
  type Frame,
  type FrameBound,
  type PositionalFunction,
  type WindowCall,
  WHOLE_PARTITION,
} from '../ir/windows.js';
import { isInterval } from '../values/common-type.js';
import { aggregateCall, call, type CallDetails } from './calls.js';
import { cast, commonType } from './coerce.js';
import type { Typing } from './define.js';
import { anyType, FP64, I64, type Parameter } from './parameters.js';
import { resolveOverload } from './resolve.js';
import { checked } from './scalar/assertions.js';

const count: Parameter = { label: 'integer', admit: (type) => (isInteger(type) ? I64 : undefined) };
const ofValue: Pick<Typing, 'returns' | 'nullable'> = { returns: ({ args }) => args[0], nullable: true };
const shifted: Omit<Typing, 'name'> = {
  takes: [anyType, count, anyType],
  optional: 2,
  unify([value, ...rest]) {
    const type = commonType([value, ...rest.slice(1)]);
    return type && [type, I64, type].slice(0, 1 + rest.length);
  },
  ...ofValue,
};

const TYPINGS: Readonly<Record<PositionalFunction, Omit<Typing, 'name'>>> = {
  row_number: { takes: [], returns: I64 },
  rank: { takes: [], returns: I64 },
  dense_rank: { takes: [], returns: I64 },
  percent_rank: { takes: [], returns: FP64 },
  cume_dist: { takes: [], returns: FP64 },
  ntile: { takes: [count], returns: I64 },
  first_value: { takes: [anyType], ...ofValue },
  last_value: { takes: [anyType], ...ofValue },
  nth_value: {
    takes: [anyType, count],
    options: { on_domain_error: ['ERROR', 'NAN'], from: ['FIRST', 'LAST'] },
    ...ofValue,
  },
  lead: shifted,
  lag: shifted,
};

export const WINDOW_FUNCTION_NAMES = Object.keys(TYPINGS) as readonly PositionalFunction[];

export interface WindowDetails extends CallDetails {
  readonly distinct?: boolean;
  readonly frame?: Frame;
}

/** A positional function has the type that it derives, whatever is declared. */
export function windowCall(name: string, args: readonly Expression[], details: WindowDetails = {}): WindowCall {
  const { frame = WHOLE_PARTITION, distinct = false, place } = details;
  const fn = details.functions?.has(name) ? undefined : WINDOW_FUNCTION_NAMES.find((each) => each === name);
  if (!fn) {
    const { filter, sorts, ...aggregate } = aggregateCall(name, args, details);
    return { ...aggregate, frame };
  }
  if (distinct) throw new MillraceError('invalid_plan', `${name} cannot be DISTINCT`, { place });
  const types = args.map(({ type }) => type);
  const mirrorsNull = types.some(({ nullable }) => nullable);
  const { signature } = resolveOverload([{ name, ...TYPINGS[fn] }], types, details, mirrorsNull);
  const operands = args.map((arg, i) => cast(arg, signature.args[i], place));
  return { fn, args: operands, options: signature.options, type: signature.result, distinct, frame, place };
}

/** The call's arguments, with the count of `ntile` and `nth_value` made positive, null or an error. */
export function checkedArguments({ fn, args, options, place }: WindowCall): readonly Expression[] {
  if (fn !== 'ntile' && fn !== 'nth_value') return args;
  const n = args.at(-1)!;
  const isValid = or([call('is_null', [n]), call('gt', [n, literal(0n, I64)])]);
  const valid = options.on_domain_error
    ? conditional([{ when: isValid, then: n }], literal(null, I64))
    : checked(n, isValid, `the count of ${fn} must be above 0`, place);
  return args.with(-1, valid);
}

export function checkedOffset(offset: Expression, place: string | undefined): Expression {
  const isValid = call('gte', [offset, zeroOf(offset.type)]);
  return checked(offset, isValid, "a window frame's offset is negative or null", place);
}

/** Where a RANGE frame with an offset ends. */
export interface RangeLimit {
  /** The sort key, in the limit's type. */
  readonly key: Expression;
  /** Null for a null key, and where it would lie beyond all values of its type. */
  readonly limit: Expression;
}

/** `key` and `offset` must not fail. */
export function rangeLimit(
  { expression: key, descending }: SortKey,
  { kind, offset }: FrameBound,
  place?: string,
): RangeLimit {
  const moved = call((kind === 'following') === descending ? 'subtract' : 'add', [key, offset!], { place });
  const type = commonType([key.type, moved.type])!;
  // It holds every key, since a comparison would convert them so too.
  return { key: cast(key, type, place), limit: attempt(cast(moved, type, place)) };
}

/** Checks a frame against its window's sort keys, and gives row offsets their type. */
export function checkFrame(frame: Frame, sorts: readonly SortKey[], place: string): Frame {
  const check = (bound: FrameBound): FrameBound => {
    if (!bound.offset) return bound;
    const { type } = bound.offset;
    const wrong = (expected: string): MillraceError =>
      new MillraceError('invalid_plan', "a window frame's offset has the wrong type", {
        found: formatType(type),
        expected,
        place,
      });
    if (frame.unit === 'rows') {
      if (!isInteger(type)) throw wrong('an integer');
      return { ...bound, offset: cast(bound.offset, I64, place) };
    }
    if (sorts.length !== 1) {
      const details = { found: `${sorts.length}`, expected: '1', place };
      throw new MillraceError(
        'invalid_plan',
        'a RANGE frame with an offset has the wrong number of sort keys',
        details,
      );
    }
    const numeric = isNumeric(sorts[0].expression.type);
    if (numeric ? !isNumeric(type) : !isInterval(type)) throw wrong(numeric ? 'a number' : 'an interval');
    rangeLimit(sorts[0], bound, place);
    return bound;
  };
  return { unit: frame.unit, lower: check(frame.lower), upper: check(frame.upper) };
}

function zeroOf(type: DataType): Expression {
  const zero = isFloat(type) ? 0 : rangeOf(type) ? fromInteger(0n, type) : [0, 0n];
  return literal(zero, withNullable(type, false));
}
