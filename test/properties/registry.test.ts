// Every overload in the registries, on its own. One of them: vitest run test/properties/registry -t 'round:exact'

import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { evaluate } from '../../src/interpreter/evaluate.js';
import { interpret } from '../../src/interpreter/interpret.js';
import { checkValue } from '../../src/ir/check-value.js';
import { newColumn } from '../../src/ir/column-ids.js';
import { MillraceError } from '../../src/ir/errors.js';
import { type Expression, signatureOf } from '../../src/ir/expressions.js';
import { aggregate, project } from '../../src/ir/relations.js';
import type { DataType } from '../../src/ir/types.js';
import type { Value } from '../../src/ir/values.js';
import { EmitterSet } from '../../src/kernels/emit/emitters.js';
import { ALL_AGGREGATES, ALL_SCALARS } from '../../src/kernels/library/library.js';
import { expectSameLines } from '../../src/testing/oracle.js';
import { runQuery } from '../support/run-query.js';
import { show } from './support/overload-cases.js';
import {
  aggregateCases,
  alike,
  byId,
  inputOf,
  outcome,
  type Row,
  scalarCases,
  settings,
} from './support/registry-cases.js';
import { timeout } from './support/settings.js';

const EMITTERS = await EmitterSet.load();
const MODE = { threads: 1, optimize: false };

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
    await fc.assert(property, settings(id, EMITTERS.of(overload) ? 10 : 5));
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

/** It must also be held as its type says: a number where a bigint is due would be converted. */
function expectWithin(value: Value, type: DataType) {
  const checked = checkValue(value, type, (found, expected) => expect.fail(`The result has ${found} for ${expected}`));
  expectSameLines('The result is not held as its type says', [show(value)], [show(checked)]);
}
