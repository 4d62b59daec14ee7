import fc from 'fast-check';
import { expect, it } from 'vitest';
import { evaluate } from '../../src/interpreter/evaluate.js';
import { looseIds, newColumn } from '../../src/ir/column-ids.js';
import { columnRef } from '../../src/ir/expressions.js';
import { project, scan } from '../../src/ir/relations.js';
import type { Value } from '../../src/ir/values.js';
import { mapChildren } from '../../src/ir/walk-expression.js';
import { higherOrderCall } from '../../src/kernels/lambda-calls.js';
import { makeList, makeStruct, structField } from '../../src/kernels/nested.js';
import { expressionCases } from '../../src/testing/arbitraries/cases.js';
import { unlessFailing } from '../../src/testing/oracle.js';
import { runQuery } from '../support/run-query.js';
import { engineTable } from './support/engine-table.js';
import { runs, timeout } from './support/settings.js';

it('gives an expression the same values and failures inside a lambda as outside', { timeout }, async () => {
  const property = fc.asyncProperty(
    expressionCases(),
    fc.boolean(),
    async ({ data, columns, expression }, optimize) => {
      // The first columns reach the body as fields of its parameter, and the rest are captured.
      const packed = columns.slice(0, 4);
      const element = makeStruct(packed.map(columnRef));
      const parameter = newColumn('x', element.type);
      const unpack = (node: typeof expression): typeof expression => {
        const index = packed.findIndex(({ id }) => node.kind === 'column' && node.id === id);
        return index < 0 ? mapChildren(node, unpack) : structField(columnRef(parameter), index);
      };
      const mapped = higherOrderCall(looseIds, 'transform', makeList([element]), {
        parameters: [parameter],
        body: unpack(expression),
      });

      const valueFor = (row: readonly Value[], of = expression) =>
        unlessFailing(() => evaluate(of, (id) => row[columns.findIndex((column) => column.id === id)]));
      const good = data.rows.filter((row) => valueFor(row) !== undefined);
      expect(data.rows.filter((row) => valueFor(row, mapped) !== undefined)).toEqual(good);
      const input = scan(engineTable({ ...data, rows: good }), [...columns.keys()], columns);
      const root = project(input, [{ column: newColumn('result', mapped.type), expression: mapped }]);
      expect(await runQuery(root, { threads: 1, optimize })).toEqual(good.map((row) => [[valueFor(row)]]));
    },
  );
  await fc.assert(property, runs(150));
});
