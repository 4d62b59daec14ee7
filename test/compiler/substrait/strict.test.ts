import { expect, it } from 'vitest';
import { testEngine } from '../../support/engines.js';
import * as p from '../../support/plans.js';
import { bare, bind, failure, l, r, t } from './harness.js';

const { field, i32 } = p;
const strict = { strict: true };
const typed = (name: string, type: string, ...args: (p.Json | string)[]) =>
  p.fnWith(name, args, { outputType: p.type(type) });
const same = typed('equal:any_any', 'bool?', field(0), field(1));
const positive = typed('gt:any_any', 'bool?', field(0), i32(0));
const count = p.measure('count:', [], { outputType: p.type('i64') });
const oneRow = p.virtual('', []);

it.each<[string, p.Json]>([
  [
    'a read with a filter and a mask',
    bare(p.withFields(t, { filter: positive, projection: { select: { structItems: [{ field: 1 }] } } })),
  ],
  ['one empty grouping', bare({ aggregate: { input: t, groupings: [{}], measures: [count] } })],
  ['a grouping expression listed twice', bare(p.aggregate(t, [field(0), field(0)], count))],
  [
    'an enum argument in lower case',
    bare(p.project(oneRow, typed('extract:req_date', 'i64', 'year', p.date('2020-01-01')))),
  ],
  ['a conditional with no else', bare(p.project(l, p.ifThen([[positive, p.str('a')]])))],
  ['a semi join', bare(p.join('LEFT_SEMI', l, r, same))],
  [
    'new fields beside deleted ones',
    {
      ...bare({ fetch: { input: p.filter(l, positive), count: '1', countExpr: p.i64(1) } }),
      extensionUris: [{ uri: '/functions_comparison.yaml' }],
    },
  ],
  [
    "an old DuckDB's project that keeps its input",
    p.producedBy('DuckDB', 53, p.plan(p.project(l, i32(1)), 'k', 'one')),
  ],
])('accepts %s', (_, json) => {
  expect(bind(json, strict).adaptations).toEqual([]);
});

it.each<[string, p.Json, string]>([
  ['deleted integer offset', { fetch: { input: l, count: '1' } }, 'fetch'],
  ['JOIN_TYPE_SEMI', p.fetch(p.join('SEMI', l, r, same), 1), 'fetch.input.join'],
  ['no output type', p.project(l, positive, p.fn('negate:i32', field(0))), 'project.expressions[1].scalarFunction'],
  ['no root', p.project(l, { selection: p.reference(0, {}) }), 'project.expressions[0].selection'],
  ['differs in case', p.cross(l, p.read('r', 'K:i32')), 'cross.right.read'],
])('names the departure and its place: %s', (reason, rel, place) => {
  expect(bind(bare(rel)).adaptations).toHaveLength(1);
  expect(failure(() => bind(bare(rel), strict))).toMatchObject({
    code: 'invalid_plan',
    reason: expect.stringContaining(reason),
    place: `relations[0].rel.${place}`,
  });
});

it('is an option of the engine', async () => {
  const engine = await testEngine({ threads: 1, strict: true });
  const rows = p.virtual('x:i32', [i32(1)], [i32(2)]);
  expect((await engine.execute(p.plan(p.fetch(rows, 1), 'x')).toTable()).numRows).toBe(1);
  const old = p.plan({ fetch: { input: rows, count: '1' } }, 'x');
  await expect(engine.execute(old).toTable()).rejects.toThrow(/strict mode.*deleted integer offset or count/);
});
