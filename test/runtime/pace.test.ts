import { expect, it } from 'vitest';
import { Pace } from '../../src/runtime/lane/pace.js';

function sizes(pace: Pace, millisecondsPerRow: number, calls: number) {
  let done = 0;
  return Array.from({ length: calls }, () => {
    const rows = pace.rowsAfter(done);
    pace.record(rows, rows * millisecondsPerRow);
    done += rows;
    return rows;
  });
}

it('cheap rows soon come in whole morsels, with all the fuel', () => {
  const pace = new Pace(8192, 65_536);
  expect(sizes(pace, 0, 7)).toEqual([8, 64, 512, 4096, 3512, 8192, 8192]);
  expect(pace.fuel).toBe(65_536);
});

it('costly rows come a few at a time, down to one', () => {
  expect(sizes(new Pace(8192, 65_536), 0.5, 3)).toEqual([8, 16, 16]);
  expect(sizes(new Pace(8192, 65_536), 500, 3)).toEqual([8, 1, 1]);
});
