import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { NotePrinter } from '../../src/cli/note-printer.js';
import { ProgressBar } from '../../src/cli/progress-bar.js';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

function barOn(screen: { isTTY?: boolean; columns?: number }, isWanted = true) {
  const written: string[] = [];
  return { written, bar: new ProgressBar({ ...screen, write: (text) => written.push(text) }, isWanted) };
}

it('appears after a second, and is erased for good', () => {
  const { bar, written } = barOn({ isTTY: true });
  bar.update({ rows: 1500, totalRows: 3000 });
  vi.advanceTimersByTime(999);
  expect(written).toEqual([]);
  vi.advanceTimersByTime(1);
  bar.end();
  vi.advanceTimersByTime(5000);
  expect(written).toEqual(['\r[############------------]  50%  1,500 rows read, 1 s\x1b[K', '\r\x1b[K']);
});

it('counts rows where there is no total, within the width', () => {
  const { bar, written } = barOn({ isTTY: true, columns: 12 });
  bar.update({ rows: 7 });
  vi.advanceTimersByTime(1000);
  expect(written).toEqual(['\r7 rows read\x1b[K']);
});

it.each([
  ['off a terminal', false, true, 5000],
  ['when unwanted', true, false, 5000],
  ['in a short run', true, true, 900],
])('writes nothing %s', (_, isTTY, isWanted, time) => {
  const { bar, written } = barOn({ isTTY }, isWanted);
  vi.advanceTimersByTime(time);
  bar.end();
  expect(written).toEqual([]);
});

it('makes room for each note once, and comes back below it', () => {
  const { bar, written } = barOn({ isTTY: true, columns: 12 });
  const notes = new NotePrinter({ write: (text) => written.push(text) });
  notes.bar = bar;
  vi.advanceTimersByTime(1000);
  for (let i = 0; i < 2; i++) notes.print({ topic: 'test', message: 'seen', place: 'a\nb' });
  vi.advanceTimersByTime(125);
  expect(written).toEqual(['\r0 rows read\x1b[K', '\r\x1b[K', 'note: a\\nb: seen\n', '\r0 rows read\x1b[K']);
});
