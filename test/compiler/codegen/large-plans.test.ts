import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { generateProgram } from '../../../src/compiler/codegen/generate.js';
import { generate } from '../../../src/compiler/compile.js';
import { splitPlan } from '../../../src/compiler/pipelines/split.js';
import { looseIds } from '../../../src/ir/column-ids.js';
import { CompileContext } from '../../../src/ir/compile-context.js';
import { DEFAULT_LIMITS } from '../../../src/ir/limits.js';
import { atOnce } from '../../../src/ir/steps.js';
import { EmitterSet } from '../../../src/kernels/emit/emitters.js';
import { FunctionBuilder } from '../../../src/wasm/function-builder.js';
import { bound } from '../../support/both-ways.js';
import * as p from '../../support/plans.js';
import { runQuery } from '../../support/run-query.js';

const EMITTERS = await EmitterSet.load();

const range = (count: number) => Array.from({ length: count }, (_, i) => i);
const ROWS = p.virtual('a:i32?', [p.i32(1)], [p.i32(2)]);
const sum = (i: number) => p.fn('add', p.field(0), p.i32(i));
const tests = (count: number) => range(count).map((i) => p.fn('equal', sum(i), p.i32(2 * i)));
const wide = (count: number) => p.project(ROWS, ...range(count - 1).map(sum));
const named = (rel: p.Json, width: number) => bound(p.plan(rel, ...range(width).map((i) => `c${i}`)));

const SHAPES: Record<string, (count: number) => ReturnType<typeof bound>> = {
  'an OR in a filter': (n) => named(p.filter(ROWS, p.fn('or', ...tests(n))), 1),
  'an AND as a value': (n) => named(p.project(ROWS, p.fn('and', ...tests(n))), 2),
  'a CASE': (n) => named(p.project(ROWS, p.ifThen(tests(n).map((test, i) => [test, sum(i)]))), 2),
  columns: (n) => named(wide(n), n),
  'sorted columns': (n) => named(p.sort(wide(n), p.sortKey(p.field(0))), n),
  measures: (n) => named(p.aggregate(wide(n), [], ...range(n).map((i) => p.measure('sum', [p.field(i)]))), n),
  'a union': (n) => named(p.set('UNION_ALL', ...tests(n).map((test) => p.filter(ROWS, test))), 1),
};

describe('generating code for a large plan', () => {
  it.each(Object.keys(SHAPES))('takes small steps over %s', (shape) => {
    const count = 3000;
    const steps = generateProgram(atOnce(splitPlan(SHAPES[shape](count), looseIds)), EMITTERS, false, DEFAULT_LIMITS);
    // Each value that is computed or loaded passes through `let`.
    const values = vi.spyOn(FunctionBuilder.prototype, 'let');
    onTestFinished(() => values.mockRestore());
    const counts: number[] = [];
    for (let done = false; !done; values.mockClear()) {
      done = steps.next().done!;
      counts.push(values.mock.calls.length);
    }
    expect(counts.reduce((a, b) => a + b)).toBeGreaterThan(count);
    expect(Math.max(...counts)).toBeLessThan(count);
  });

  it('stops at the first checkpoint after an abort', async () => {
    const controller = new AbortController();
    const context = new CompileContext(DEFAULT_LIMITS, controller.signal, looseIds);
    const encode = vi.spyOn(FunctionBuilder.prototype, 'encode');
    onTestFinished(() => encode.mockRestore());
    encode.mockImplementation(() => (controller.abort(), { bytes: new Uint8Array(), rareBranches: [] }));
    await expect(generate(SHAPES.columns(3000), { sharedMemory: false, context })).rejects.toMatchObject({
      code: 'cancelled',
    });
    expect(encode).toHaveBeenCalledTimes(1);
  });

  it('gives a limit error for a function that WebAssembly refuses', async () => {
    // The arguments of a call are not outlined.
    const plan = named(p.project(ROWS, p.fn('concat', ...range(5000).map((i) => p.cast(sum(i), 'string?')))), 2);
    await expect(runQuery(plan, { threads: 1, optimize: false })).rejects.toMatchObject({
      code: 'limit',
      message: expect.stringMatching(/too large for WebAssembly.*local count too large/),
    });
  });
});
