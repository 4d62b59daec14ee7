import { afterAll, expect, it } from 'vitest';
import { MillraceError } from '../../src/index.js';
import { crashBehind, openTarget } from './attempt.js';
import { inputMaker, KINDS, loadSeeds } from './inputs.js';

const target = await openTarget();
afterAll(() => target.close());
const inputAt = await inputMaker(1);

it.each(KINDS)('a mutated %s gives a result or a refusal', async (kind) => {
  const endings = new Set<string>();
  for (let index = KINDS.indexOf(kind); index < 600; index += KINDS.length) {
    const outcome = await target.attempt(inputAt(index));
    endings.add(outcome.ended === 'crash' ? `input ${index}: ${outcome.report}` : outcome.ended);
  }
  expect([...endings].sort()).toEqual(['refusal', 'result']);
});

it.each(['parquet', 'arrow', 'csv'] as const)('every %s seed is sound', async (kind) => {
  for (const bytes of (await loadSeeds())[kind]) {
    const table = await target.run({ kind, bytes, variant: 2 }, new AbortController().signal);
    expect(table.numRows).toBeGreaterThan(1);
  }
});

it('takes a wrapped fault of our own for a crash', () => {
  const refusal = (cause?: unknown) => new MillraceError('invalid_data', 'damaged', { cause });
  for (const fault of [new TypeError(), new RangeError(), new WebAssembly.RuntimeError()]) {
    expect([crashBehind(fault), crashBehind(refusal(refusal(fault)))]).toEqual([fault, fault]);
  }
  expect(crashBehind(refusal())).toBeUndefined();
});
