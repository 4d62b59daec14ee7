import { conditional, type Expression, literal } from '../../ir/expressions.js';
import {
  decimalType,
  isExact,
  isFloat,
  MAX_DECIMAL_PRECISION,
  sameType,
  scaleOf,
  withNullable,
} from '../../ir/types.js';
import { aggregatesNamed } from '../../kernels/aggregate-registry.js';
import { aggregateCall, call } from '../../kernels/calls.js';
import { cast } from '../../kernels/coerce.js';
import { makeStruct } from '../../kernels/nested.js';
import { FP64, I64 } from '../../kernels/parameters.js';
import { wholeDigits } from '../../values/common-type.js';
import { matchLibrary, needsLibrary } from './library-call.js';
import { asDecimal, convert, type Match, matchSignature, preferring, type Request } from './match-signature.js';
import { isUserCall } from './user-call.js';

/** Adds an aggregate to a relation, and gives its column. A user's function has no match. */
export type AddMeasure = (request: Request, match?: Match) => Expression;

type Measure = (name: string, args: readonly Expression[], enums?: readonly string[]) => Expression;
type Rewrite = (request: Request, measure: Measure) => Expression | undefined;

/** Their results in another type are casts of the derived ones. */
const CASTABLE = ['sum', 'sum0', 'count', 'approx_count_distinct', 'min', 'max', 'variance', 'std_dev', 'corr', 'mode'];

/** The options that the rewrites take into account. */
const KNOWN_OPTIONS = ['overflow', 'ddof', 'rounding'];

const REWRITES: Readonly<Record<string, Rewrite>> = {
  avg: average,
  avg_of_sums: averageOfSums,
  sum: wideSum,
  sum0: sumOrZero,
  variance_ddof: spread('variance'),
  stddev_ddof: spread('std_dev'),
  wide_product: productOrNull,
  sum_and_count: ({ args, options, type }, measure) =>
    type.kind === 'struct' && args.length === 1 && !options.overflow
      ? makeStruct(
          [measure(type.fields[0].type.nullable ? 'sum' : 'sum0', args), measure('count', args)].map((part, i) =>
            cast(part, type.fields[i].type),
          ),
        )
      : undefined,
};

/** The value of an aggregate, from those of standard ones where that is possible. */
export function standardMeasure(request: Request, add: AddMeasure): Expression {
  if (isUserCall(request)) return add(request);
  const { fn, options, type, place } = request;
  const own = (): Expression => add(request, matchLibrary(request, aggregatesNamed(fn.name)));
  if (needsLibrary(request)) return own();
  const measure: Measure = (name, args, enums) => standardMeasure(aggregateCall(name, args, { enums, place }), add);
  const isRewritable =
    Object.hasOwn(REWRITES, fn.name) && Object.keys(options).every((name) => KNOWN_OPTIONS.includes(name));
  const rewritten = isRewritable && REWRITES[fn.name](request, measure);
  if (rewritten) return cast(rewritten, type);
  const match = matchSignature(request);
  if (!match) return own();
  const derived = aggregateCall(fn.name, match.args, { enums: match.enums, options: match.options });
  const isCastable = CASTABLE.includes(fn.name) && !options.overflow;
  if (!sameType(derived.type, type) && !isCastable) return own();
  return cast(add(derived, match), type);
}

/** The catalogue's average has the scale of its argument. */
function average({ args: [x], options, type }: Request, measure: Measure): Expression | undefined {
  if (sameType(x.type, type) && type.kind !== 'decimal') return undefined;
  if (options.rounding && type.kind === 'decimal') {
    if (options.overflow) return undefined;
    const [sum, count] = [measure('sum', [asDecimal(x)]), measure('count', [x])];
    return call('divide', [sum, count], { declared: type, options: preferring(options) });
  }
  if (isFloat(type)) {
    if (!isExact(x.type) || (x.type.kind !== 'decimal' && wholeDigits(x.type) <= 10)) {
      return measure('avg', [convert(x, FP64)]);
    }
    return call('divide', [cast(measure('sum', [asDecimal(x)]), FP64), cast(measure('count', [x]), FP64)]);
  }
  if (type.kind !== 'decimal' || !isExact(x.type) || options.overflow || type.scale < scaleOf(x.type)) return undefined;
  if (x.type.kind === 'decimal' && x.type.scale === type.scale) {
    return type.precision === MAX_DECIMAL_PRECISION ? undefined : measure('avg', [x]);
  }
  const precision = Math.min(wholeDigits(x.type) + type.scale, MAX_DECIMAL_PRECISION);
  return measure('avg', [convert(x, decimalType(precision, type.scale))]);
}

/** The optimizer computes an average from those of smaller groups, and so does a plan in phases. */
function averageOfSums({ args, options, type }: Request, measure: Measure): Expression | undefined {
  if (options.overflow || !(isFloat(type) || type.kind === 'decimal')) return undefined;
  const [sum, count] = args.map((arg, i) => measure('sum', [i === 0 ? asDecimal(arg) : arg]));
  const operands = isFloat(type) ? [cast(sum, FP64), cast(count, FP64)] : [sum, count];
  return ifAny(count, call('divide', operands, { declared: type, options: isFloat(type) ? {} : preferring(options) }));
}

/** The catalogue's product of no values is 1. */
function productOrNull({ args: [x], options }: Request, measure: Measure): Expression | undefined {
  return isFloat(x.type) && !options.rounding
    ? ifAny(measure('count', [x]), measure('product', [convert(x, FP64)]))
    : undefined;
}

function ifAny(count: Expression, then: Expression): Expression {
  return conditional([{ when: call('gt', [count, literal(0n, I64)]), then }], literal(null, then.type));
}

/** A sum of integers that is declared in a type beyond 64 bits must not overflow at 64. */
function wideSum({ args: [x], options, type }: Request, measure: Measure): Expression | undefined {
  const isWider = isExact(x.type) && x.type.kind !== 'decimal' && (type.kind === 'decimal' || isFloat(type));
  return isWider && !options.overflow ? measure('sum', [asDecimal(x)]) : undefined;
}

/** Few consumers have `sum0`. */
function sumOrZero(request: Request, measure: Measure): Expression | undefined {
  if (Object.keys(request.options).length > 0) return undefined;
  const sum = wideSum(request, measure) ?? measure('sum', request.args);
  return call('coalesce', [sum, cast(literal(0n, I64), withNullable(sum.type, false))]);
}

function spread(name: string): Rewrite {
  return ({ args: [x], options: { ddof = '0' } }, measure) => {
    const distribution = ['POPULATION', 'SAMPLE'].at(Number(ddof));
    return distribution === undefined || !isFloat(x.type)
      ? undefined
      : measure(name, [convert(x, FP64)], [distribution]);
  };
}
