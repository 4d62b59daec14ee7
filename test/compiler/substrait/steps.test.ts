import { fromJson, type JsonValue, toBinary } from '@bufbuild/protobuf';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { BindScope, View } from '../../../src/compiler/bind/bind-scope.js';
import { PlanSize } from '../../../src/compiler/bind/plan-size.js';
import { bindingSteps, bindPlan } from '../../../src/compiler/substrait/bind-plan.js';
import { decodePlan, planSteps } from '../../../src/compiler/substrait/decode.js';
import { parseLargeJson } from '../../../src/compiler/substrait/wire/large-json.js';
import { type Plan, PlanSchema } from '../../../src/gen/substrait/plan_pb.js';
import { CompileContext } from '../../../src/ir/compile-context.js';
import { DEFAULT_LIMITS, type Limits } from '../../../src/ir/limits.js';
import { atOnce, type Steps } from '../../../src/ir/steps.js';
import * as p from '../../support/plans.js';
import { bare, bind, catalog, failure, l, onOneRow } from './harness.js';

const range = <T>(length: number, item: (i: number) => T) => Array.from({ length }, (_, i) => item(i));
const nest = (depth: number, innermost: p.Json, wrap: (inner: p.Json) => p.Json) =>
  range(depth, (i) => i).reduce(wrap, innermost);
const within = (limits: Partial<Limits>) => new CompileContext({ ...DEFAULT_LIMITS, ...limits });
/** Built without a walk, which the deepest of these plans would not survive. `name` is their one function. */
const calling = (name: string, rel: p.Json) => ({ ...bare(p.project(l, p.fn(name))), relations: [{ rel }] });
const call = (...args: p.Json[]) => ({
  scalarFunction: { functionReference: 1, arguments: args.map((value) => ({ value })) },
});
const inList = (length: number) =>
  bare(p.filter(l, { singularOrList: { value: p.field(0), options: range(length, p.i32) } }));

const hexOf = (plan: Plan) => Buffer.from(toBinary(PlanSchema, plan)).toString('hex');

function countSteps(steps: Steps<unknown>) {
  let count = 1;
  while (!steps.next().done) count++;
  return count;
}

describe('decoding in steps', () => {
  const json = inList(30_000);
  const message = fromJson(PlanSchema, json as JsonValue);

  it.each<[string, string | object]>([
    ['parsed JSON', json],
    ['text', JSON.stringify(json)],
    ['binary', toBinary(PlanSchema, message)],
    ['a message', message],
  ])('pauses often in %s, and gives the same plan', (_, source) => {
    expect(hexOf(decodePlan(source))).toBe(hexOf(message));
    // The reader's pauses come before the fault, and those of later walks do not.
    const steps = planSteps(source, { ...DEFAULT_LIMITS, nodes: 59_000 });
    let count = 0;
    const error = failure(() => {
      while (!steps.next().done) count++;
    });
    expect(error.code).toBe('limit');
    expect(count).toBeGreaterThan(100);
  });

  it('lets the caller change its source after the first step', () => {
    const ordinary = inList(9900);
    const expected = hexOf(decodePlan(ordinary));
    const erase = (node: unknown) => {
      if (node instanceof Uint8Array) node.fill(0);
      else if (typeof node === 'object' && node !== null) {
        for (const [key, child] of Object.entries(node)) {
          erase(child);
          Reflect.deleteProperty(node, key);
        }
      }
    };
    const text = JSON.stringify(ordinary);
    for (const source of [JSON.parse(text), decodePlan(text), Buffer.from(expected, 'hex'), Buffer.from(text)]) {
      const steps = planSteps(source, DEFAULT_LIMITS);
      expect(steps.next().done).toBe(false);
      erase(source);
      expect(hexOf(atOnce(steps))).toBe(expected);
    }
  });

  it('refuses a message that holds a wrong scalar or itself', () => {
    const planOf = (rel: object) => ({ $typeName: 'substrait.Plan', relations: [{ rel }] });
    expect(failure(() => decodePlan(planOf({ reference: { subtreeOrdinal: 0.5 } }))).message).toMatch(
      /^the Plan message is malformed/,
    );
    const loop = { fetch: { input: {} } };
    loop.fetch.input = loop;
    expect(failure(() => decodePlan(planOf(loop))).code).toBe('limit');
  });
});

describe('large JSON text', () => {
  const parse = (text: string) => atOnce(parseLargeJson(text));

  it('is accepted and read as JSON.parse does', () => {
    const edit = fc.tuple(fc.nat(), fc.nat(1), fc.constantFrom('', ...'{}[],:"\\ \n\t\0\u00a0-+.e01x'));
    const property = fc.property(
      fc.jsonValue({ stringUnit: 'binary' }),
      fc.nat(2),
      fc.array(edit, { maxLength: 2 }),
      (value, indent, edits) => {
        let text = JSON.stringify(value, null, indent);
        for (const [place, removed, added] of edits) {
          const at = place % (text.length + 1);
          text = text.slice(0, at) + added + text.slice(at + removed);
        }
        fc.pre(!/(?<![.\d])\d{16}/.test(text));
        let expected: unknown;
        try {
          expected = JSON.parse(text);
        } catch {
          expected = undefined;
        }
        expect(parse(text)).toEqual(expected);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 5000 });
  });

  it('keeps long integers exact, and takes __proto__ as a key', () => {
    expect(parse('[-9007199254740993, 123456789012345, 1234567890123456.5]')).toEqual([
      '-9007199254740993',
      123456789012345,
      1234567890123456.5,
    ]);
    expect(Object.keys(parse('{"__proto__": {"a": 1}}') as object)).toEqual(['__proto__']);
  });

  it('has the error of a small text when it is cut off', () => {
    const cut = (padding: number) => failure(() => decodePlan(`{${' '.repeat(padding)}"relations": [`)).message;
    expect(cut(2 ** 19)).toBe(cut(0));
  });
});

describe('binding in steps', () => {
  const LONG = 5000;
  const columns = range(LONG, (i) => `c${i}:i32`).join(', ');

  it.each<[string, p.Json]>([
    ['an IN list', inList(LONG)],
    [
      'a chain of ORs',
      calling(
        'or',
        p.filter(
          l,
          nest(LONG, p.bool(false), (inner) => call(inner, p.bool(false))),
        ),
      ),
    ],
    ['a projection', bare(p.project(l, ...range(LONG, p.i32)))],
    ['a virtual table', bare(p.virtual('a:i32', ...range(LONG, (i) => [p.i32(i)])))],
    ['a wide schema', bare(p.read('wide', columns))],
    ['a list literal', bare(onOneRow(p.lit({ list: { values: range(LONG, (i32) => ({ i32 })) } })))],
    ['a CASE', bare(onOneRow({ ifThen: { ifs: range(LONG, (i) => ({ if: p.bool(false), then: p.i32(i) })) } }))],
  ])('pauses in %s, but not at every item', (_, json) => {
    const count = countSteps(bindingSteps(decodePlan(json), catalog, { assumeTables: true }));
    expect(count).toBeGreaterThan(LONG / 256);
    expect(count).toBeLessThan(LONG / 10);
  });

  it('finds the common type of a long list', () => {
    const values = [...range(LONG, (i32) => ({ i32 })), { i64: '1', nullable: true }];
    const [{ type }] = bind(bare(onOneRow(p.lit({ list: { values } })))).query.output;
    expect(type).toMatchObject({ element: { kind: 'i64', nullable: true } });
  });

  it('numbers the columns of each binding from its own context', () => {
    const idsOf = () => bind(bare(p.cross(l, l))).query.root.columns.map(({ id }) => id);
    expect([idsOf(), idsOf()]).toEqual([
      [1, 2],
      [1, 2],
    ]);
  });

  it('expands a view once, within the size of its reader', async () => {
    const definition = decodePlan(bare(p.fetch(p.fetch(l, 2), 1)));
    let expansions = 0;
    const view: View = {
      ...catalog.table(['l'])!,
      async expand(scope: BindScope) {
        expansions++;
        return (await scope.context.drive(bindingSteps(definition, catalog, scope))).query.root;
      },
    };
    const read = (context: CompileContext) =>
      context.drive(bindingSteps(decodePlan(bare(l)), { table: () => view, names: [] }, { context }));
    expect((await read(within({ depth: 7 }))).query.root.kind).toBe('fetch');
    expect(expansions).toBe(1);
    await expect(read(within({ depth: 6 }))).rejects.toMatchObject({ code: 'limit' });
  });

  it('counts each reading of a plan afresh', () => {
    const json = p.producedBy('DuckDB', 40, p.plan(p.project(l, p.i32(1)), 'k', 'one'));
    const bindWithin = (nodes: number) => bind(json, { size: new PlanSize({ ...DEFAULT_LIMITS, nodes }) });
    expect(bindWithin(5).query.output).toHaveLength(2);
    expect(failure(() => bindWithin(4)).code).toBe('limit');
  });
});

describe('depth', () => {
  const DEEP: [string, (levels: number) => p.Json][] = [
    [
      'calls',
      (n) =>
        p.project(
          l,
          nest(n, p.field(0), (inner) => call(inner)),
        ),
    ],
    [
      'conditionals',
      (n) =>
        p.project(
          l,
          nest(n, p.bool(true), (inner) => ({ ifThen: { ifs: [{ if: inner, then: p.bool(true) }] } })),
        ),
    ],
    ['joins', (n) => nest(n, l, (inner) => p.join('LEFT_SEMI', inner, l, p.bool(true)))],
    ['subqueries', (n) => nest(n >> 1, l, (inner) => p.filter(l, p.exists(inner)))],
  ];

  it.each(DEEP)('binds %s as deep as the default limit allows', (_, build) => {
    expect(bindPlan(decodePlan(calling('negate', build(497))), catalog).query.output.length).toBeGreaterThan(0);
    expect(failure(() => bindPlan(decodePlan(calling('negate', build(500))), catalog)).message).toMatch(
      /limits\.depth is 500/,
    );
  });

  it('reports an overflow of the stack as a limit', () => {
    const json = calling('negate', DEEP[0][1](30_000));
    const error = failure(() => bindPlan(decodePlan(json), catalog, { context: within({ depth: Infinity }) }));
    expect(error).toMatchObject({ code: 'limit', reason: expect.stringContaining('for the stack') });
  });
});
