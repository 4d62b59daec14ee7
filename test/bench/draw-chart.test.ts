import { describe, expect, it } from 'vitest';
import { drawChart } from '../../bench/draw-chart.js';

const record = (mode, ratios, faults = {}) => ({
  mode,
  data: 'scale factor 1',
  threads: 2,
  results: ratios.map((ratio, i) => ({
    name: `q0${i + 1}`,
    times: { Millrace: { median: 10 * ratio }, DuckDB: { median: 10 } },
    faults,
  })),
});

describe("the benchmark's chart", () => {
  it('draws ratios on a log axis, with the mean of each mode', () => {
    const svg = drawChart([record('loaded', [0.25, 1]), record('parquet', [2, 4])]);
    const heights = [...svg.matchAll(/([\d.]+)V([\d.]+)/g)].map(([, from, to]) => from - to);
    expect(heights.map((height) => height / heights[2])).toEqual([-2, 0, 1, 2]);
    expect(heights[2]).toBeGreaterThan(0);
    expect(svg).toContain('Tables loaded: geometric mean 0.50');
    expect(svg).toContain('From Parquet: geometric mean 2.83');
  });

  it('refuses wrong answers, and runs that cannot be compared', () => {
    expect(() => drawChart([record('loaded', [1], { Millrace: 'the answers differ' })])).toThrow('failed');
    expect(() => drawChart([record('loaded', [1]), { ...record('parquet', [1]), threads: 1 }])).toThrow('settings');
  });
});
