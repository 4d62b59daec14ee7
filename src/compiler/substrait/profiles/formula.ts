// A short way to write a producer's function in terms of ours.
import { MillraceError } from '../../../ir/errors.js';
import { conditional, type Expression, literal } from '../../../ir/expressions.js';
import { type DataType, isNumeric, simpleType } from '../../../ir/types.js';
import type { Value } from '../../../ir/values.js';
import { call, type CallDetails } from '../../../kernels/calls.js';
import { cast, commonType } from '../../../kernels/coerce.js';
import { FP64, I64, STRING } from '../../../kernels/parameters.js';
import { isInstant } from '../../../values/common-type.js';
import { constantValue } from '../../lower/constant-value.js';
import type { Invocation } from '../dialect/invocation.js';
import type { Meaning, MeaningSite } from '../dialect/profile.js';

/** A bigint stands for an i64, and a number for an fp64. */
export type Operand = Expression | bigint | number | string;

/** Builds the expressions of one call or cast. */
export class Formula {
  constructor(
    readonly place: string,
    readonly site: MeaningSite,
  ) {}

  call(name: string, ...args: readonly Operand[]): Expression {
    return this.callWith(name, {}, ...args);
  }

  callWith(name: string, details: CallDetails, ...args: readonly Operand[]): Expression {
    return call(name, args.map(expressionOf), { ...details, place: this.place });
  }

  cast(input: Operand, type: DataType): Expression {
    return cast(expressionOf(input), type, this.place);
  }

  /** A null condition chooses `otherwise`. */
  choose(when: Expression, then: Operand, otherwise: Operand): Expression {
    const results = [then, otherwise].map(expressionOf);
    const type = commonType(results.map((result) => result.type))!;
    return conditional([{ when, then: this.cast(results[0], type) }], this.cast(results[1], type));
  }

  /** A component of `extract`, with its indexing if it has one. */
  part(input: Expression, ...enums: readonly string[]): Expression {
    return this.callWith('extract', { enums }, input);
  }
}

export class CallFormula extends Formula {
  constructor(
    readonly invocation: Invocation,
    site: MeaningSite,
  ) {
    super(invocation.place, site);
  }

  constant(input: Expression): Value | undefined {
    return constantValue(input, this.invocation.limits);
  }

  constantText(input: Expression, noun: string): string {
    const value = this.constant(input);
    return typeof value === 'string' ? value : this.refuse(`with a ${noun} that is not constant text`);
  }

  refuse(form: string): never {
    const { written, place } = this.invocation;
    throw new MillraceError('unsupported', `${written} ${form} is not supported`, { place });
  }
}

/** Nothing leaves the call as it is, under our name. */
export type Compose = (f: CallFormula, ...args: readonly Expression[]) => Expression | undefined;

/** A meaning that is an expression. It is not asked for a call with fewer arguments than `compose` requires. */
export function formula(name: string, compose: Compose, mostArguments = compose.length - 1): Meaning {
  return {
    name,
    adapt(invocation, site): Expression | undefined {
      const { args, declared } = invocation;
      if (args.length < compose.length - 1 || args.length > mostArguments) return undefined;
      const f = new CallFormula(invocation, site);
      const result = compose(f, ...args);
      const converts = result && declared && [isNumeric, isInstant].some((is) => is(result.type) && is(declared));
      return converts ? f.cast(result, declared) : result;
    },
  };
}

/** Our function with these options, which only some of its overloads need. */
export function optioned(name: string, options: Invocation['options'], applies: (type: DataType) => boolean): Meaning {
  return {
    name,
    adapt: (invocation) =>
      invocation.args.every(({ type }) => applies(type))
        ? { options: { ...options, ...invocation.options } }
        : undefined,
  };
}

export function expressionOf(operand: Operand): Expression {
  if (typeof operand === 'object') return operand;
  return literal(operand, typeof operand === 'string' ? STRING : typeof operand === 'bigint' ? I64 : FP64);
}

export const DATE = simpleType('date');
export const TIMESTAMP: DataType = { kind: 'timestamp', precision: 6, nullable: false };
export const EPOCH: Expression = literal(0n, TIMESTAMP);
