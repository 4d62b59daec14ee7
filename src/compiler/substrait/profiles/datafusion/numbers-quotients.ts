// Arrow orders floats by their bits, and on x86-64 the NaN of 0 / 0 has the sign bit. So it is less than every number,
// while a stored NaN is greater. We keep no sign with a NaN, and can tell the two only beside the division itself.
import { and, conditional, type Expression, literal } from '../../../../ir/expressions.js';
import { isFloat } from '../../../../ir/types.js';
import { hasSubquery } from '../../../../ir/walk-expression.js';
import { call } from '../../../../kernels/calls.js';
import { BOOL } from '../../../../kernels/parameters.js';
import { constantValue } from '../../../lower/constant-value.js';
import type { Invocation } from '../../dialect/invocation.js';
import { inTotalOrder, mayBeNaN } from '../total-order.js';

/** They pass the sign of a NaN on. */
const CARRIERS = ['add', 'subtract', 'multiply', 'divide', 'modulus', 'round', 'ceil', 'floor', 'cast'];

/** An inequality of floats with a quotient in it. It gives nothing for any other comparison. */
export function quotientComparison(invocation: Invocation): Expression | undefined {
  const { name, args, place } = invocation;
  if (!/^[lg]te?$/.test(name) || args.length !== 2 || !args.every(({ type }) => isFloat(type))) return undefined;
  const tests = args.map((arg) => isNegativeNaN(arg, invocation));
  if (!tests.some(Boolean) || args.some(hasSubquery)) return undefined;
  const [left, right] = tests;
  const compared = (name: string, args: readonly Expression[]): Expression =>
    inTotalOrder({ ...invocation, name, args }) ?? call(name, args, { place });
  const branches = tests.flatMap((when, side) => {
    const isLess = name.startsWith('l') === (side === 0);
    const least = literal(-Infinity, args[side].type);
    return when ? [{ when, then: compared(isLess ? 'lte' : 'gt', [least, args[1 - side]]) }] : [];
  });
  const tie = left && right ? [{ when: and([left, right]), then: literal(name.endsWith('e'), BOOL) }] : [];
  return conditional([...tie, ...branches], compared(name, args));
}

function isNegativeNaN(operand: Expression, { limits }: Invocation): Expression | undefined {
  const sources: Expression[] = [];
  const divisors: Expression[] = [];
  const visit = (node: Expression): void => {
    if (!mayBeNaN(node, limits)) return;
    if (node.kind !== 'call' || !CARRIERS.includes(node.fn.name)) sources.push(node);
    else {
      if (node.fn.name === 'divide' || node.fn.name === 'modulus') divisors.push(node.args[1]);
      node.args.forEach(visit);
    }
  };
  visit(operand);
  if (divisors.every((divisor) => Boolean(constantValue(divisor, limits)))) return undefined;
  return and([call('is_nan', [operand]), ...sources.map((source) => call('not', [call('is_nan', [source])]))]);
}
