import { MillraceError } from '../../../src/ir/errors.js';
import type { Call } from '../../../src/ir/expressions.js';
import { scan } from '../../../src/ir/relations.js';
import { type DataType, isFloat } from '../../../src/ir/types.js';
import type { Value } from '../../../src/ir/values.js';
import { aggregateCall, call } from '../../../src/kernels/calls.js';
import type { AggregateOverload, ScalarOverload } from '../../../src/kernels/define.js';
import { anySpread } from '../../../src/testing/arbitraries/data-values.js';
import { plainTable } from '../../../src/testing/plain-table.js';
import { type OverloadCase, overloadCases } from './overload-cases.js';
import { runs } from './settings.js';

export type Row = readonly Value[];

export const byId = <T extends { id: string }>(overloads: readonly T[]) => overloads.map((fn) => [fn.id, fn] as const);

export function scalarCases(overload: ScalarOverload) {
  return overloadCases<Call>({
    overload,
    build: (args, details) => {
      // A declared type may put a cast around the call.
      const outer = call(overload.name, args, details);
      const candidates = outer.kind === 'call' ? [outer, outer.args[0]] : [];
      return candidates.find((node): node is Call => node?.kind === 'call' && node.fn === overload);
    },
  });
}

export function aggregateCases(overload: AggregateOverload) {
  return overloadCases({
    overload,
    build: (args, details) => [aggregateCall(overload.name, args, details)].find(({ fn }) => fn === overload),
    // Floats of very different sizes give results that depend on the order of merging.
    spreadOf: (choices, type) => (isFloat(type) ? choices.oneOf(['few', 'small', 'edge']) : anySpread(choices)),
  });
}

/** Each overload has its own seed, so that those of one shape do not all meet the same few types. */
export function settings(id: string, count: number) {
  const base = runs(count);
  return { ...base, seed: [...id].reduce((hash, letter) => (hash * 31 + letter.charCodeAt(0)) | 0, base.seed) };
}

export function inputOf({ data, columns }: OverloadCase<unknown>, rows: readonly Row[]) {
  return scan(plainTable({ ...data, rows }), [...columns.keys()], columns);
}

/** Any other error than a MillraceError fails the test. */
export function outcome(compute: () => Value) {
  try {
    return compute();
  } catch (error) {
    if (error instanceof MillraceError) return error;
    throw error;
  }
}

/** Partial states merge in another order than rows fold, which moves the last digits of a float. */
export function alike(a: Value, b: Value, type: DataType) {
  if (!isFloat(type) || typeof a !== 'number' || typeof b !== 'number' || !Number.isFinite(b)) return false;
  return Math.abs(a - b) <= Math.max(Math.abs(b), 1) * (type.kind === 'fp32' ? 1e-6 : 1e-10);
}
