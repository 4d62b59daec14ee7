// Every overload in the registries, on its own. One of them: vitest run test/properties/registry -t 'round:exact'

import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { evaluate } from '../../src/interpreter/evaluate.js';
import { interpret } from '../../src/interpreter/interpret.js';
import { checkValue } from '../../src/ir/check-value.js';
import { newColumn } from '../../src/ir/column-ids.js';
import { MillraceError } from '../../src/ir/errors.js';
import { type Call, type Expression, signatureOf } from '../../src/ir/expressions.js';
import { aggregate, project, scan } from '../../src/ir/relations.js';
import { type DataType, isFloat } from '../../src/ir/types.js';
import type { Value } from '../../src/ir/values.js';
import { aggregateCall, call } from '../../src/kernels/calls.js';
import type { AggregateOverload, ScalarOverload } from '../../src/kernels/define.js';
import { EmitterSet } from '../../src/kernels/emit/emitters.js';
import { ALL_AGGREGATES, ALL_SCALARS } from '../../src/kernels/library/library.js';
import { anySpread } from '../../src/testing/arbitraries/data-values.js';
import { expectSameLines } from '../../src/testing/oracle.js';
import { plainTable } from '../../src/testing/plain-table.js';
import { runQuery } from '../support/run-query.js';
import { type OverloadCase, overloadCases, show } from './support/overload-cases.js';
import { runs, timeout } from './support/settings.js';

type Row = readonly Value[];

const EMITTERS = await EmitterSet.load();
const MODE = { threads: 1, optimize: false };
const byId = <T extends { id: string }>(overloads: readonly T[]) => overloads.map((fn) => [fn.id, fn] as const);

describe('the registries', () => {
  it('give each overload an id of its own', () => {
    for (const overloads of [ALL_SCALARS, ALL_AGGREGATES]) {
      expect(overloads.map(({ id }) => id).filter((id, i, ids) => ids.indexOf(id) !== i)).toEqual([]);
    }
  });
});

describe('a scalar function, compiled and interpreted', { timeout }, () => {
  it.each(byId(ALL_SCALARS))('%s', async (id, overload) => {
    const property = fc.asyncProperty(scalarCases(overload), async (sample) => {
      const { call: expression, columns, data } = sample;
      const valueOf = (node: Expression, row: Row) =>
        outcome(() => evaluate(node, (id) => row[columns.findIndex((column) => column.id === id)]));
      const compiled = (rows: readonly Row[]) =>
        runQuery(project(inputOf(sample, rows), [{ column: newColumn('result', expression.type), expression }]), MODE);
      const bad = data.rows.filter((row) => valueOf(expression, row) instanceof MillraceError);
      const good = data.rows.filter((row) => !bad.includes(row));

      const expected = good.map((row) => valueOf(expression, row) as Value);
      for (const value of expected) expectWithin(value, expression.type);
      expectSameLines('The values differ', (await compiled(good)).flat().map(show), expected.map(show));

      if (!overload.canFail(signatureOf(expression))) {
        const ownFaults = bad.filter((row) => !expression.args.some((arg) => valueOf(arg, row) instanceof Error));
        expectSameLines('It fails, but says that it cannot', ownFaults.map(show), []);
      }
      for (const row of bad.slice(0, 2)) {
        const { code } = valueOf(expression, row) as MillraceError;
        await expect(compiled([...good, row]), `the failure on ${show(row)}`).rejects.toMatchObject({ code });
      }
    });
    // Without an emitter, both sides run the same definition.
    await fc.assert(property, settings(id, EMITTERS.of(overload) ? 30 : 5));
  });
});

describe('an aggregate function, compiled and interpreted', { timeout }, () => {
  it.each(byId(ALL_AGGREGATES))('%s', async (id, overload) => {
    const morsels = fc.constantFrom(undefined, 3);
    const property = fc.asyncProperty(aggregateCases(overload), morsels, async (sample, morselRows) => {
      const { call: measure, data } = sample;
      const measures = [{ column: newColumn('result', measure.type), call: measure }];
      const root = aggregate(inputOf(sample, data.rows), [], measures);
      const expected = outcome(() => interpret(root, () => data.rows)[0][0]);
      const compiled = runQuery(root, { ...MODE, morselRows });
      if (expected instanceof MillraceError) {
        await expect(compiled).rejects.toMatchObject({ code: expected.code });
        return;
      }
      const [[actual]] = await compiled;
      for (const value of [actual, expected]) expectWithin(value, measure.type);
      if (!alike(actual, expected, measure.type))
        expectSameLines('The values differ', [show(actual)], [show(expected)]);
    });
    await fc.assert(property, settings(id, 5));
  });
});

function scalarCases(overload: ScalarOverload) {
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

function aggregateCases(overload: AggregateOverload) {
  return overloadCases({
    overload,
    build: (args, details) => [aggregateCall(overload.name, args, details)].find(({ fn }) => fn === overload),
    // Floats of very different sizes give results that depend on the order of merging.
    spreadOf: (choices, type) => (isFloat(type) ? choices.oneOf(['few', 'small', 'edge']) : anySpread(choices)),
  });
}

/** Each overload has its own seed, so that those of one shape do not all meet the same few types. */
function settings(id: string, count: number) {
  const base = runs(count);
  return { ...base, seed: [...id].reduce((hash, letter) => (hash * 31 + letter.charCodeAt(0)) | 0, base.seed) };
}

function inputOf({ data, columns }: OverloadCase<unknown>, rows: readonly Row[]) {
  return scan(plainTable({ ...data, rows }), [...columns.keys()], columns);
}

/** Any other error than a MillraceError fails the test. */
function outcome(compute: () => Value) {
  try {
    return compute();
  } catch (error) {
    if (error instanceof MillraceError) return error;
    throw error;
  }
}

/** It must also be held as its type says: a number where a bigint is due would be converted. */
function expectWithin(value: Value, type: DataType) {
  const checked = checkValue(value, type, (found, expected) => expect.fail(`The result has ${found} for ${expected}`));
  expectSameLines('The result is not held as its type says', [show(value)], [show(checked)]);
}

/** Partial states merge in another order than rows fold, which moves the last digits of a float. */
function alike(a: Value, b: Value, type: DataType) {
  if (!isFloat(type) || typeof a !== 'number' || typeof b !== 'number' || !Number.isFinite(b)) return false;
  return Math.abs(a - b) <= Math.max(Math.abs(b), 1) * (type.kind === 'fp32' ? 1e-6 : 1e-10);
}
