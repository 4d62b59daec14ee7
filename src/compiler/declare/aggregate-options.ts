import type {
  CountOptions,
  IndexOptions,
  ModeOptions,
  QuantileOptions,
  TDigestOptions,
  VarianceOptions,
} from './aggregate-specs.js';
import {
  aBoolean,
  aCount,
  arrayOf,
  type Check,
  checkOptions,
  checkThat,
  oneOf,
  optional,
  type OptionChecks,
} from './check-options.js';
import type { Operand } from './expr.js';

/** The options of all aggregates together. Each option means the same wherever it is allowed. */
export type AnyOptions = Partial<
  CountOptions & VarianceOptions & ModeOptions & QuantileOptions & TDigestOptions & IndexOptions
>;
export type OptionName = keyof AnyOptions;

const aSize = checkThat<number>('a whole number from 1', (value) => Number.isSafeInteger(value) && Number(value) >= 1);
const aFraction = checkThat<number>('a number from 0 to 1', (q) => typeof q === 'number' && q >= 0 && q <= 1);
const fractions: Check<number | readonly number[]> = (value, place) =>
  Array.isArray(value) ? arrayOf(aFraction, 1)(value, place) : aFraction(value, place);

const CHECKS: OptionChecks<AnyOptions> = {
  skipNulls: optional(aBoolean),
  minCount: optional(aCount),
  mode: optional(oneOf('only_valid', 'only_null', 'all')),
  ddof: optional(aCount),
  n: optional(aSize),
  q: optional(fractions),
  interpolation: optional(oneOf('linear', 'lower', 'higher', 'nearest', 'midpoint')),
  delta: optional(aSize),
  bufferSize: optional(aSize),
  // Binding it checks the rest.
  value: checkThat<Operand>('the value to look for', (value) => value !== undefined),
};

/** Refuses options other than `allowed`, and values out of range. */
export function checkAggregateOptions(given: unknown, allowed: readonly OptionName[], place: string): AnyOptions {
  const checks = Object.fromEntries(allowed.map((option) => [option, CHECKS[option]]));
  return checkOptions(given, checks as OptionChecks<AnyOptions>, place);
}
