import { describe, expect, it } from 'vitest';
import type { AggregateSpec } from '../../../src/compiler/declare/aggregate-specs.js';
import { splitPlan } from '../../../src/compiler/pipelines/split.js';
import { interpret } from '../../../src/interpreter/interpret.js';
import { looseIds, newColumn } from '../../../src/ir/column-ids.js';
import { values } from '../../../src/ir/relations.js';
import { atOnce } from '../../../src/ir/steps.js';
import { type DataType, decimalType, formatType, simpleType } from '../../../src/ir/types.js';
import type { Value } from '../../../src/ir/values.js';
import { lowerSpecs } from '../../support/lower-specs.js';
import { runQuery } from '../../support/run-query.js';

const [I32, I64, FP64, BOOL] = (['i32', 'i64', 'fp64', 'bool'] as const).map((kind) => simpleType(kind, true));
const MONEY = decimalType(5, 2, true);

const DATA = {
  ints: [I32, [null, 3, 1, 3, null, 2, 1]],
  full: [I32, [10, 1, 3, 2, 4]],
  skewed: [I32, [0, 2, 4, 10]],
  empty: [I32, []],
  nulls: [I32, [null, null]],
  bytes: [simpleType('u8'), [200, 200]],
  close: [I64, [2n ** 62n, 2n ** 62n + 1n, 2n ** 62n + 2n, 2n ** 62n + 3n]],
  hugeThenZero: [I64, [...Array<bigint>(20).fill(2n ** 62n), 0n]],
  floats: [simpleType('fp32', true), [1, NaN, 2, NaN, -4, 0]],
  nans: [FP64, [NaN, NaN]],
  infinite: [FP64, [Infinity, 1, -Infinity, Infinity, 2]],
  offset: [FP64, [1e15 + 1, 1e15 + 2, 1e15 + 3, 1e15 + 4]],
  money: [MONEY, [125n, 255n, 33n]],
  noMoney: [MONEY, []],
  tie: [MONEY, [...Array<bigint>(400).fill(50n), ...Array<bigint>(399).fill(200n), 1n]],
  words: [simpleType('string', true), ['pear', null, 'apple', 'pear', 'fig', null]],
  mixed: [BOOL, [true, null, false]],
  trueOrNull: [BOOL, [true, null]],
  falseOrNull: [BOOL, [false, null]],
  noBools: [BOOL, []],
} satisfies Record<string, [DataType, Value[]]>;

function tableOf(data: keyof typeof DATA) {
  const [type, column] = DATA[data];
  const rows = column.map((x) => [7, x]);
  return values([newColumn('k', I32), newColumn('x', type)], rows);
}

const lower = (spec: unknown, data: keyof typeof DATA = 'ints', keyCount = 0) =>
  lowerSpecs(tableOf(data), keyCount, [spec as AggregateSpec]);

const KEEP = { skipNulls: false };
const Q = [0, 0.125, 0.375, 0.625, 0.875, 1];

describe('declared aggregates', () => {
  // prettier-ignore
  it.each<[string, keyof typeof DATA, object, Value]>([
    ['count', 'ints', {}, 5n],
    ['count', 'ints', { mode: 'only_null' }, 2n],
    ['count', 'ints', { mode: 'all' }, 7n],
    ['count_distinct', 'ints', {}, 3n],
    ['count_distinct', 'ints', { mode: 'only_null' }, 1n],
    ['count_distinct', 'ints', { mode: 'all' }, 4n],
    ['count_distinct', 'floats', { mode: 'all' }, 5n],
    ['sum', 'ints', { minCount: 5 }, 10n],
    ['sum', 'ints', { minCount: 6 }, null],
    ['sum', 'ints', KEEP, null],
    ['sum', 'full', KEEP, 20n],
    ['sum', 'empty', {}, null],
    ['sum', 'nulls', { minCount: 0 }, 0n],
    ['sum', 'nulls', { minCount: 0, ...KEEP }, null],
    ['sum', 'mixed', {}, 1n],
    ['product', 'ints', {}, 18n],
    ['product', 'ints', KEEP, null],
    ['product', 'bytes', {}, 40000n],
    ['product', 'empty', {}, null],
    ['product', 'empty', { minCount: 0 }, 1n],
    ['product', 'noMoney', { minCount: 0 }, 100n],
    ['product', 'money', {}, 105n],
    ['product', 'tie', {}, 1n],
    ['product', 'hugeThenZero', {}, 0n],
    ['product', 'infinite', {}, -Infinity],
    ['mean', 'bytes', {}, 200],
    ['mean', 'mixed', {}, 0.5],
    ['mean', 'money', {}, 138n],
    ['mean', 'nulls', {}, null],
    ['mean', 'nulls', { minCount: 0 }, NaN],
    ['min', 'floats', {}, -4],
    ['min', 'ints', KEEP, null],
    ['max', 'floats', {}, 2],
    ['max', 'nans', {}, NaN],
    ['max', 'empty', { minCount: 0 }, null],
    ['min_max', 'words', {}, ['apple', 'pear']],
    ['min_max', 'ints', KEEP, [null, null]],
    ['min_max', 'empty', {}, [null, null]],
    ['any', 'falseOrNull', {}, false],
    ['any', 'falseOrNull', KEEP, null],
    ['any', 'trueOrNull', KEEP, true],
    ['any', 'mixed', { minCount: 3 }, null],
    ['any', 'noBools', {}, null],
    ['any', 'noBools', { minCount: 0, ...KEEP }, false],
    ['all', 'trueOrNull', {}, true],
    ['all', 'trueOrNull', KEEP, null],
    ['all', 'falseOrNull', KEEP, false],
    ['all', 'noBools', { minCount: 0 }, true],
    ['first', 'ints', {}, 3],
    ['first', 'ints', KEEP, null],
    ['first', 'words', KEEP, 'pear'],
    ['first', 'ints', { minCount: 6 }, null],
    ['last', 'words', {}, 'fig'],
    ['last', 'words', KEEP, null],
    ['last', 'ints', KEEP, 1],
    ['list', 'ints', {}, [null, 3, 1, 3, null, 2, 1]],
    ['list', 'empty', {}, []],
    ['distinct', 'ints', {}, [3, 1, 2]],
    ['distinct', 'words', { mode: 'all' }, ['pear', null, 'apple', 'fig']],
    ['distinct', 'ints', { mode: 'only_null' }, [null]],
    ['variance', 'ints', {}, 0.8],
    ['variance', 'ints', { ddof: 1 }, 1],
    ['variance', 'ints', { ddof: 5 }, null],
    ['variance', 'ints', KEEP, null],
    ['variance', 'close', {}, 1.25],
    ['variance', 'offset', {}, 1.25],
    ['variance', 'money', {}, 0.8294222222222222],
    ['variance', 'infinite', {}, NaN],
    ['stddev', 'ints', {}, 0.8944271909999159],
    ['stddev', 'empty', { minCount: 0 }, null],
    ['mode', 'ints', {}, [[1, 2n]]],
    ['mode', 'ints', { n: 5 }, [[1, 2n], [3, 2n], [2, 1n]]],
    ['mode', 'floats', { n: 2 }, [[NaN, 2n], [-4, 1n]]],
    ['mode', 'ints', KEEP, []],
    ['mode', 'empty', {}, []],
    ['quantile', 'floats', {}, [0.5]],
    ['quantile', 'nans', {}, [null]],
    ['quantile', 'money', { q: 0.5 }, [1.25]],
    ['quantile', 'empty', { q: [0.1, 0.9] }, [null, null]],
    ['quantile', 'ints', { q: [0.1, 0.9], ...KEEP }, [null, null]],
    ['quantile', 'infinite', { q: [0, 0.5, 0.9] }, [-Infinity, 2, Infinity]],
    ['quantile', 'full', { q: Q }, [1, 1.5, 2.5, 3.5, 7, 10]],
    ['quantile', 'full', { q: Q, interpolation: 'lower' }, [1, 1, 2, 3, 4, 10]],
    ['quantile', 'full', { q: Q, interpolation: 'higher' }, [1, 2, 3, 4, 10, 10]],
    ['quantile', 'full', { q: Q, interpolation: 'nearest' }, [1, 1, 3, 3, 10, 10]],
    ['quantile', 'full', { q: [0.25, 0.8], interpolation: 'midpoint' }, [2, 7]],
    ['quantile', 'close', { interpolation: 'lower' }, [2n ** 62n + 1n]],
    ['tdigest', 'full', { q: [0, 0.1, 0.25, 0.5, 0.6, 0.75, 0.9, 1] }, [1, 1, 2, 3, 3.5, 4, 10, 10]],
    ['tdigest', 'skewed', { delta: 1 }, [3]],
    ['tdigest', 'skewed', { delta: 1, bufferSize: 1 }, [4]],
    ['tdigest', 'infinite', { q: [0, 0.3, 0.5, 1] }, [-Infinity, 1, 2, Infinity]],
    ['tdigest', 'nans', {}, [null]],
    ['tdigest', 'ints', { minCount: 6 }, [null]],
    ['approximate_median', 'floats', {}, 0.5],
    ['approximate_median', 'money', {}, 1.25],
    ['approximate_median', 'ints', KEEP, null],
    ['index', 'ints', { value: 1 }, 2n],
    ['index', 'ints', { value: 9 }, -1n],
    ['index', 'ints', { value: 1.5 }, -1n],
    ['index', 'ints', { value: null }, -1n],
    ['index', 'floats', { value: NaN }, -1n],
    ['index', 'money', { value: 2.55 }, 1n],
    ['index', 'words', { value: 'fig' }, 4n],
  ])('%s of %s with %j', async (name, data, options, expected) => {
    const whole = lower({ function: name, target: 'x', options }, data);
    expect(interpret(whole, () => [])).toEqual([[expected]]);
    const keyed = lower({ function: `hash_${name}`, target: 1, options }, data, 1);
    const rows = await runQuery(keyed, { threads: 1, optimize: true });
    expect(rows).toEqual(DATA[data][1].length === 0 ? [] : [[7, expected]]);
  });

  it.each<[AggregateSpec, keyof typeof DATA, string]>([
    [{ function: 'count' }, 'ints', 'count(*) i64'],
    [{ function: 'hash_sum', target: 'x' }, 'mixed', 'sum(x) u64?'],
    [{ function: 'product', target: 'x', name: 'p' }, 'money', 'p decimal?<38,2>'],
    [{ function: 'mean', target: 'x' }, 'floats', 'mean(x) fp64?'],
    [{ function: 'mean', target: 'x' }, 'money', 'mean(x) decimal?<5,2>'],
    [{ function: 'min_max', target: 'x' }, 'floats', 'min_max(x) struct<min:fp32?,max:fp32?>'],
    [{ function: 'mode', target: 'x' }, 'ints', 'mode(x) list<struct<mode:i32,count:i64>>'],
    [{ function: 'quantile', target: 'x' }, 'ints', 'quantile(x) list<fp64?>'],
    [{ function: 'quantile', target: 'x', options: { interpolation: 'lower' } }, 'ints', 'quantile(x) list<i32?>'],
    [{ call: 'sum0', args: ['x'], options: { overflow: 'saturate' } }, 'ints', 'sum0(x) i64'],
  ])('%j of %s is the column %s', (spec, data, expected) => {
    expect(lower(spec, data).columns.map(({ name, type }) => `${name} ${formatType(type)}`)).toEqual([expected]);
  });

  it('keeps apart calls that differ only in an option', async () => {
    const specs = [0, 1, 0].map((ddof): AggregateSpec => ({ function: 'variance', target: 'x', options: { ddof } }));
    expect(await runQuery(lowerSpecs(tableOf('ints'), 0, specs), { threads: 1, optimize: true })).toEqual([
      [0.8, 1, 0.8],
    ]);
  });

  it('fuses the simple aggregates, whatever their options', () => {
    const names = ['sum', 'mean', 'min', 'max', 'min_max'] as const;
    const specs: AggregateSpec[] = [
      ...names.map((name) => ({ function: name, target: 'x', options: { skipNulls: false, minCount: 2 } })),
      { function: 'first', target: 'x' },
      { function: 'last', target: 'x' },
    ];
    const kinds: string[] = [];
    JSON.stringify(atOnce(splitPlan(lowerSpecs(tableOf('floats'), 1, specs), looseIds)), (key, value: unknown) => {
      if (key === 'accumulations') kinds.push(...(value as { kind: string }[]).map(({ kind }) => kind));
      return typeof value === 'bigint' ? undefined : value;
    });
    expect(new Set(kinds)).toEqual(new Set(['count', 'total', 'min', 'first', 'last']));
  });

  it('fails on a product that overflows', () => {
    expect(() => interpret(lower({ function: 'product', target: 'x' }, 'close'), () => [])).toThrow(
      'overflow in product: 75 digits do not fit i64 (at node, aggregates[0])',
    );
  });

  it.each<[unknown, string]>([
    [null, 'found null, expected an object (at node, aggregates[0])'],
    [{ function: 'summ', target: 'x' }, '(did you mean "sum"?): found "summ", expected one of count,'],
    [{ function: 'sum' }, 'sum needs a target'],
    [
      { function: 'sum', target: 'x', minCount: 1 },
      'found "minCount", expected one of function, target, name, options',
    ],
    [{ function: 'sum', target: 'x', options: { ddof: 1 } }, 'found "ddof", expected one of skipNulls, minCount'],
    [{ function: 'sum', target: 'x', options: { minCount: -1 } }, '(at node, aggregates[0], options, minCount)'],
    [{ function: 'sum', target: 'x', options: { skipNulls: 0 } }, 'options, skipNulls)'],
    [{ function: 'count', target: 'x', options: { mode: 'valid' } }, 'options, mode)'],
    [{ function: 'stddev', target: 'x', options: { ddof: 0.5 } }, 'options, ddof)'],
    [{ function: 'mode', target: 'x', options: { n: 0 } }, 'options, n)'],
    [{ function: 'quantile', target: 'x', options: { q: [0.5, 50] } }, 'found 50, expected a number from 0 to 1'],
    [{ function: 'quantile', target: 'x', options: { q: [] } }, 'options, q)'],
    [{ function: 'quantile', target: 'x', options: { interpolation: 'cubic' } }, 'options, interpolation)'],
    [{ function: 'tdigest', target: 'x', options: { delta: NaN } }, 'options, delta)'],
    [{ function: 'tdigest', target: 'x', options: { bufferSize: 0 } }, 'options, bufferSize)'],
    [{ function: 'index', target: 'x' }, 'options, value)'],
    [{ function: 'any', target: 'x' }, 'wrong arguments for any: found (i32?), expected (bool)'],
    [{ call: 'nothing', args: ['x'] }, 'unknown aggregate function: found nothing'],
    [{ call: 'sum', args: 'x' }, 'aggregates[0], args)'],
  ])('refuses %j', (spec, message) => {
    expect(() => lower(spec)).toThrow(message);
  });

  it('refuses in JavaScript what TypeScript refuses', () => {
    const wrong = [
      { function: 'sum', target: 'x', options: { skipNull: false } },
      { function: 'hash_sum', target: 'x', options: { ddof: 1 } },
      { function: 'list', target: 'x', options: { skipNulls: true } },
      { function: 'index', target: 'x' },
      { function: 'mean' },
    ];
    for (const spec of wrong) expect(() => lower(spec)).toThrow('aggregates[0]');
  });
});
