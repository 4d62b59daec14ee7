import { type Expression, literal } from '../../../../ir/expressions.js';
import { isFloat } from '../../../../ir/types.js';
import { BOOL } from '../../../../kernels/parameters.js';
import type { Meaning, Meanings } from '../../dialect/profile.js';
import { formula, type Formula } from '../formula.js';

const TO_EVEN = { rounding: ['TIE_TO_EVEN'] };
const DOMAIN = { on_domain_error: ['ERROR'] };
const LOGARITHM = { ...DOMAIN, on_log_zero: ['ERROR'] };

function eachWith(names: string, meanings: (name: string) => Meanings): Meanings {
  return Object.assign({}, ...names.split(' ').map(meanings)) as Meanings;
}

/** Arrow's own `and` and `or` are null if either operand is. Under the catalogue's names it writes Kleene's. */
const strictly = (name: string): Meaning =>
  formula(name, (f, x, y) => {
    if (!f.invocation.isArrow) return undefined;
    const eitherIsNull = f.call('or', f.call('is_null', x), f.call('is_null', y));
    return f.choose(eitherIsNull, literal(null, BOOL), f.call(name, x, y));
  });

/** A distance that is out of range leaves the value as it is. */
const shift = (name: string): Meaning =>
  formula(name, (f, x, distance) => {
    const bits = BigInt(x.type.kind.slice(1)) - (x.type.kind.startsWith('i') ? 1n : 0n);
    const isOutside = f.call('or', f.call('lt', distance, 0n), f.call('gte', distance, bits));
    return f.choose(isOutside, x, f.call(name, x, distance));
  });

/** NaN loses to every number. */
const extreme = (name: string): Meaning =>
  formula(
    name,
    (f, ...args) => {
      if (!args.some(({ type }) => isFloat(type))) return undefined;
      const numbers = args.map((x) => f.choose(f.call('is_nan', x), literal(null, x.type), x));
      return f.call('coalesce', f.call(name, ...numbers), ...args);
    },
    Infinity,
  );

const rounding = (options: Record<string, readonly string[]>): Meaning =>
  formula('round', (f, x) => f.callWith('round', { options, declared: x.type }, x, 0n));

/** A float is scaled by a power of ten first, which may move it on to a tie or off one. */
const roundBinary = formula('round', (f, x, digits) => {
  const round = (value: Expression, to: Expression | bigint): Expression =>
    f.callWith('round', { options: TO_EVEN, declared: value.type }, value, to);
  if (!isFloat(x.type)) return round(x, digits);
  const factor = f.cast(f.call('power', 10, f.call('abs', digits)), x.type);
  const scaled = (there: string, back: string): Expression => f.call(back, round(f.call(there, x, factor), 0n), factor);
  return f.choose(f.call('lt', digits, 0n), scaled('divide', 'multiply'), scaled('multiply', 'divide'));
});

function chosen(f: Formula, index: Expression, [first, ...rest]: readonly Expression[], position = 0n): Expression {
  const otherwise = rest.length > 0 ? chosen(f, index, rest, position + 1n) : literal(null, first.type);
  return f.choose(f.call('equal', index, position), first, otherwise);
}

export const NUMBERS: Meanings = {
  and: strictly('and'),
  or: strictly('or'),
  and_not: strictly('and_not'),
  and_not_kleene: 'and_not',
  true_unless_null: formula('is_not_null', (f, x) => f.call('nullif', f.call('is_not_null', x), literal(false, BOOL))),
  choose: formula('equal', (f, index, first, ...rest) => chosen(f, index, [first, ...rest]), Infinity),
  ...eachWith('sqrt asin acos acosh atanh', (name) => ({ [`${name}_checked`]: { name, options: DOMAIN } })),
  ...eachWith('sin cos tan', (name) => ({ [`${name}_checked`]: name })),
  ...eachWith('ln log2 log10 log1p', (name) => ({ [name]: name, [`${name}_checked`]: { name, options: LOGARITHM } })),
  ...eachWith('expm1 hypot', (name) => ({ [name]: name })),
  ...eachWith('shift_left shift_right', (name) => ({ [name]: shift(name), [`${name}_checked`]: name })),
  'logb logb_checked': formula('ln', (f, x, base) => f.call('divide', f.call('ln', x), f.call('ln', base))),
  // The option means nothing for its floats.
  power: { name: 'power', adapt: ({ args }) => (args.some(({ type }) => isFloat(type)) ? { options: {} } : undefined) },
  'remainder remainder_checked': 'modulus',
  'modulo modulo_checked': { name: 'modulus', options: { division_type: ['FLOOR'] } },
  'round round_to_multiple': rounding(TO_EVEN),
  trunc: rounding({ rounding: ['TRUNCATE'] }),
  round_binary: roundBinary,
  min_element_wise: extreme('least_skip_null'),
  max_element_wise: extreme('greatest_skip_null'),
};
