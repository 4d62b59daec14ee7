import { describe, expect, it } from 'vitest';
import type { View } from '../../../src/compiler/bind/bind-scope.js';
import { bindDeclaration } from '../../../src/compiler/declare/bind-declaration.js';
import type { RawDeclaration } from '../../../src/compiler/declare/bound-node.js';
import { call, type Expr, field, literal, parameter } from '../../../src/compiler/declare/expr.js';
import { bindPlaceholders } from '../../../src/compiler/parameters/bind-placeholders.js';
import { RunValues } from '../../../src/compiler/parameters/run-values.js';
import { CompileContext } from '../../../src/ir/compile-context.js';
import { type Limits, resolveLimits } from '../../../src/ir/limits.js';
import { parseType } from '../../../src/ir/parse-type.js';
import { type Filter, values } from '../../../src/ir/relations.js';
import type { Table } from '../../../src/ir/table.js';
import { UserFunctions } from '../../../src/kernels/user-functions.js';
import { looseScope } from '../../support/loose-binding.js';
import { node } from './bound-rows.js';

const I32 = parseType('i32?');
const fields = [
  { name: 'a', type: I32 },
  { name: 's', type: parseType('struct<x:i32,y:string>') },
];
const TABLE: Table = { name: 't', fields, scan: () => [] };
const a = field('a');
const t = node('rows', {});
const where = (filterExpression: Expr, input = t) => node('filter', { filterExpression }, input);
const select = (...expressions: Expr[]) => node('project', { expressions }, t);
const range = (count: number) => Array.from({ length: count }, (_, i) => i);
const repeat = <T>(count: number, first: T, next: (last: T, i: number) => T) => range(count).reduce(next, first);

const bindIn = (scope: ReturnType<typeof looseScope>, declaration: RawDeclaration, table = TABLE) =>
  bindDeclaration(declaration, {
    ...scope,
    functions: new UserFunctions(),
    externalNodes: ['rows'],
    open: () => table,
  });
const bind = (declaration: RawDeclaration, limits?: Partial<Limits>, table?: Table) =>
  bindIn(looseScope(new CompileContext(resolveLimits(limits))), declaration, table);
const past = (name: string) => ({ code: 'limit', message: expect.stringContaining(`limits.${name} is`) });

describe('limits', () => {
  it('counts nodes and expressions as levels', async () => {
    const declaration = where(a.add(1).gt(2), where(a.isNull()));
    await bind(declaration, { depth: 4 });
    await expect(bind(declaration, { depth: 3 })).rejects.toMatchObject(past('depth'));
    await expect(bind(declaration, { declarationDepth: 3 })).rejects.toMatchObject(past('declarationDepth'));
  });

  it('lets a flow be deeper than a Substrait plan, unless depth is set', async () => {
    const filters = (count: number) => repeat(count, t, (input) => where(a.isNull(), input));
    await bind(filters(5000));
    await bind(select(repeat(5000, a, (sum) => sum.add(1))));
    await expect(bind(filters(600), { depth: 500 })).rejects.toMatchObject(past('depth'));
    await expect(bind(filters(10_000))).rejects.toMatchObject(past('declarationDepth'));
  });

  it('takes a chain of ORs as one level, in order', async () => {
    const chain = repeat(30_000, a.eq(-1), (before, i) =>
      i % 2 ? before.or(a.eq(i)) : call('or_kleene', before, a.eq(i)),
    );
    const { condition } = (await bind(where(chain), { depth: 4 })).query.root as Filter;
    const constants = condition.kind === 'or' && condition.operands.map((each) => each.kind === 'call' && each.args[1]);
    expect(constants).toMatchObject([-1, ...range(30_000)].map((value) => ({ value })));
    const mixed = a.isNull().or(a.isNull().and(a.isNull()));
    await expect(bind(where(mixed), { depth: 4 })).rejects.toMatchObject(past('depth'));
  });

  it.each([
    ['a declaration', repeat(40, t, (input) => node('union', {}, input, input))],
    ['an expression', select(repeat(40, a, (sum) => sum.add(sum)))],
    ['a chain', where(repeat(40, a.isNull(), (chain) => chain.or(chain)))],
    ['an operand of nullif', select(repeat(40, a, (last) => last.call('nullif', 1)))],
    ['an operand of a list', where(repeat(40, a.isNull(), (last) => last.isIn([a.isNull(), a.isNotNull()])))],
  ])('counts %s for each use', async (_, declaration) => {
    await expect(bind(declaration, { nodes: 1000 })).rejects.toMatchObject(past('nodes'));
  });

  it('counts the items of a list', async () => {
    await bind(where(a.isIn(range(10))), { nodes: 14 });
    await expect(bind(where(a.isIn(range(11))), { nodes: 14 })).rejects.toMatchObject(past('nodes'));
  });

  it.each([
    ['text', select(literal('é€😀x'))],
    ['bytes', select(literal(new Uint8Array(10)))],
    ['a constant beside an operand', where(a.cast('string').eq('123456789'))],
    ['a label', { ...t, label: '0123456789' }],
    ['a name', node('project', { expressions: [0], names: ['0123456789'] }, t)],
    ["an aggregate's name", node('aggregate', { aggregates: [{ function: 'count', name: '0123456789' }] }, t)],
  ])('counts the bytes of %s', async (_, declaration) => {
    await bind(declaration, { planBytes: 10 });
    await expect(bind(declaration, { planBytes: 9 })).rejects.toMatchObject(past('planBytes'));
  });
});

describe('parameters', () => {
  async function resolved(declaration: RawDeclaration, parameters: unknown[]) {
    const context = new CompileContext();
    const { bound, resolutions } = await bindPlaceholders(
      context.ids,
      (placeholders) => bindIn({ ...looseScope(context), placeholders }, declaration),
      { values: new RunValues({ parameters }), folds: () => false, assumesValues: false },
    );
    return { ...bound.query, kinds: resolutions.map(({ expression }) => expression.kind) };
  }
  const [first, second, third] = range(3).map((reference) => parameter(reference, 'i64?'));

  it('prints apart from a position', () => {
    expect(String(field(0).add(first))).toBe('$0 + ?0');
  });

  it('folds only those that count rows', async () => {
    const fetch = node('fetch', { offset: second, count: third.add(1) }, where(a.gt(first)));
    expect(await resolved({ ...fetch, label: 'from https://host/path?key=1' }, [1, 2, 3])).toMatchObject({
      root: { offset: 2, count: 4 },
      kinds: ['parameter', 'literal', 'literal'],
    });
    expect((await resolved(fetch, [1, null, null])).root).toMatchObject({ offset: 0, count: Infinity });
    expect(await resolved(node('select_k', { k: first, sortKeys: [a.add(second)] }, t), [7, 1])).toMatchObject({
      root: { count: 7 },
      kinds: ['literal', 'parameter'],
    });
  });

  it("folds one that names a struct's field", async () => {
    const { output } = await resolved(select(field('s').get(parameter(0, 'string')), field('s').get(second)), ['y', 0]);
    expect(output.map(({ type }) => type.kind)).toEqual(['string', 'i32']);
  });

  it.each([
    [node('fetch', { count: first }, t), -1, 'a number of rows is negative', 'fetch, count'],
    [node('select_k', { k: first, sortKeys: [a] }, t), null, 'a number of rows is null', 'select_k, k'],
    [node('fetch', { offset: parameter(0, 'fp64') }, t), 1, 'a number of rows has the wrong type', 'fetch, offset'],
    [where(first.eq(parameter(0, 'i32'))), 1, 'parameter 0 has two types', 'filter'],
    [where(a.eq(parameter(-1, 'i32'))), 1, 'a value is not valid', 'filter'],
  ])('refuses case %#', async (declaration, value, reason, place) => {
    await expect(resolved(declaration, [value])).rejects.toMatchObject({ code: 'invalid_plan', reason, place });
  });
});

describe('views', () => {
  const view: View = {
    ...TABLE,
    fields: fields.slice(0, 1),
    expand: async ({ context, size }) => {
      size.enter('view');
      size.leave();
      return values([context.ids.column('inner', I32)], [[1]]);
    },
  };

  it("takes in the definition under the view's names", async () => {
    const { root } = (await bind(where(a.isNull()), {}, view)).query;
    expect(root).toMatchObject({ columns: [{ name: 'a' }], input: { kind: 'project', input: { kind: 'values' } } });
  });

  it('counts its levels below those of the flow', async () => {
    const fetches = (count: number) => repeat(count, t, (input) => node('fetch', {}, input));
    await bind(fetches(600), {}, view);
    await bind(fetches(1), { depth: 3 }, view);
    await expect(bind(fetches(2), { depth: 3 }, view)).rejects.toMatchObject(past('depth'));
  });
});

it.each([
  ['a long OR', where(repeat(10_000, a.isNull(), (chain, i) => chain.or(a.eq(i))))],
  ['a long list', where(a.isIn(range(10_000)))],
  ['a wide project', select(...range(10_000).map((i) => a.add(i)))],
  ['a wide union', node('union', {}, ...range(10_000).map(() => t))],
])('can be cancelled within %s', async (_, declaration) => {
  const controller = new AbortController();
  let checkpoints = 0;
  class Impatient extends CompileContext {
    override checkpoint() {
      if (++checkpoints === 30) controller.abort();
      return super.checkpoint();
    }
  }
  const scope = looseScope(new Impatient(undefined, controller.signal));
  await expect(bindIn(scope, declaration)).rejects.toMatchObject({ code: 'cancelled' });
});
