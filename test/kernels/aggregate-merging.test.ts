import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { isValueError } from '../../src/ir/errors.js';
import type { Accumulator } from '../../src/ir/functions.js';
import { parseType } from '../../src/ir/parse-type.js';
import { type DataType, decimalType, simpleType } from '../../src/ir/types.js';
import type { Value } from '../../src/ir/values.js';
import { listOf } from '../../src/kernels/aggregate/collect.js';
import { addValue, encodeSketch, type Sketch } from '../../src/kernels/aggregate/hyperloglog.js';
import { type Digest, tDigest } from '../../src/kernels/aggregate/t-digest.js';
import type { AggregateOverload } from '../../src/kernels/define.js';
import { ALL_AGGREGATES } from '../../src/kernels/library/library.js';
import { resolveOverload } from '../../src/kernels/resolve.js';
import { runs } from '../properties/support/settings.js';

const COLUMNS: [DataType, fc.Arbitrary<Value>][] = [
  [simpleType('bool', true), fc.boolean()],
  [simpleType('i32', true), fc.integer({ min: -4, max: 4 })],
  [simpleType('i64', true), fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n)],
  [decimalType(20, 18, true), fc.bigInt(10n ** 17n, 3n * 10n ** 18n)],
  [simpleType('fp64', true), fc.integer({ min: -40, max: 40 }).map((x) => x / 4 + 0.125)],
  [simpleType('fp64', true), fc.constantFrom(1, 2, -1, 0.5, 4, NaN, Infinity, -Infinity)],
  [simpleType('string', true), fc.string({ maxLength: 1 })],
];

/** A list stands for several arguments. */
const argsOf = (x: Value): readonly Value[] => (Array.isArray(x) ? x : [x]);

const fold = <State>(accumulator: Accumulator<State>, values: readonly Value[]) =>
  values.reduce<State>((state, x) => accumulator.update(state, argsOf(x)), accumulator.create());

/** Folds the parts between cuts, and merges them in a tree that the cuts' order shapes. */
function foldInParts<State>(accumulator: Accumulator<State>, values: readonly Value[], cuts: readonly number[]): State {
  if (cuts.length === 0) return structuredClone(fold(accumulator, values));
  const at = cuts[0] % (values.length + 1);
  const [earlier, later] = [values.slice(0, at), values.slice(at)].map((part, side) =>
    foldInParts(
      accumulator,
      part,
      cuts.slice(1).filter((_, i) => i % 2 === side),
    ),
  );
  const before = structuredClone(later);
  const merged = accumulator.merge(earlier, later);
  expect(later).toEqual(before);
  return merged;
}

function outcome(accumulator: Accumulator, state: unknown) {
  try {
    return accumulator.finish(state);
  } catch (error) {
    if (isValueError(error)) return 'overflow';
    throw error;
  }
}

const SKETCHES: (typeof COLUMNS)[number] = [
  simpleType('binary', true),
  fc.array(fc.nat(20)).map((values) => encodeSketch(values.reduce<Sketch>(addValue, []))),
];

/** Columns for the functions that take more than one, or one of a special form. */
function columnsFor(fn: AggregateOverload): [DataType[], fc.Arbitrary<Value>][] {
  const [integers, floats] = [COLUMNS[1], COLUMNS[4]];
  const pairs = ([a, x]: typeof floats, [b, y]: typeof floats): [DataType[], fc.Arbitrary<Value>] => [
    [a, b],
    fc.tuple(fc.option(x), fc.option(y)),
  ];
  const withSetting = ([type, value]: typeof floats, other: DataType, setting: Value): ReturnType<typeof pairs> => [
    [type, other],
    fc.tuple(fc.option(value), fc.constant(setting)),
  ];
  if (/^(corr|covar_|regr_)/.test(fn.name) || fn.id === 'count:several') return [pairs(floats, floats)];
  if (fn.name.startsWith('arg_')) return [pairs(floats, integers)];
  if (fn.name === 'nth') return [withSetting(floats, integers[0], 3), withSetting(floats, integers[0], -2)];
  if (/^quantile_.*:list/.test(fn.id)) return [withSetting(floats, listOf(floats[0]), [0.3, -0.1])];
  if (/^quantile_|^approx_quantile/.test(fn.name)) return [withSetting(floats, floats[0], 0.3)];
  if (fn.name === 'approx_weighted_quantile')
    return [
      [[floats[0], floats[0], floats[0]], fc.tuple(fc.option(floats[1]), fc.option(floats[1]), fc.constant(0.3))],
    ];
  if (fn.name === 'string_agg')
    return [[[COLUMNS[6][0], COLUMNS[6][0]], fc.tuple(fc.option(COLUMNS[6][1]), fc.constant(','))]];
  if (fn.name === 'avg_of_sums') return [pairs(floats, integers), pairs(integers, integers)];
  if (fn.name === 'quantile') return [[[integers[0], floats[0]], fc.tuple(fc.constant(3), floats[1])]];
  if (fn.variant === 'interval') return [[[parseType('interval_day?<3>')], fc.option(fc.bigInt(-99n, 99n))]];
  if (fn.variant === 'compound')
    return [[[parseType('interval_compound?<3>')], fc.tuple(fc.option(fc.tuple(integers[1], fc.bigInt(-99n, 99n))))]];
  const candidates = fn.name.startsWith('distinct_sketch_') ? [SKETCHES] : COLUMNS;
  const admits = (type: DataType) =>
    fn.takes[0].admit(type)?.kind === type.kind && (fn.unify?.([type], undefined) ?? !fn.unify);
  return candidates.filter(([type]) => admits(type)).map(([type, value]) => [[type], fc.option(value)]);
}

const cuts = fc.array(fc.nat(), { maxLength: 12 });

it.each(ALL_AGGREGATES)('$id gives the same however its rows are split', (fn) => {
  const cases = fc.constantFrom(...columnsFor(fn));
  const columns = cases.chain(([types, value]) =>
    fc.tuple(fc.constant(types), fc.array(value, { maxLength: 30, size: 'max' })),
  );
  const property = fc.property(columns, cuts, fc.nat(), ([types, values], cuts, pick) => {
    const choices = Object.entries(fn.options ?? {})
      .map(([name, all]) => [name, [all[pick % all.length]]] as const)
      // A correlation with directed rounding does not tell which side has a NaN.
      .filter(([name]) => name !== 'on_nan');
    const accumulator = fn.implement(
      resolveOverload([fn], types, { options: Object.fromEntries(choices) }, true).signature,
    );
    const whole = outcome(accumulator, fold(accumulator, values));
    const merged = outcome(accumulator, foldInParts(accumulator, values, cuts));
    const inexact = types[0].kind === 'fp64' && Number.isFinite(whole);
    const rounds = inexact && /product|ddof|variance|std_dev/.test(fn.name) && whole !== 0;
    if (inexact && fn.name === 'corr') expect(merged).toBeCloseTo(whole as number, 12);
    else if (inexact && /^(covar_|regr_|skewness|kurtosis|sem)/.test(fn.name))
      expect(merged).toBeCloseTo(whole as number, 9);
    else if (rounds) expect((merged as number) / (whole as number)).toBeCloseTo(1, 12);
    else expect(merged).toEqual(whole);
  });
  fc.assert(property, runs(60));
});

describe('the t-digest', () => {
  const FRACTIONS = [0, 0.001, 0.01, 0.1, 0.25, 0.5, 0.75, 0.9, 0.99, 0.999, 1];
  const COUNT = 5000;
  const shapes = fc.constantFrom<((x: number) => number)[]>(
    (x) => x,
    (x) => -Math.log(1 - x),
    (x) => Math.tan(3 * (x - 0.5)),
  );

  it('stays within its size and its rank error, however its rows are split', () => {
    const size = fc.record({ delta: fc.constantFrom(20, 100, 400), bufferSize: fc.constantFrom(10, 500) });
    const strides = fc.constantFrom(1, COUNT - 1, 1237, 3089);
    const property = fc.property(size, shapes, strides, cuts, (size, shape, stride, cuts) => {
      const sorted = Array.from({ length: COUNT }, (_, i) => shape(i / COUNT));
      const values = sorted.map((_, i) => sorted[(i * stride) % COUNT]);
      const accumulator = tDigest(size, (estimate) => FRACTIONS.map(estimate));
      const digest: Digest = foldInParts(accumulator, values, cuts);
      expect(digest.centroids.means.length).toBeLessThanOrEqual(size.delta);
      expect(digest.buffer.length).toBeLessThan(size.bufferSize);
      for (const [i, estimate] of (accumulator.finish(digest) as number[]).entries()) {
        const q = FRACTIONS[i];
        const rank = sorted.filter((x) => x < estimate).length / COUNT;
        // Half the width of a centroid at this quantile, and of one in the very tail.
        const step = Math.PI / size.delta;
        expect(Math.abs(rank - q)).toBeLessThan(step * Math.sqrt(q * (1 - q)) + step ** 2 / 2 + 2 / COUNT);
      }
    });
    fc.assert(property, runs(40));
  });
});
