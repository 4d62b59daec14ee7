import type { AggregateCall } from '../../../ir/relations.js';
import { INTEGER_RANGES, powerOfTen, rangeOf } from '../../../ir/types.js';
import { SECONDS_PER_DAY } from '../../../values/calendar.js';
import { secondDigits } from '../../../values/common-type.js';
import { temporal } from '../../scalar/datetime-parameters.js';
import { counter, exactTotal } from '../accumulators.js';
import type { AggregateContext, LayOut } from '../aggregate-emitter.js';
import { intervalOf, type IntervalParts, partsOfInterval } from '../datetime/interval-parts.js';
import { DatumVariable } from '../datum-variable.js';
import { type Exact, exactConstant, type Int, unlessNull } from '../datum.js';
import type { EmitContext } from '../emitter.js';
import { add, divide, multiply, remainder } from '../exact.js';
import { withAnyRows } from './replay.js';

/** The sum or mean of compound intervals, from the totals of their two parts. */
export function compoundSum(call: AggregateCall): LayOut {
  const { type } = call;
  const digits = secondDigits(type);
  // The parts bail out only where they overflow.
  const failing = ({ failIf, ...context }: AggregateContext): EmitContext => ({
    ...context,
    bailIf: (condition) => failIf(condition, `overflow in ${call.fn.name} of intervals`),
  });
  return withAnyRows(call, (layout) => {
    const months = exactTotal(layout, { form: 'int', range: INTEGER_RANGES.i32 });
    const units = exactTotal(layout, { form: 'wide', range: rangeOf(temporal('interval_day', digits))! });
    const rows = counter(layout);
    return {
      update: (site, [value], context) =>
        unlessNull(site.fn, value.isNull, () => {
          const parts = partsOfInterval(failing(context), value, type);
          months.update(site, parts.months);
          units.update(site, parts.units);
          rows.update(site, value);
        }),
      merge: (fn, target, source) => [months, units, rows].forEach((part) => part.merge(fn, target, source)),
      finish(given, row) {
        const context = failing(given);
        const { fn } = context;
        const [allMonths, allUnits, count] = [months, units, rows].map(
          (part) => part.read(fn, row, context.bailIf) as Exact,
        );
        const result = new DatumVariable(fn);
        const ofSome = (): void => {
          const totals = { months: allMonths, units: allUnits };
          result.set(intervalOf(context, call.fn.name === 'avg' ? mean(context, totals, count, digits) : totals, type));
        };
        fn.if((count as Int).value.ne(0), ofSome, () => result.setNull());
        return result.get();
      },
    };
  });
}

/** Each month that is left over counts as 30 days. */
function mean(context: EmitContext, { months, units }: IntervalParts, count: Exact, digits: number): IntervalParts {
  const month = exactConstant(30n * SECONDS_PER_DAY * powerOfTen(digits));
  const leftOver = multiply(context, remainder(context, months, count), month);
  return {
    months: divide(context, months, count, 'truncate'),
    units: divide(context, add(context, units, leftOver), count, 'truncate'),
  };
}
