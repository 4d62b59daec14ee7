import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { compile } from '../../src/compiler/compile.js';
import { looseIds, newColumn } from '../../src/ir/column-ids.js';
import { columnRef, type Expression, literal, scalarSubquery } from '../../src/ir/expressions.js';
import { parseType } from '../../src/ir/parse-type.js';
import { project, scan } from '../../src/ir/relations.js';
import { compareKeys, type Value } from '../../src/ir/values.js';
import { call } from '../../src/kernels/calls.js';
import { cast } from '../../src/kernels/coerce.js';
import { higherOrderCall, invoke } from '../../src/kernels/lambda-calls.js';
import { listElement, makeList, makeMap, makeStruct, mapValue, masked, structField } from '../../src/kernels/nested.js';
import { planCases } from '../../src/testing/arbitraries/cases.js';
import { expectSameRows, interpretOn, unlessFailing } from '../../src/testing/oracle.js';
import { looseContext } from '../support/loose-binding.js';
import { runQuery } from '../support/run-query.js';
import { engineTable } from './support/engine-table.js';
import { runs, timeout } from './support/settings.js';

const modes = fc.record(
  {
    threads: fc.constantFrom(1, 1, 2),
    optimize: fc.boolean(),
    morselRows: fc.constantFrom(undefined, 1, 3, 64),
    fuel: fc.constantFrom(undefined, 1, 5),
  },
  { noNullPrototype: true },
);

function tableOf(types: readonly string[], rows: readonly (readonly Value[])[]) {
  const columns = types.map((type, i) => newColumn(`c${i}`, parseType(type)));
  const table = engineTable({ name: 't', fields: columns, rows, storage: 'stream', batchSizes: [1000] });
  const select = (...expressions: Expression[]) =>
    project(
      scan(table, [...columns.keys()], columns),
      expressions.map((expression) => ({ column: newColumn('result', expression.type), expression })),
    );
  return { columns: columns.map(columnRef), select };
}

describe('nested values', { timeout }, () => {
  it.each([
    { name: 'single operators', depth: 1, maxRows: 20, count: 100, pieceBytes: undefined },
    { name: 'deep plans', depth: 3, maxRows: 10, count: 50, pieceBytes: undefined },
    { name: 'subqueries', depth: 1, nesting: 1, maxRows: 8, count: 50, pieceBytes: undefined },
    { name: 'long tables', depth: 1, maxRows: 600, count: 10, pieceBytes: undefined },
    { name: 'breakers that spill', depth: 2, maxRows: 10, count: 20, pieceBytes: 200 },
  ])("give the interpreter's rows in $name", async ({ depth, nesting = 0, maxRows, count, pieceBytes }) => {
    const plans = planCases({ depth, nesting, maxRows, tableOf: engineTable, isNested: true });
    const property = fc.asyncProperty(plans, modes, async (plan, mode) => {
      const expected = unlessFailing(() => interpretOn(plan, plan.root));
      fc.pre(expected !== undefined);
      expectSameRows(await runQuery(plan.root, { ...mode, pieceBytes }), expected, plan);
    });
    await fc.assert(property, runs(count));
  });

  it('are read far into a chunk, by inline code and by a plain definition', async () => {
    const rows = Array.from({ length: 1000 }, (_, i): Value[] => [
      Array.from({ length: 150 }, (_, k) =>
        k === i % 150 ? null : [BigInt(i * k), k % 7 ? `${k}` : null, [k % 2 === 0]],
      ),
    ]);
    const { columns, select } = tableOf(['list<struct?<a:i64,b:string?,c:list<bool>>>'], rows);
    const same = {
      name: 'same',
      id: 'user:same',
      canFail: () => false,
      implement: () => (args: readonly Value[]) => args[0],
    };
    const passed: Expression = { kind: 'call', fn: same, args: columns, options: {}, type: columns[0].type };
    const root = select(call('equal', [columns[0], passed]), listElement(columns[0], literal(-1, parseType('i32'))));
    const expected = rows.map(([list]) => [true, (list as Value[]).at(-1)]);
    expect(await runQuery(root, { threads: 1, optimize: false })).toEqual(expected);
  });

  it('are sorted stably, however long the list', async () => {
    const list = fc.array(fc.constantFrom(null, NaN, -0, 0, 1, -1, 2.5, Infinity), { maxLength: 150, size: 'max' });
    const property = fc.asyncProperty(
      fc.array(list),
      fc.boolean(),
      fc.boolean(),
      async (lists, descending, nullsFirst) => {
        const { columns, select } = tableOf(
          ['list<fp64?>'],
          lists.map((own) => [own]),
        );
        const direction = [`${descending ? 'DESC' : 'ASC'}_NULLS_${nullsFirst ? 'FIRST' : 'LAST'}`];
        const rows = await runQuery(select(call('sort', columns, { options: { direction } })), {
          threads: 1,
          optimize: false,
        });
        expect(rows).toEqual(
          lists.map((own) => [own.toSorted((a, b) => compareKeys([a], [b], [{ descending, nullsFirst }]))]),
        );
      },
    );
    await fc.assert(property, runs(20));
  });

  it("are not made from the padding of a subquery's missing row", async () => {
    const { columns, select } = tableOf(['i32'], []);
    const value = scalarSubquery(select(mapValue(makeMap(columns, columns), columns[0])));
    expect(await runQuery(tableOf(['i32'], [[1]]).select(value), { threads: 1, optimize: true })).toEqual([[null]]);
  });

  it('are made, read and compared with no call to a plain definition', async () => {
    const { columns, select } = tableOf(['list?<i32?>', 'map<string,i64?>', 'struct?<a:string?,b:fp64>', 'string'], []);
    const [list, map, struct, text] = columns;
    const element = newColumn('x', parseType('i32?'));
    const lambda = { parameters: [element], body: call('is_null', [columnRef(element)]) };
    const first = listElement(list, literal(0, parseType('i32')));
    const root = select(
      ...[first, mapValue(map, text), structField(struct, 1), call('cardinality', [list]), call('sort', [list])],
      ...[makeList([struct, struct]), makeStruct([list, text]), makeMap([text], [map])],
      ...[call('lt', [list, call('sort', [list])]), cast(list, parseType('list<i64?>'))],
      masked(list, { kind: 'list', selection: [0, [-2, 9]] }),
      ...['transform', 'filter', 'any_match', 'all_match'].map((name) => higherOrderCall(looseIds, name, list, lambda)),
      invoke(looseIds, { ...lambda, body: makeList([columnRef(element), columnRef(element)]) }, [first]),
    );
    const { sites } = await compile(root, { optimize: false, sharedMemory: false, context: looseContext() });
    expect(sites).toEqual([]);
  });
});
