import { fromBinary, toJsonString } from '@bufbuild/protobuf';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { PlanSchema } from '../../src/gen/substrait/plan_pb.js';
import { arbitraryCase, arbitraryTable, type CaseOptions } from '../../src/testing.js';
import { testEngine } from '../support/engines.js';

/** All the plans of a sample as one JSON text, which is how another engine would see them. */
const written = (options: CaseOptions, numRuns = 40) =>
  fc
    .sample(arbitraryCase(options), { numRuns, seed: 1 })
    .map(({ plan }) => toJsonString(PlanSchema, fromBinary(PlanSchema, plan)))
    .join();

const found = (text: string, pattern: RegExp) =>
  [...new Set(Array.from(text.matchAll(pattern), ([, name]) => name))].sort();

describe('generated cases', () => {
  it('pass strict mode, and come with just the tables that they read', async () => {
    const engine = await testEngine();
    for (const { plan, tables } of fc.sample(arbitraryCase(), { numRuns: 25, seed: 1 })) {
      await engine.check(plan, { strict: true });
      const json = toJsonString(PlanSchema, fromBinary(PlanSchema, plan));
      expect(Object.keys(tables).sort()).toEqual(found(json, /"namedTable":\{"names":\["(\w+)"/g));
    }
  });

  it('hold what is allowed and nothing else, also where writing adds to a plan', () => {
    const json = written({
      relations: ['filter', 'join', 'aggregate'],
      joins: ['left', 'anti'],
      types: ['i32', 'i64', 'string'],
      functions: ['equal', 'lt', 'and', 'count', 'max'],
      subqueries: 0,
    });
    expect(found(json, /"(?:input|left|right)":\{"(\w+)"/g)).toEqual([
      'aggregate',
      'filter',
      'join',
      'project',
      'read',
    ]);
    expect(found(json, /JOIN_TYPE_(\w+)/g)).toEqual(['LEFT', 'LEFT_ANTI']);
    expect(found(json, /"(\w+)":\{[^{}]*"nullability"/g)).toEqual(['bool', 'i32', 'i64', 'string']);
    expect(found(json, /"name":"(\w+):/g)).toEqual(['and', 'count', 'equal', 'lt', 'max']);
    expect(json).not.toMatch(/"(cast|subquery|virtualTable|windowFunction)"/);
  });

  it('leave out what is excepted', () => {
    const features = /"(subquery|windowFunction|decimal)"|"(count):|"(SATURATE)"/g;
    const usedIn = (json: string) => new Set(Array.from(json.matchAll(features), ([all]) => all)).size;
    expect(usedIn(written({}))).toBe(5);
    const except = (name: never) => ({ except: [name] });
    const narrowed = { relations: except('window'), types: except('decimal'), functions: except('count') };
    expect(usedIn(written({ ...narrowed, subqueries: 0, functionOptions: false }))).toBe(0);
  });

  it('take every function that they use as a name in a list', () => {
    const json = written({}, 15);
    expect(json).toContain('"cast"');
    const functions = [...found(json, /"name":"(\w+):/g), 'cast'];
    expect(found(written({ functions }, 15), /"name":"(\w+):/g).filter((name) => !functions.includes(name))).toEqual(
      [],
    );
  });

  it('can be made of next to nothing', () => {
    const json = written({ types: ['date'], functions: [], relations: [], subqueries: 0, depth: 1 }, 10);
    expect(found(json, /"(?:input|left|right)":\{"(\w+)"/g).filter((name) => name !== 'project')).toEqual(['read']);
    expect(found(json, /"(\w+)":\{[^{}]*"nullability"/g).filter((name) => name !== 'bool')).toEqual(['date']);
  });

  it.each([
    [{ relations: ['joins'] }, 'relations has "joins", but takes virtual_table, filter'],
    [{ functions: { except: ['summ'] } }, 'functions has "summ"'],
    [{ types: 'i32' }, 'types must be a list of names, or { except: names }'],
    [{ types: ['list'] }, 'types must allow a type that is not nested'],
    [{ depth: 0 }, 'depth must be a whole number from 1, not 0'],
    [{ order: 'any' }, 'order must be substrait or millrace'],
  ])('refuse the options %j', (options, message) => {
    expect(() => arbitraryCase(options as never)).toThrow(message);
  });
});

it('generated tables keep to their options, and shrink', () => {
  const tables = arbitraryTable({ types: ['fp64', 'string'], maxRows: 6 });
  const sample = fc.sample(tables, { numRuns: 30, seed: 1 });
  const types = sample.flatMap(({ schema }) => schema.fields.map(({ type }) => String(type)));
  expect(new Set(types)).toEqual(new Set(['Float64', 'Utf8']));
  expect(Math.max(...sample.map(({ numRows }) => numRows))).toBe(6);
  const { counterexample } = fc.check(
    fc.property(tables, ({ numRows }) => numRows < 2),
    { seed: 1 },
  );
  expect(fc.stringify(counterexample![0])).toBe('table t (t_0 fp64)\n  0\n  0');
});
