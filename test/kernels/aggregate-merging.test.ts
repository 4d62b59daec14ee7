import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { type Digest, tDigest } from '../../src/kernels/aggregate/t-digest.js';
import { isValueError } from '../../src/ir/errors.js';
import type { Accumulator } from '../../src/ir/functions.js';
import { type DataType, decimalType, simpleType } from '../../src/ir/types.js';
import type { Value } from '../../src/ir/values.js';
import { AGGREGATE_OVERLOADS } from '../../src/kernels/registry.js';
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

const fold = <State>(accumulator: Accumulator<State>, values: readonly Value[]) =>
  values.reduce<State>((state, x) => accumulator.update(state, [x]), accumulator.create());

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

const cuts = fc.array(fc.nat(), { maxLength: 12 });

it.each(AGGREGATE_OVERLOADS)('$id gives the same however its rows are split', (fn) => {
  const cases = fc.constantFrom(...COLUMNS.filter(([type]) => fn.takes[0].admit(type)?.kind === type.kind));
  const columns = cases.chain(([type, value]) =>
    fc.tuple(fc.constant(type), fc.array(fc.option(value), { maxLength: 30, size: 'max' })),
  );
  const property = fc.property(columns, cuts, fc.nat(), ([type, values], cuts, pick) => {
    const choices = Object.entries(fn.options ?? {}).map(([name, all]) => [name, [all[pick % all.length]]] as const);
    const accumulator = fn.implement(
      resolveOverload([fn], [type], { options: Object.fromEntries(choices) }, true).signature,
    );
    const whole = outcome(accumulator, fold(accumulator, values));
    const merged = outcome(accumulator, foldInParts(accumulator, values, cuts));
    const rounds = type.kind === 'fp64' && /product|ddof/.test(fn.name) && Number.isFinite(whole) && whole !== 0;
    if (rounds) expect((merged as number) / (whole as number)).toBeCloseTo(1, 12);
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
