import { expect, it } from 'vitest';
import * as hll from '../../src/kernels/aggregate/hyperloglog.js';

function sketchOf(from: number, to: number) {
  let sketch: hll.Sketch = [];
  for (let i = from; i < to; i++) sketch = hll.addValue(sketch, i);
  return sketch;
}

it.each([0, 1, 2048])('counts %i values exactly', (count) => {
  expect(hll.estimateCount(sketchOf(0, count))).toBe(count);
});

it.each([2049, 3000, 40_000, 300_000])('estimates %i values within three standard errors, in any parts', (count) => {
  const whole = sketchOf(0, count);
  expect(Math.abs(hll.estimateCount(whole) / count - 1)).toBeLessThan(0.025);
  const parts = [sketchOf(0, 100), sketchOf(50, count - 500), sketchOf(count >> 1, count)];
  expect(parts.map(hll.encodeSketch).map(hll.decodeSketch).reduce(hll.mergeSketches)).toEqual(whole);
});
