// Every overload in the registries, written as Substrait and read back.

import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { writePlan } from '../../src/compiler/export/write-plan.js';
import { bindPlan } from '../../src/compiler/substrait/bind-plan.js';
import { interpret } from '../../src/interpreter/interpret.js';
import { newColumn } from '../../src/ir/column-ids.js';
import { MillraceError } from '../../src/ir/errors.js';
import { aggregate, project, type Relation } from '../../src/ir/relations.js';
import { formatType } from '../../src/ir/types.js';
import type { Value } from '../../src/ir/values.js';
import { ALL_AGGREGATES, ALL_SCALARS, LIBRARY_AGGREGATES, LIBRARY_SCALARS } from '../../src/kernels/library/library.js';
import { plainTable } from '../../src/testing/plain-table.js';
import { type OverloadCase, show } from './support/overload-cases.js';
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

const LIBRARY: readonly object[] = [...LIBRARY_SCALARS, ...LIBRARY_AGGREGATES];
const CASES = 3;

/** A function of the library is never refused, though a literal among its arguments may be. */
function expectKept(
  overload: object,
  root: Relation,
  { data }: OverloadCase<unknown>,
  inputs: readonly (readonly Row[])[],
) {
  const sourceOf = () => ({ case: 'namedTable' as const, value: { names: ['t'] } });
  const plan = unlessRefused(() => writePlan({ root, output: root.columns }, { sourceOf }), LIBRARY.includes(overload));
  if (!plan) return;
  const { root: read, output } = bindPlan(
    plan,
    { names: ['t'], table: () => plainTable(data) },
    { strict: true },
  ).query;
  const { type } = root.columns[0];
  expect(formatType(output[0].type)).toBe(formatType(type));
  for (const rows of inputs) {
    const [expected, actual] = [root, read].map((each) => outcome(() => interpret(each, () => rows)[0][0]));
    // The export may fail where the original does not, for decimals near 38 digits.
    if (expected instanceof MillraceError || (actual instanceof MillraceError && !LIBRARY.includes(overload))) continue;
    if (actual instanceof MillraceError) throw actual;
    if (!alike(actual, expected, type)) expect(show(actual), show(rows)).toBe(show(expected));
  }
}

function unlessRefused<T>(write: () => T, isOwed: boolean) {
  try {
    return write();
  } catch (error) {
    const reason = error instanceof MillraceError ? error.reason : '';
    if (reason.endsWith('cannot be written as Substrait') && !(isOwed && reason.startsWith('the function')))
      return undefined;
    throw error;
  }
}

describe('an exported scalar function keeps its value', { timeout }, () => {
  it.each(byId(ALL_SCALARS))('%s', (id, overload) => {
    const property = fc.property(scalarCases(overload), (sample) => {
      const { call: expression, data } = sample;
      const root = project(inputOf(sample, data.rows), [{ column: newColumn('result', expression.type), expression }]);
      expectKept(
        overload,
        root,
        sample,
        data.rows.map((row) => [row]),
      );
    });
    fc.assert(property, settings(id, CASES));
  });
});

describe('an exported aggregate function keeps its value', { timeout }, () => {
  it.each(byId(ALL_AGGREGATES))('%s', (id, overload) => {
    const property = fc.property(aggregateCases(overload), (sample) => {
      const { call, data } = sample;
      const root = aggregate(inputOf(sample, data.rows), [], [{ column: newColumn('result', call.type), call }]);
      // The catalogue has these for floats alone.
      const viaFloats = ['variance', 'std_dev', 'corr'].includes(overload.name);
      const fitsFloat = (value: Value) => typeof value !== 'bigint' || Number.isSafeInteger(Number(value));
      expectKept(overload, root, sample, [data.rows.filter((row) => !viaFloats || row.every(fitsFloat))]);
    });
    fc.assert(property, settings(id, CASES));
  });
});
