import fc from 'fast-check';
import { expect, it } from 'vitest';
import { ranked } from '../../src/kernels/aggregate/ranked.js';

const COUNT = 150_000;

it('gives the numbers that a full sort has at each rank', () => {
  const frequent = fc.array(fc.oneof(fc.constantFrom(0, -0, NaN, Infinity), fc.double()), { minLength: 1 });
  const property = fc.property(frequent, fc.constantFrom(1, 2, 50), (pool, period) => {
    const values = Array.from({ length: COUNT }, (_, i) =>
      i % period ? ((i * 7919) % 100_003) - 50_000 : pool[(i / period) % pool.length],
    );
    const sorted = Float64Array.from(values).sort();
    const at = ranked(values, true);
    expect(sorted.findIndex((value, rank) => !Object.is(at(rank), value))).toBe(-1);
  });
  fc.assert(property, { seed: 1, numRuns: 15 });
});
