import * as arrow from 'apache-arrow';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { Executor } from '../../src/engine/execution/executor.js';
import { call, type Expr, field, parameter, type QueryResult } from '../../src/index.js';
import { rowsOf, testEngine } from '../support/engines.js';
import * as p from '../support/plans.js';

beforeEach(() => {
  const spy = vi.spyOn(Executor.prototype, 'compile');
  return () => spy.mockRestore();
});

/** For each program compiled so far, the functions that it computes in JavaScript. */
async function hostCalls(): Promise<string[][]> {
  const programs = await Promise.all(vi.mocked(Executor.prototype.compile).mock.results.map(({ value }) => value));
  return programs.map((program) => [...program.hostCalls.values()].flatMap((names) => [...names]));
}

const column = async (result: QueryResult) => rowsOf(await result.toTable()).flat();
const outcome = (result: QueryResult) => column(result).catch(({ code }) => ({ code }));

/** Its texts are too many for a dictionary, to which a function would be applied while compiling. */
async function engineWithTable() {
  const engine = await testEngine({ threads: 1 });
  const rows = Array.from({ length: 1100 }, (_, i) => i);
  const texts = (text: (i: number) => string) =>
    arrow.vectorFromArray(
      rows.map((i) => (i === 2 ? null : text(i))),
      new arrow.Utf8(),
    );
  const instants = rows.map((i) => Date.UTC(2024, 0, 31 + i, 23));
  const table = new arrow.Table({
    s: texts((i) => `rye${i}`),
    d: texts((i) => `${1000 + i}-03-04`),
    at: arrow.vectorFromArray(instants, new arrow.TimestampMillisecond('UTC')),
  });
  await engine.register('t', table);
  return engine;
}

const [S, D, AT, GIVEN] = [field('s'), field('d'), field('at'), parameter(1, 'string?')];
const PATTERNS = ['e1', '^r.e\\d$', '('];
const ZONES = ['Asia/Tokyo', 'America/Lima', 'Nowhere/Land'];
const FORMATS = ['%Y-%m-%d', '%Y-%d-%m', '%Q'];

/** Each has two good values and a bad one. */
const CASES: [string, Expr, string[]][] = [
  ['a regular expression', call('regexp_like', S, GIVEN), PATTERNS],
  ['a cast pattern', call('regexp_strpos', S, GIVEN.cast('varchar?<20>')), PATTERNS],
  ['a computed pattern', call('regexp_like', S, call('concat', call('lower', GIVEN), '$')), PATTERNS],
  ['a replacement', call('regexp_replace', S, 'r(y)', GIVEN), ['<\\1>', '$0$0', '\\7']],
  ['a strftime pattern', call('strftime', AT, GIVEN), FORMATS],
  ['a strptime pattern', call('strptime_date', D, GIVEN), FORMATS],
  ["strftime's zone", call('strftime', AT, '%H', GIVEN), ZONES],
  ["strptime's zone", call('strptime_timestamp', D, '%Y-%m-%d', GIVEN), ZONES],
  ["a local time's zone", call('local_timestamp', AT, GIVEN), ZONES],
  ['an assumed zone', call('assume_timezone', call('local_timestamp', AT, 'UTC'), GIVEN), ZONES],
];

describe('a parameter that an emitter needs constant', () => {
  it.each(CASES)('keeps the call in generated code: %s', async (_, x, [first, second, bad]) => {
    const engine = await engineWithTable();
    const flow = engine.from('t').select({ x });
    const prepared = await engine.prepare(flow);
    const values = [first, second, first];
    const results = [];
    for (const value of values) results.push(await column(prepared.execute({ parameters: { 1: value } })));
    expect(await hostCalls()).toEqual([[], []]);
    expect(results[0]).not.toEqual(results[1]);
    for (const [i, value] of values.entries()) {
      expect(results[i]).toEqual(await column(engine.execute(flow, { parameters: { 1: value } })));
    }
    expect(new Set(await column(prepared.execute({ parameters: { 1: null } })))).toEqual(new Set([null]));
    expect(await outcome(prepared.execute({ parameters: { 1: bad } }))).toEqual({ code: 'execution' });
    expect(await engine.explain(flow, { parameters: { 1: first } })).not.toContain('in JavaScript');
  });

  it('is found through a computed column, and leaves other parameters open', async () => {
    const engine = await engineWithTable();
    const prepared = await engine.prepare(
      engine
        .from('t')
        .select({ s: S, pattern: GIVEN })
        .filter(call('regexp_like', S, field('pattern')))
        .select({ x: call('concat', S, parameter(2, 'string')) }),
      { parameters: { 1: 'e7$' } },
    );
    expect(await hostCalls()).toEqual([[]]);
    for (const end of ['!', '?'])
      expect(await column(prepared.execute({ parameters: { 2: end } }))).toEqual([`rye7${end}`]);
    expect(await hostCalls()).toEqual([[]]);
  });

  it('is still wanted after a run that lacked it', async () => {
    const engine = await engineWithTable();
    const prepared = await engine.prepare(
      engine
        .from('t')
        .filter(call('regexp_like', S, GIVEN))
        .select({ s: S }),
    );
    expect(await outcome(prepared.execute())).toEqual({ code: 'invalid_plan' });
    expect(await column(prepared.execute({ parameters: { 1: 'e7$' } }))).toEqual(['rye7']);
    expect(await hostCalls()).toEqual([[]]);
  });

  it('fails for a bad value only if a row reaches the call', async () => {
    const engine = await engineWithTable();
    const none = engine.from('t').filter(S.eq('oats'));
    const prepared = await engine.prepare(none.select({ x: call('regexp_like', S, GIVEN) }));
    expect(await column(prepared.execute({ parameters: { 1: '(' } }))).toEqual([]);
  });

  it.each([
    ['a LIKE pattern', call('like', S, GIVEN)],
    ['a pattern that also reads the row', call('regexp_like', S, call('concat', S, GIVEN))],
    ['the text that is searched', call('regexp_like', call('concat', S, GIVEN), 'a$')],
  ])('is not %s', async (_, x) => {
    const engine = await engineWithTable();
    const prepared = await engine.prepare(engine.from('t').select({ x }));
    for (const value of ['a', 'b']) await column(prepared.execute({ parameters: { 1: value } }));
    expect(await hostCalls()).toHaveLength(1);
  });
});

describe('the current time zone as an argument', () => {
  const zone = { executionContextVariable: { currentTimezone: { nullability: 'NULLABILITY_REQUIRED' } } };
  const hours = p.fn('strftime', p.field(0), p.str('%H'), zone);
  const plan = p.plan(p.emit(p.project(p.read('t', 'at:timestamp_tz?<3>'), hours), 1), 'hour');

  it('is compiled for each zone', async () => {
    const engine = await engineWithTable();
    const prepared = await engine.prepare(plan);
    const firsts = [];
    for (const timeZone of ['UTC', 'Asia/Tokyo', 'UTC']) firsts.push((await column(prepared.execute({ timeZone })))[0]);
    expect(firsts).toEqual(['23', '08', '23']);
    expect(await hostCalls()).toEqual([[], []]);
    expect(await engine.explain(plan)).not.toContain('in JavaScript');
  });
});
