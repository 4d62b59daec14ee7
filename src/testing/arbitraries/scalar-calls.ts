import { and, type Expression, inList, literal, type Literal, or } from '../../ir/expressions.js';
import { isFloat, isInteger, simpleType } from '../../ir/types.js';
import { call, type CallDetails } from '../../kernels/calls.js';
import { cast } from '../../kernels/coerce.js';
import { scalarsNamed } from '../../kernels/scalar-registry.js';
import { conversion } from '../../values/conversion.js';
import type { Choices } from './choices.js';
import type { Context } from './context.js';
import { anyFamily, anyInterval, type Family, familyOf, typeIn } from './data-types.js';
import { likePattern } from './data-values.js';
import { constant, convert, leafOfType } from './operands.js';

/** Generates an argument of the family, or of any family at hand. */
export type Operand = (family?: Family) => Expression;

export const COMPARISONS = ['equal', 'lt', 'gt', 'lte', 'gte', 'not_equal', 'is_not_distinct_from', 'is_distinct_from'];

/** A function call with a result in the family. It may be able to fail. */
export function scalarCall(choices: Choices, context: Context, family: Family, operand: Operand): Expression {
  const calls = new Calls(choices, context, operand);
  if (family === 'other' || choices.chance(family === 'bool' ? 3 : 18)) return calls.cast(family);
  return calls[family]();
}

/** Random values for some of the options of one overload, which is found by its variant. */
export function someOptions(choices: Choices, name: string, variant?: string): CallDetails['options'] {
  const { options = {}, required = [] } = scalarsNamed(name).find((fn) => fn.variant === variant)!;
  const chosen = Object.entries(options).filter(([option]) => required.includes(option) || choices.chance(20));
  return Object.fromEntries(chosen.map(([option, values]) => [option, [choices.oneOf(values)]]));
}

class Calls {
  constructor(
    private readonly choices: Choices,
    private readonly context: Context,
    private readonly operand: Operand,
  ) {}

  bool(): Expression {
    const { choices, operand } = this;
    const truths = (count: number): Expression[] => Array.from({ length: count }, () => operand('bool'));
    return choices.weighted(
      [12, () => call(choices.oneOf(COMPARISONS), this.comparables(2))],
      [2, () => call('between', this.comparables(3))],
      [2, () => call(choices.oneOf(['is_not_null', 'is_null']), [operand()])],
      [3, () => and(truths(choices.between(2, 3)))],
      [4, () => or(truths(choices.between(2, 3)))],
      [1, () => this.sharedConjunct()],
      [2, () => call('not', truths(1))],
      [1, () => call(choices.oneOf(['xor', 'and_not']), truths(2))],
      [1, () => call(choices.oneOf(['is_true', 'is_not_true', 'is_false', 'is_not_false']), truths(1))],
      [1, () => call(choices.oneOf(['is_nan', 'is_finite', 'is_infinite']), [operand('float')])],
      [2, () => this.membership()],
      [3, () => this.textMatch()],
    );
  }

  exact(): Expression {
    const { choices, operand } = this;
    return choices.weighted(
      [8, () => this.arithmetic('exact')],
      [1, () => call('char_length', [operand('text')])],
      [
        2,
        () => {
          const common = { component: [choices.oneOf(['YEAR', 'MONTH', 'DAY'])] };
          const options = choices.chance(50) ? someOptions(choices, 'extract', 'instant') : common;
          return call('extract', [operand(choices.oneOf(['date', 'date', 'timestamp']))], { options });
        },
      ],
    );
  }

  float(): Expression {
    return this.arithmetic('float');
  }

  text(): Expression {
    const { choices, operand } = this;
    if (choices.chance(35)) {
      const parts = Array.from({ length: choices.between(1, 3) }, () => operand('text'));
      return call('concat', parts, { options: someOptions(choices, 'concat') });
    }
    const bounds = Array.from({ length: choices.oneOf([2, 2, 1]) }, () =>
      choices.chance(35) ? this.integer() : literal(choices.oneOf([1, 2, 3, 0, 9, 14, -1, -3]), simpleType('i32')),
    );
    return call('substring', [operand('text'), ...bounds], { options: someOptions(choices, 'substring') });
  }

  date(): Expression {
    const step = this.choices.chance(15) ? this.integer() : this.interval();
    return call(this.choices.oneOf(['add', 'subtract']), [this.operand('date'), step], {
      declared: simpleType('date'),
    });
  }

  timestamp(): Expression {
    const { choices } = this;
    const [start, step] = [this.operand(choices.oneOf(['timestamp', 'date'])), this.interval()];
    const staysDate = start.type.kind === 'date' && step.type.kind === 'interval_year';
    const declared = staysDate ? typeIn(choices, 'timestamp') : undefined;
    return call(choices.oneOf(['add', 'subtract']), [start, step], { declared });
  }

  cast(family: Family): Expression {
    const { choices, context } = this;
    const type = typeIn(choices, family);
    const input = this.operand(choices.chance(50) ? anyFamily(choices) : family);
    const showsSign = isFloat(input.type) && family === 'text' && !context.signedZeros;
    return conversion(input.type, type) && !showsSign ? cast(input, type) : leafOfType(choices, context, type);
  }

  private arithmetic(family: 'exact' | 'float'): Expression {
    const { choices, operand } = this;
    const name = choices.oneOf(['add', 'subtract', 'multiply', 'multiply', 'divide', 'modulus', 'negate', 'abs']);
    const args = Array.from({ length: name === 'negate' || name === 'abs' ? 1 : 2 }, () =>
      operand(choices.chance(25) ? 'exact' : family),
    );
    if (family === 'float' && name === 'divide' && !this.context.signedZeros) {
      args.splice(0, 2, ...args.map((arg) => call('add', [arg, literal(0, simpleType('fp32'))])));
    }
    const needsDeclaration = family === 'float' && !args.some(({ type }) => isFloat(type));
    const declared = needsDeclaration || choices.chance(25) ? typeIn(choices, family) : undefined;
    return call(name, args, { declared, options: someOptions(choices, name, family) });
  }

  private comparables(count: number): Expression[] {
    const { choices, context, operand } = this;
    const first = operand();
    const family = familyOf(first.type);
    const mixed = MIXES[family];
    const other = (): Expression => {
      if (family === 'other') return leafOfType(choices, context, first.type);
      if (!choices.chance(60)) return constant(choices, first.type);
      return operand(mixed && choices.chance(15) ? mixed : family);
    };
    const all = [first, ...Array.from({ length: count - 1 }, other)];
    return choices.chance(20) ? all.reverse() : all;
  }

  /** The shape from which an optimizer can lift a condition. */
  private sharedConjunct(): Expression {
    const [shared, a, b] = [this.operand('bool'), this.operand('bool'), this.operand('bool')];
    return or([and([shared, a]), and([b, shared])]);
  }

  private membership(): Expression {
    const input = this.operand();
    const count = this.choices.chance(15) ? 20 : 4;
    const values = this.choices.list('member', 0, count, (member) => (constant(member, input.type) as Literal).value);
    return inList(input, values);
  }

  private textMatch(): Expression {
    const { choices, operand } = this;
    const name = choices.oneOf(['like', 'like', 'like', 'starts_with', 'ends_with', 'contains']);
    const fixed = name === 'like' ? literal(likePattern(choices), STRING) : constant(choices, STRING);
    const escape = name === 'like' && choices.chance(8) ? [literal('\\', STRING)] : [];
    const args = [operand('text'), choices.chance(25) ? operand('text') : fixed, ...escape];
    return call(name, args, { options: someOptions(choices, name) });
  }

  private integer(): Expression {
    const number = this.operand('exact');
    return isInteger(number.type) ? number : convert(this.choices, number, simpleType('i64'));
  }

  private interval(): Expression {
    return leafOfType(this.choices, this.context, anyInterval(this.choices));
  }
}

const STRING = simpleType('string');
const MIXES: Partial<Record<Family, Family>> = { exact: 'float', float: 'exact', date: 'timestamp', timestamp: 'date' };
