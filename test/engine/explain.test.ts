import * as arrow from 'apache-arrow';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { declare, field } from '../../src/index.js';
import { numbers, testEngine } from '../support/engines.js';
import * as p from '../support/plans.js';
import { ddl, forest, write } from '../support/statements.js';

const grain = readFileSync('examples/grain-by-mill.json');
const [a, b] = [p.read('a', 'k:i32'), p.read('b', 'k:i32')];
const hasTwin = p.plan(p.filter(a, p.exists(p.filter(b, p.fn('equal', p.field(0), p.outer(0))))), 'k');
const insert = write('INSERT', 'a', 'k:i32', p.filter(b, p.fn('gt', p.field(0), p.i32(1))));

const linesOf = async (plan, options?) => (await (await testEngine()).explain(plan, options)).trimEnd().split('\n');

describe('without data, explain shows', () => {
  it('the checked plan, with the schema of each node and subquery', async () => {
    expect(await linesOf(hasTwin, { stage: 'checked' })).toEqual([
      'filter any(subquery 1, true)',
      '  -> (k#2: i32)',
      '  subquery 1:',
      '    filter k = k#2',
      '      -> (k: i32)',
      '      scan b [k]',
      '        -> (k: i32)',
      '  scan a [k#2]',
      '    -> (k#2: i32)',
    ]);
  });

  it('the optimized plan, with the rules that fired', async () => {
    const lines = await linesOf(hasTwin, { stage: 'optimized' });
    expect(lines[0]).toMatch(/^join semi on .* rows\)$/);
    expect(lines.at(-1)).toMatch(/^rules: .*decorrelate, mark_to_semi, .*estimate_rows$/);
  });

  it('the pipelines, with their breakers and what each needs', async () => {
    const rows = p.join('OUTER', p.fetch(p.set('UNION_ALL', a, b), 5), b, p.fn('equal', p.field(0), p.field(1)));
    const plan = p.plan(p.fetch(rows, 3), 'x', 'y');
    expect(await linesOf(plan, { stage: 'pipelines' })).toEqual([
      '1: scan a -> project -> fetch 2',
      '2: scan b -> project -> fetch 2',
      '3: fetch 2 -> hash_join 3  (needs 1, 2)',
      '4: scan b -> probe hash_join 3 -> fetch -> result  (needs 3)',
      '5: unmatched rows of hash_join 3 -> project -> fetch -> result  (needs 3, 4)',
    ]);
    const both = await linesOf(plan);
    expect([both[0], ...both.slice(-6)]).toEqual([
      expect.stringMatching(/^fetch 3 from 0/),
      'pipelines:',
      ...(await linesOf(plan, { stage: 'pipelines' })),
    ]);
  });

  it("the code, with each pipeline's function under its heading, and no counters", async () => {
    const [code, pipelines] = [await linesOf(grain, { stage: 'code' }), await linesOf(grain, { stage: 'pipelines' })];
    expect([code[0], code.at(-1), pipelines.length]).toEqual(['(module', ')', 4]);
    for (const [i, pipeline] of pipelines.entries()) {
      expect(code[code.indexOf(`  ;; pipeline ${pipeline}`) + 1]).toContain(
        `(func $pipeline${i + 1} (param $frame i32)`,
      );
    }
    expect(code.join('\n')).toContain('(func $pipeline2.aggregate.merge ');
    expect(code.join('\n')).not.toMatch(/atomic\.rmw\.add|undefined/);
  });

  it('the same as plain data', async () => {
    const engine = await testEngine();
    const json = async (stage) => JSON.parse(await engine.explain(hasTwin, { stage, format: 'json' }));
    const scan = (table, name) => ({
      kind: 'scan',
      detail: `${table} [${name}]`,
      columns: [{ name, type: 'i32' }],
      estimatedRows: expect.any(Number),
      inputs: [],
    });
    expect(await json('optimized')).toEqual({
      plan: {
        ...scan('a', 'k'),
        kind: 'join',
        detail: 'semi on k = k#2, build right',
        pipelines: [2],
        inputs: [
          { ...scan('a', 'k'), pipelines: [2] },
          { ...scan('b', 'k#2'), role: 'build', pipelines: [1] },
        ],
      },
      rules: expect.arrayContaining(['decorrelate']),
      pipelines: [
        { id: 1, steps: ['scan b', 'hash_join 1'], needs: [] },
        { id: 2, steps: ['scan a', 'probe hash_join 1', 'result'], needs: [1] },
      ],
    });
    expect(Object.keys(await json('checked'))).toEqual(['plan']);
    expect(Object.keys(await json('code'))).toEqual(['plan', 'rules', 'pipelines', 'code']);
  });

  it.each([undefined, 'checked', 'optimized', 'pipelines', 'code'] as const)(
    'declarations, changes and open parameters at the stage %s',
    async (stage) => {
      const engine = await testEngine();
      const { schema } = numbers(0);
      await engine.register('old', numbers(1));
      const declaration = engine.scan('absent/*.parquet', { schema }).filter(field('n').gt(1)).declaration;
      const parameter = { dynamicParameter: { type: p.type('i32'), parameterReference: 0 } };
      const open = p.plan(p.filter(a, p.fn('lt', p.field(0), parameter)), 'k');
      for (const format of stage === 'code' ? ['text', 'json'] : ['text', 'json', 'svg']) {
        const explain = (plan) => engine.explain(plan, { stage, format });
        expect(await explain(declaration)).toContain('absent/*.parquet');
        expect(await explain(open)).toContain('filter');
        expect(await explain(forest(insert))).toMatch(/(change to|"table":) .*store.*filter/s);
        expect(await explain(forest(ddl('DROP', 'TABLE', 'old')))).toContain('drop');
      }
      expect(engine.tables()).toEqual([{ name: 'old', kind: 'memory' }]);
    },
  );
});

it.each([
  [{ stage: 'parsed' }, 'stage must be one of checked, optimized, pipelines, code, not parsed'],
  [{ format: 'png' }, 'format must be one of text, json, svg, not png'],
  [{ stage: 'code', format: 'svg' }, 'the stage code has the formats text and json'],
  [{ stage: 'checked', analyze: true }, 'analyze goes with the stages optimized and pipelines'],
  [{ analyze: 'no' }, 'analyze must be true or false'],
  [{ onTrace() {} }, 'onTrace needs analyze'],
  [{ signal: AbortSignal.abort() }, 'cancelled'],
])('refuses the options %j', async (options, message) => {
  await expect(linesOf(grain, options)).rejects.toThrow(message);
});

describe('analyze refuses', () => {
  it('a change, and makes none', async () => {
    const engine = await testEngine();
    for (const name of 'ab') await engine.register(name, arrow.tableFromArrays({ k: Int32Array.of(1, 2, 3) }));
    for (const change of [insert, ddl('DROP', 'TABLE', 'a')]) {
      await expect(engine.explain(forest(change), { analyze: true })).rejects.toMatchObject({
        code: 'unsupported',
        message: expect.stringContaining('refuses one that changes "a"'),
      });
    }
    expect((await engine.from('a').toTable()).numRows).toBe(3);
  });

  it.each([
    ['write', { baseDir: 'out' }, 'writes files'],
    ['consuming_sink', { consume: () => expect.unreachable() }, 'calls a consumer'],
  ])('the sink %s', async (node, options, effect) => {
    const engine = await testEngine();
    const sink = { ...declare(node, options), inputs: [engine.from(numbers(3)).declaration] };
    await expect(engine.explain(sink, { analyze: true })).rejects.toThrow(`refuses one that ${effect}`);
  });

  it('a plan without its data', async () => {
    await expect(linesOf(grain, { analyze: true })).rejects.toThrow('unknown table');
  });
});
