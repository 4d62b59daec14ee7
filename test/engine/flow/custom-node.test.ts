import { describe, expect, it } from 'vitest';
import {
  type CustomNode,
  type Declaration,
  declare,
  defineNode,
  type NodeContext,
  sequence,
} from '../../../src/index.js';
import { endlessNumbers, numbers, rowsOf, settledCount, testEngine } from '../../support/engines.js';
import { deferred, holdBack, passThrough, shuffle } from '../../support/test-nodes.js';

const { schema } = numbers(0);
const from = ({ batches }: ReturnType<typeof endlessNumbers>) => declare('source', { schema, batches });
const counted = (count: number) =>
  declare('source', { schema, batches: Array.from({ length: count }, (_, i) => numbers(1, i).batches[0]) });
const failure = new Error('the line is down');
const failing = declare('source', {
  schema,
  *batches() {
    yield numbers(1, 7).batches[0];
    throw failure;
  },
});
const node = (start: (context: NodeContext) => CustomNode | void, ...inputs: Declaration[]) =>
  defineNode('probe', () => ({ schema, start }))(undefined, inputs);

describe.each([1, 2])('on %i threads', (threads) => {
  const values = async (declaration: Declaration) =>
    rowsOf(await (await testEngine({ threads })).plan(declaration).toTable()).flat();

  it('tags each call with its input, and ends each with its total', async () => {
    const calls: string[][] = [[], []];
    const both = node(
      ({ push }) => ({
        batch: (input, batch) => push((calls[input].push(`row ${batch.get(0)!.n}`), batch)),
        end: (input, total) => calls[input].push(`end ${total}`),
      }),
      counted(2),
      counted(0),
    );
    expect(await values(both)).toEqual([0, 1]);
    expect(calls).toEqual([['row 0', 'row 1', 'end 2'], ['end 0']]);
  });

  it('sorts what a node has shuffled', async () => {
    const shuffled = shuffle({ seed: 1, window: 5 }, [counted(30)]);
    const ordered = await values(counted(30));
    expect(await values(shuffled)).not.toEqual(ordered);
    expect(await values(declare('order_by', { sortKeys: ['n'] }, shuffled))).toEqual(ordered);
  });

  it('holds the source while the node pauses its input', async () => {
    const [source, gate] = [endlessNumbers(), deferred()];
    const result = values(sequence(from(source), holdBack({ until: gate.promise }), declare('fetch', { count: 2 })));
    expect(await settledCount(() => source.pulled)).toBeLessThanOrEqual(4 * threads);
    gate.resolve();
    expect(await result).toEqual([0, 1]);
  });

  it('pauses, resumes and stops a node that does not await its output', async () => {
    const [source, events] = [endlessNumbers(), [] as string[]];
    const careless = node(({ push, defer }) => {
      defer(() => events.push('clean-up'));
      return {
        batch: (_, batch) => void push(batch),
        pause: () => events.push('pause'),
        resume: () => events.push('resume'),
        stop: () => new Promise((resolve) => setTimeout(resolve, 20)).then(() => events.push('stop')),
      };
    }, from(source));
    const plan = (await testEngine({ threads })).plan(declare('sink', { pauseAbove: 0 }, careless)).start();
    await expect.poll(() => events, { timeout: 30_000 }).toContain('pause');
    // The node's output holds 1 MiB, which is 26 batches.
    expect(await settledCount(() => source.pulled)).toBeLessThanOrEqual(28 + 8 * threads);
    expect(events.at(-1)).toBe('pause');
    events.length = 0;
    let rows = 0;
    for await (const batch of plan) if ((rows += batch.numRows) > 500_000) break;
    expect([events[0], ...events.slice(-2), source.closed]).toEqual(['resume', 'stop', 'clean-up', true]);
  });

  it('ends once the node has stopped its input', async () => {
    const source = endlessNumbers(2);
    const first = node(({ push, inputs }) => ({ batch: (_, batch) => push((inputs[0].stop(), batch)) }), from(source));
    expect(await values(first)).toEqual([0, 1]);
    expect(source.closed).toBe(true);
  });

  it("passes an input's error on, unless the node takes it", async () => {
    await expect(values(passThrough(undefined, [failing]))).rejects.toBe(failure);
    const errors: unknown[] = [];
    await values(node(() => ({ error: (input, error) => errors.push(input, error) }), counted(1), failing));
    expect(errors).toEqual([1, failure]);
  });

  it("ends the plan on the node's own error, which is not its input's", async () => {
    const [source, errors] = [endlessNumbers(), [] as unknown[]];
    const broken = node(
      () => ({ batch: () => Promise.reject(failure), error: (_, e) => errors.push(e) }),
      from(source),
    );
    await expect(values(broken)).rejects.toBe(failure);
    expect([errors, source.closed]).toEqual([[], true]);
  });

  it('runs a node with no inputs until its task ends or is stopped', async () => {
    const ticks = node(({ push, spawn }) =>
      spawn(async () => {
        for (let i = 0; ; i++) await push(numbers(1, i).batches[0]);
      }),
    );
    expect(await values(declare('fetch', { count: 3 }, ticks))).toEqual([0, 1, 2]);
  });

  it('names the inputs of a node that can make no progress', async () => {
    const stuck = node(({ inputs }) => ({ batch: () => inputs[1].pause() }), counted(0), counted(3));
    await expect(values(stuck)).rejects.toThrow(/no progress is possible.*input 1 \(at node "probe"\)/);
  });
});

it('checks what a node pushes, and when', async () => {
  const engine = await testEngine();
  const wrong = numbers(1).selectAt([]).batches[0];
  await expect(engine.plan(node(({ push }) => void push(wrong))).toTable()).rejects.toThrow('"probe", column "n"');
  let late!: NodeContext;
  await engine.plan(node((context) => void (late = context))).toTable();
  expect(() => late.push(numbers(1).batches[0])).toThrow('after its end');
});

it('finds a factory in the registry by name', async () => {
  const engine = await testEngine();
  const named = { node: 'pass_through', options: {}, inputs: [counted(2)], label: 'copy' } as unknown as Declaration;
  await expect(engine.plan(named).validate()).rejects.toThrow('unknown node');
  engine.registerNode(passThrough);
  expect(await engine.plan(named).print()).toContain('pass_through "copy" -> (n: i32?)');
  expect((await engine.plan(named).toTable()).numRows).toBe(2);
  engine.registerNode('pass_through', () => ({}) as never);
  await expect(engine.plan(named).validate()).rejects.toThrow('must return { schema, start }');
  for (const name of ['source', 'filter', 'sink']) {
    expect(() => engine.registerNode(name, passThrough.factory)).toThrow('built-in');
  }
});
