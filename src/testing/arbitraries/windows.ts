import { newColumn } from '../../ir/column-ids.js';
import { type Expression, literal } from '../../ir/expressions.js';
import { parseType } from '../../ir/parse-type.js';
import { type SortKey, window } from '../../ir/relations.js';
import { isExact, isFloat } from '../../ir/types.js';
import type { Frame, FrameBound, WindowCall, WindowColumn } from '../../ir/windows.js';
import { call, type CallDetails } from '../../kernels/calls.js';
import { checkFrame, WINDOW_FUNCTION_NAMES, windowCall } from '../../kernels/window-functions.js';
import type { Choices } from './choices.js';
import { admitted, type Context, type Generated, over } from './context.js';
import type { Family } from './data-types.js';
import { expression } from './expressions.js';
import { leafOfType } from './operands.js';
import { inFixedOrder, sortKey } from './sorting.js';

const [I64, I8] = ['i64', 'i8'].map((name) => parseType(name));
const whole = (value: bigint): Expression => literal(value, I64);

/** Ties keep the input's order, so that is fixed first. */
export function windowed(choices: Choices, context: Context, generated: Generated): Generated {
  const input = inFixedOrder(choices, generated);
  const scope = { ...over(context, input), nesting: choices.chance(15) ? context.nesting : 0 };
  const partitions = choices.list('partition', 0, 2, (own) => expression(own, scope, own.chance(20) ? 1 : 0));
  const sorts = choices.list('key', 0, choices.chance(30) ? 2 : 1, (own) => sortKey(own, expression(own, scope, 0)));
  const windowColumn = (own: Choices): WindowColumn => {
    const made = anyCall(own, scope, checkFrame(anyFrame(own, scope, sorts), sorts, 'frame'));
    return { column: newColumn('w', made.type), call: made };
  };
  const calls = choices.list('call', 1, 3, (own) =>
    admitted(own, scope, 'function', windowColumn, (made, rows) => window(rows, [], sorts, [made])),
  );
  return { relation: window(input, partitions, sorts, calls), ordered: true };
}

function anyCall(choices: Choices, scope: Context, frame: Frame): WindowCall {
  const value = (family?: Family): Expression => expression(choices, scope, choices.chance(20) ? 1 : 0, family);
  if (choices.chance(50)) {
    const name = choices.oneOf([
      'count',
      'sum',
      'avg',
      'min',
      'max',
      'first',
      'last',
      'bool_or',
      'variance_ddof',
      'list',
      'median',
      'mode',
    ]);
    const exact = ['sum', 'avg', 'variance_ddof'].includes(name);
    const args =
      name === 'count' && choices.chance(50)
        ? []
        : [value(exact || name === 'median' ? 'exact' : name === 'bool_or' ? 'bool' : undefined)];
    const options: CallDetails['options'] =
      exact && name !== 'variance_ddof' && !scope.fallible ? { overflow: ['SATURATE'] } : {};
    const declared = name === 'avg' && choices.chance(30) ? parseType('fp64') : undefined;
    return windowCall(name, args, { frame, options, declared, distinct: args.length > 0 && choices.chance(25) });
  }
  const name = choices.oneOf(WINDOW_FUNCTION_NAMES);
  const positive = (): Expression =>
    choices.chance(25)
      ? call('add', [smallCount(choices, scope), whole(1n)])
      : whole(choices.oneOf([1n, 2n, 3n, 7n, 2n ** 63n - 1n]));
  if (name === 'ntile') return windowCall(name, [positive()], { frame });
  if (name === 'nth_value') return windowCall(name, [value(), positive()], { frame });
  if (name !== 'lead' && name !== 'lag') return windowCall(name, name.endsWith('_value') ? [value()] : [], { frame });
  const shifted = value();
  const offset = choices.chance(25)
    ? leafOfType(choices, scope, I8)
    : whole(choices.oneOf([1n, 2n, 0n, -1n, -(2n ** 63n), 2n ** 63n - 1n]));
  return windowCall(name, [shifted, offset, leafOfType(choices, scope, shifted.type)].slice(0, choices.between(1, 3)), {
    frame,
  });
}

function anyFrame(choices: Choices, scope: Context, sorts: readonly SortKey[]): Frame {
  const unit = choices.oneOf(['rows', 'range'] as const);
  const key = sorts.length === 1 ? sorts[0].expression.type : undefined;
  const offset = (): Expression | undefined => {
    if (unit === 'rows' || (key && isExact(key) && key.kind !== 'decimal')) {
      return choices.chance(25) ? smallCount(choices, scope) : whole(choices.oneOf([1n, 2n, 0n, 5n, 2n ** 63n - 1n]));
    }
    if (key && isFloat(key)) return literal(choices.oneOf([1, 0.25, 1e308]), parseType('fp64'));
    if (key?.kind === 'decimal')
      return literal(choices.oneOf([1n, 30n]), { ...key, nullable: false, precision: Math.max(2, key.precision) });
    return key?.kind === 'timestamp' ? literal(86_400n, parseType('interval_day<0>')) : undefined;
  };
  const bound = (): FrameBound => {
    const kind = choices.oneOf(['unbounded', 'current', 'preceding', 'following'] as const);
    if (kind === 'unbounded' || kind === 'current') return { kind };
    const distance = offset();
    return distance ? { kind, offset: distance } : { kind: 'current' };
  };
  return { unit, lower: bound(), upper: bound() };
}

/** Differs from row to row, from 0 to 3. */
function smallCount(choices: Choices, scope: Context): Expression {
  const test = expression(choices, scope, 0, 'bool');
  return {
    kind: 'if',
    branches: [{ when: test, then: whole(3n) }],
    otherwise: whole(BigInt(choices.below(2))),
    type: I64,
  };
}
