import { DuckDBInstance } from '@duckdb/node-api';
import type { Table } from 'apache-arrow';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { call, type Expr, field, literal, when } from '../../src/index.js';
import { parseType } from '../../src/ir/parse-type.js';
import { formatType } from '../../src/ir/types.js';
import { arrow, engineOver, parquet, ROOT, rows } from '../io/dataset/support.js';
import * as p from '../support/plans.js';

const BERLIN = 'timestamp_tz<6,Europe/Berlin>';
const micros = (iso: string) => BigInt(Date.parse(iso)) * 1000n;
/** Half past midnight on 1 July there. */
const LATE = micros('2024-06-30T22:30:00Z');
const at = field('at');
const part = (component: string, of = at) => call('extract', of).withOptions({ component });
const typesOf = ({ schema }: Table) => schema.fields.map(({ type }) => String(type));

async function engineWith(type = BERLIN, values = [LATE]) {
  const file = await parquet(
    { at: type },
    values.map((value) => [value]),
  );
  const { engine } = await engineOver({ 't.parquet': file });
  await engine.register('t', ROOT);
  return engine;
}

it.each([BERLIN, 'list<timestamp_tz?<9,-03:30>>', 'struct<a:timestamp_tz<0,+05:30>,b:i32>'])('spells %s', (text) => {
  expect(formatType(parseType(text))).toBe(text);
});

describe("a column's zone", () => {
  it.each([
    ['parquet', parquet],
    ['arrow', arrow],
  ])('comes out of a %s file, at any depth', async (extension, write) => {
    const file = await write({ at: BERLIN, inner: `list<struct<at:${BERLIN}>>` }, [[LATE, [[LATE]]]]);
    const { engine } = await engineOver({ [`t.${extension}`]: file });
    const flow = engine.scan(ROOT).select('at', 'inner', field('inner').get(0).get('at'));
    expect(typesOf(await flow.toTable()).map((type) => type.includes('Europe/Berlin'))).toEqual([true, true, true]);
  });

  it('survives every operator and function that gives the timestamp on', async () => {
    const engine = await engineWith();
    const t = engine.from('t');
    const flows = [
      t.orderBy('at').limit(1),
      t.union(t),
      t.groupBy('at').aggregate({ function: 'max', target: 'at' }),
      t.select(at.add(literal('P1D', 'interval_day<0>')), at.cast('timestamp_tz<3>')),
      t.select(call('coalesce', literal(null, 'timestamp_tz<9>'), at), when(at.isNull(), new Date(0), at)),
    ];
    for (const flow of flows) {
      for (const type of typesOf(await flow.toTable())) expect(type).toContain('Europe/Berlin');
    }
  });

  const month = literal('P1M', 'interval_year');
  const text = (value: Expr) => value.cast('string');
  it.each<[string, Expr, unknown]>([
    ['day', part('DAY'), 1n],
    ['hour', part('HOUR'), 0n],
    ['hour in a stated zone', call('extract', at, 'UTC').withOptions({ component: 'HOUR' }), 22n],
    ['hour in another zone', part('HOUR', at.cast('timestamp_tz<6,Asia/Tokyo>')), 7n],
    ['text', text(at), '2024-07-01 00:30:00+02'],
    ['date', text(at.cast('date')), '2024-07-01'],
    ['time', text(at.cast('time<0>')), '00:30:00'],
    ['timestamp, which is in UTC as in Arrow', text(at.cast('timestamp<0>')), '2024-06-30 22:30:00'],
    ['format', call('strftime', at, '%d %H'), '01 00'],
    ['next month', text(at.add(month)), '2024-08-01 00:30:00+02'],
    ['next month, written first', text(month.add(at)), '2024-08-01 00:30:00+02'],
    [
      'start of the day',
      text(call('round_calendar', at, 1).withOptions({ rounding: 'FLOOR', unit: 'DAY', origin: 'DAY' })),
      '2024-07-01 00:00:00+02',
    ],
    ['comparison with text', at.gt('2024-07-01'), true],
    ['comparison with text that has an offset', at.gt('2024-07-01 00:00Z'), false],
    ['comparison with a date', at.gt(literal('2024-07-01', 'date')), true],
    ['comparison with an instant', at.eq(new Date('2024-06-30T22:30:00Z')), true],
  ])('decides its %s, also once exported', async (_, expression, expected) => {
    const engine = await engineWith();
    const flow = engine.from('t').select(expression);
    expect(await rows(flow)).toEqual([[expected]]);
    expect(await rows(engine.execute(await engine.toSubstrait(flow)))).toEqual([[expected]]);
  });

  it('reaches a plan, whose types have none, also over partitions', async () => {
    const file = await parquet({ at: BERLIN }, [[LATE]]);
    const { engine } = await engineOver({ 'k=1/a.parquet': file, 'k=2/a.parquet': file });
    await engine.register('t', ROOT);
    const read = p.read('t', 'at:timestamp_tz<3>');
    const plan = p.plan(p.project(read, p.fn('date_part', p.str('hour'), p.field(0))), 'at', 'hour');
    const table = await engine.execute(plan).toTable();
    expect([typesOf(table)[0], [...table.getChild('hour')!]]).toEqual([
      'Timestamp<MILLISECOND, Europe/Berlin>',
      [0n, 0n],
    ]);
  });

  it('does not pass to an equal column of another zone', async () => {
    const both = await parquet({ at: BERLIN, utc: 'timestamp_tz<6>' }, [[LATE, LATE]]);
    const { engine } = await engineOver({ 't.parquet': both });
    const equal = engine.scan(ROOT).filter(at.eq(field('utc')).and(field('utc').eq(new Date('2024-06-30T22:30:00Z'))));
    expect(await rows(equal.select(part('HOUR'), part('HOUR', field('utc'))))).toEqual([[0n, 22n]]);
    const united = engine
      .scan(ROOT)
      .select('at')
      .union(engine.scan(ROOT).select({ at: field('utc') }));
    expect(await rows(united.filter(text(at.cast('date')).eq('2024-07-01')).select(part('HOUR')))).toEqual([
      [0n],
      [0n],
    ]);
  });

  it('is an error to compute with if it is unknown, and is still handed on', async () => {
    const engine = await engineWith('timestamp_tz<6,Mars/Olympus>');
    expect(typesOf(await engine.from('t').toTable())).toEqual(['Timestamp<MICROSECOND, Mars/Olympus>']);
    await expect(rows(engine.from('t').select(part('HOUR')))).rejects.toThrow(/unknown time zone.*Mars/);
  });

  it.each(['Europe/Berlin', 'America/St_Johns', 'Australia/Lord_Howe'])("agrees with DuckDB's in %s", async (zone) => {
    const seconds = fc.sample(fc.noBias(fc.integer({ min: 0, max: 2 ** 31 })), { seed: 1, numRuns: 300 });
    const instants = seconds.map((second) => BigInt(second) * 1_000_000n);
    const engine = await engineWith(`timestamp_tz<6,${zone}>`, instants);
    const ours = engine.from('t').select(part('DAY'), part('HOUR'), text(at.cast('date')), text(at));
    const instance = await DuckDBInstance.create(':memory:', { autoinstall_known_extensions: 'false' });
    const duck = await instance.connect();
    await duck.run(`SET TimeZone = '${zone}'`);
    const sql = `SELECT day(t), hour(t), t::date::varchar, t::varchar FROM (SELECT to_timestamp(unnest([${seconds}])) t)`;
    const theirs = (await duck.runAndReadAll(sql)).getRows();
    duck.closeSync();
    instance.closeSync();
    expect(await rows(ours)).toEqual(theirs);
  });
});
