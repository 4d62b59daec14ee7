// Every capability of a statement, against every front end.
import * as arrow from 'apache-arrow';
import { toBinary } from '@bufbuild/protobuf';
import { getEventListeners } from 'node:events';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { decodePlan } from '../../src/compiler/substrait/decode.js';
import { callOf } from '../../src/engine/engine.js';
import { Executor } from '../../src/engine/execution/executor.js';
import { verify } from '../../src/engine/tools/verify.js';
import { PlanSchema } from '../../src/gen/substrait/plan_pb.js';
import { type Connection, type EngineOptions, field, literal, parameter } from '../../src/index.js';
import { endlessNumbers, numbers, rowsOf, testEngine } from '../support/engines.js';
import * as p from '../support/plans.js';

const n = field('n');
const read = (table: string) => p.read(table, 'n:i32?');
const dynamic = (parameterReference: number, type: string) => ({
  dynamicParameter: { parameterReference, type: p.type(type) },
});
const computed = (expression: p.Json) => p.emit(p.project(read('t'), expression), 1);
const times = <T>(count: number, start: T, step: (value: T, i: number) => T) =>
  Array.from({ length: count }).reduce<T>((value, _, i) => step(value, i), start);

/** Each query as a Substrait relation and as a flow. All give one column, `n`. */
const QUERIES = {
  all: (table = 't') => [read(table), (c: Connection) => c.from(table)],
  below: (limit: number, table = 't') => [
    p.filter(read(table), p.fn('lt', p.field(0), p.i32(limit))),
    (c: Connection) => c.from(table).filter(n.lt(limit)),
  ],
  belowParameter: () => [
    p.filter(read('t'), p.fn('lt', p.field(0), dynamic(0, 'i32'))),
    (c: Connection) => c.from('t').filter(n.lt(parameter(0, 'i32'))),
  ],
  firstRows: () => [
    { fetch: { input: read('t'), countExpr: dynamic(0, 'i64') } },
    (c: Connection) => c.from('t').limit(parameter(0, 'i64')),
  ],
  failing: () => [
    computed(p.fn('divide', p.i32(6), p.fn('subtract', p.i32(3), p.field(0)))),
    (c: Connection) => c.from('t').select({ n: literal(6, 'i32').div(literal(3, 'i32').sub(n)) }),
  ],
  nested: (depth: number) => [
    computed(times(depth, p.field(0), (sum) => p.fn('add', sum, p.i32(1)))),
    (c: Connection) => c.from('t').select({ n: times(depth, n, (sum) => sum.add(1)) }),
  ],
  wide: (count: number) => [
    p.filter(
      read('t'),
      p.fn(
        'or',
        ...Array.from({ length: count }, (_, i) => p.fn('gt', p.fn('add', p.field(0), p.i32(i)), p.i32(2 * i))),
      ),
    ),
    (c: Connection) => c.from('t').filter(times(count, n.lt(0), (any, i) => any.or(n.add(i).gt(2 * i)))),
  ],
  text: (text: string, copies: number) => [
    computed(p.fn('repeat', p.str(text), p.fn('add', p.cast(p.field(0), 'i64?'), p.i64(copies)))),
    (c: Connection) => c.from('t').select({ n: literal(text).call('repeat', n.cast('i64').add(copies)) }),
  ],
};

const FRONT_ENDS = {
  'Substrait as JSON': ([rel]) => JSON.stringify(p.plan(rel, 'n')),
  'Substrait as bytes': ([rel]) => toBinary(PlanSchema, decodePlan(p.plan(rel, 'n'))),
  'a flow': ([, flow], connection) => flow(connection),
  'a declaration': ([, flow], connection) => flow(connection).declaration,
};

const column = async (result) => rowsOf(await result.toTable()).flat();

describe.each(Object.entries(FRONT_ENDS))('%s', (frontEnd, write) => {
  async function setUp(options: EngineOptions = {}) {
    const engine = await testEngine({ threads: 1, ...options });
    await engine.register('t', numbers(5));
    const q = Object.fromEntries(
      Object.entries(QUERIES).map(([name, query]) => [name, (...args) => write(query(...args), engine)]),
    );
    return { engine, q };
  }

  describe('has one result lifecycle:', () => {
    it('it starts when read, and is read once', async () => {
      const { engine, q } = await setUp();
      const batches = vi.fn(() => numbers(3).batches);
      await engine.register('t', { schema: numbers(0).schema, batches });
      const result = engine.execute(q.all());
      expect((await result.schema()).fields.map(({ name }) => name)).toEqual(['n']);
      expect(batches).not.toHaveBeenCalled();
      expect(await column(result)).toEqual([0, 1, 2]);
      await expect(result[Symbol.asyncIterator]().next()).rejects.toThrow('can be read only once');
      if (frontEnd.startsWith('Substrait')) await expect(result.toTable()).rejects.toThrow('can be read only once');
      else expect(await column(result)).toEqual([0, 1, 2]);
    });

    it('it sees the tables of the moment of the call', async () => {
      const { engine, q } = await setUp();
      const result = engine.execute(q.all());
      await engine.register('t', numbers(1));
      expect(await column(result)).toEqual([0, 1, 2, 3, 4]);
    });

    it('a fault of the plan reaches whoever reads', async () => {
      const { engine, q } = await setUp();
      const result = engine.execute(q.all('missing'));
      await expect(result.schema()).rejects.toMatchObject({ code: 'invalid_plan', reason: 'unknown table' });
      await expect(result.toTable()).rejects.toMatchObject({ code: 'invalid_plan', reason: 'unknown table' });
    });

    it('it can be started, shown and stopped by hand', async () => {
      const { engine, q } = await setUp();
      const source = endlessNumbers();
      await engine.register('t', source);
      const plan = engine.plan(q.below(1e9)).start();
      expect(await plan.print()).toContain('filter');
      await expect.poll(() => source.pulled, { timeout: 20_000 }).toBeGreaterThan(0);
      await plan.stop();
      await expect(plan.finished).resolves.toBeUndefined();
      expect(source.closed).toBe(true);
    });

    it('it leaves no listener on the signal, whether or not it is read', async () => {
      const { engine, q } = await setUp();
      const { signal } = new AbortController();
      engine.execute(q.all(), { signal });
      await engine.execute(q.all(), { signal }).schema();
      await engine.execute(q.all(), { signal }).toTable();
      expect(getEventListeners(signal, 'abort')).toEqual([]);
    });
  });

  it.each([
    ['planBytes', 2000, (q) => q.text('x'.repeat(3000), 0), (q) => q.text('x', 0)],
    ['depth', 30, (q) => q.nested(40), (q) => q.nested(10)],
    ['nodes', 300, (q) => q.wide(100), (q) => q.wide(3)],
    ['valueLength', 50, (q) => q.text('x', 100), (q) => q.text('x', 10)],
  ])('is held to limits.%s', async (name, value, over, under) => {
    const { engine, q } = await setUp({ limits: { [name]: value } });
    await expect(engine.execute(over(q)).toTable()).rejects.toMatchObject({
      code: 'limit',
      message: expect.stringContaining(`limits.${name} is`),
    });
    expect((await engine.execute(under(q)).toTable()).numRows).toBeGreaterThan(0);
  });

  it('is held to the time limit while it runs', async () => {
    const { engine, q } = await setUp({ limits: { milliseconds: 50 } });
    await engine.register('t', endlessNumbers());
    await expect(engine.execute(q.below(-1)).toTable()).rejects.toThrow('limits.milliseconds is 50');
  });

  it('is held to the time limit while it compiles', async () => {
    const { engine, q } = await setUp({ limits: { milliseconds: 1 } });
    await expect(engine.prepare(q.wide(8000))).rejects.toThrow('limits.milliseconds is 1');
  });

  it('is cancelled while it runs', async () => {
    const { engine, q } = await setUp();
    const [source, controller] = [endlessNumbers(), new AbortController()];
    await engine.register('t', source);
    const reading = async () => {
      for await (const batch of engine.execute(q.all(), { signal: controller.signal })) controller.abort(batch);
    };
    await expect(reading()).rejects.toMatchObject({ code: 'cancelled' });
    expect(source.closed).toBe(true);
  });

  it.each(['execute', 'prepare', 'explain'])('is cancelled while %s compiles it', async (method) => {
    const { engine, q } = await setUp();
    // Loads the code, so that only the compiler's own pauses let the event loop turn.
    await engine.explain(q.wide(2));
    const [plan, controller] = [q.wide(8000), new AbortController()];
    const outcome = engine[method](plan, { signal: controller.signal });
    setImmediate(() => controller.abort());
    await expect(outcome.toTable?.() ?? outcome).rejects.toMatchObject({ code: 'cancelled' });
    expect(await column(engine.execute(q.below(1)))).toEqual([0]);
  });

  it('reports progress and a trace', async () => {
    const { engine, q } = await setUp();
    const [onProgress, onTrace] = [vi.fn(), vi.fn()];
    await engine.execute(q.below(3), { onProgress, onTrace }).toTable();
    expect(Object.values(onProgress.mock.lastCall![0])).toContain(5);
    expect(onTrace).toHaveBeenCalledOnce();
    expect(onTrace.mock.lastCall![0].traceEvents.map(({ name }) => name)).toEqual(
      expect.arrayContaining(['bind', 'optimize', 'generate code']),
    );
  });

  it('ignores values without any parameter only if it is a flow', async () => {
    const { engine, q } = await setUp();
    const rows = column(engine.execute(q.below(2), { parameters: [1] }));
    if (frontEnd.startsWith('Substrait')) await expect(rows).rejects.toThrow('no such parameter');
    else expect(await rows).toEqual([0, 1]);
  });

  it('takes parameters, and refuses those that are missing, wrong or unused', async () => {
    const { engine, q } = await setUp();
    const run = (parameters) => column(engine.execute(q.belowParameter(), { parameters }));
    expect(await run([2])).toEqual([0, 1]);
    await expect(run([])).rejects.toThrow('parameter 0 has no value');
    await expect(run(['two'])).rejects.toThrow('wrong value for parameter 0');
    await expect(run([2, 3])).rejects.toThrow('no such parameter');
  });

  it('is prepared once for many values, and follows its table', async () => {
    const { engine, q } = await setUp();
    const compile = vi.spyOn(Executor.prototype, 'compile');
    onTestFinished(() => compile.mockRestore());
    const prepared = await engine.prepare(q.belowParameter());
    expect(prepared.parameters).toEqual([{ reference: 0, type: 'i32' }]);
    expect(await Promise.all([1, 3].map((limit) => column(prepared.execute({ parameters: [limit] }))))).toEqual([
      [0],
      [0, 1, 2],
    ]);
    expect(compile).toHaveBeenCalledOnce();
    await engine.register('t', numbers(5, -2));
    expect(await column(prepared.plan({ parameters: [0] }))).toEqual([-2, -1]);
  });

  it('is prepared with a parameter that must be a constant', async () => {
    const { engine, q } = await setUp();
    const prepared = await engine.prepare(q.firstRows());
    for (const count of [2, 4, 2]) expect(await column(prepared.execute({ parameters: [count] }))).toHaveLength(count);
  });

  it('is checked and explained', async () => {
    const { engine, q } = await setUp();
    expect(await engine.check(q.belowParameter())).toMatchObject({
      fields: [{ name: 'n', type: 'i32?' }],
      parameters: [{ reference: 0, type: 'i32' }],
    });
    expect(await engine.explain(q.belowParameter())).toContain('$0');
    const { plan } = JSON.parse(
      await engine.explain(q.belowParameter(), { analyze: true, format: 'json', parameters: [3] }),
    );
    expect(plan.actualRows).toBe(3);
  });

  it('is verified against the interpreter', async () => {
    const { engine, q } = await setUp();
    expect(rowsOf(await verify(callOf(engine, q.belowParameter(), { parameters: [2] }))).flat()).toEqual([0, 1]);
    const dropFilter = { name: 'drop-filter', rewrite: (root) => (root.kind === 'filter' ? root.input : root) };
    const broken = await setUp({ optimizer: { rules: [dropFilter] } });
    await expect(verify(callOf(broken.engine, q.below(2)))).rejects.toThrow('disagrees with the interpreter');
  });

  it('is exported with its parameters', async () => {
    const { engine, q } = await setUp();
    const exported = await engine.toSubstrait(q.belowParameter(), { format: 'json' });
    expect(await column(engine.execute(exported, { strict: true, parameters: [4] }))).toEqual([0, 1, 2, 3]);
  });

  it.each(Object.entries(FRONT_ENDS))('is a view that %s reads', async (_, writeReader) => {
    const { engine, q } = await setUp();
    await engine.createView('v', q.below(3));
    const reader = writeReader(QUERIES.below(2, 'v'), engine);
    expect(await column(engine.execute(reader))).toEqual([0, 1]);
    await engine.register('t', numbers(9, -1));
    expect(await column(engine.execute(reader))).toEqual([-1, 0, 1]);
    expect(await engine.explain(reader)).toContain('scan t');
    expect(await column(engine.execute(await engine.toSubstrait(reader)))).toEqual([-1, 0, 1]);
  });

  it('is no view with a parameter, or in a cycle', async () => {
    const { engine, q } = await setUp();
    await expect(engine.createView('v', q.belowParameter(), { parameters: [1] })).rejects.toThrow('has a parameter');
    await engine.createView('v', q.all());
    await expect(engine.createView('v', q.all())).rejects.toThrow('"v" already exists');
    await expect(engine.createView('v', q.all('v'), { replace: true })).rejects.toThrow('views form a cycle');
    expect(await column(engine.execute(q.all('v')))).toHaveLength(5);
  });

  describe('in a transaction', () => {
    it('creates a table and appends to it, in turn', async () => {
      const { engine, q } = await setUp();
      await engine.createTable('u', q.belowParameter(), { parameters: [1] });
      await Promise.all([1, 2, 3].map(() => engine.insert('u', q.all('u'))));
      expect(await column(engine.execute(q.all('u')))).toEqual(Array(8).fill(0));
      await expect(engine.createTable('u', q.all())).rejects.toThrow('"u" already exists');
      await engine.createTable('u', q.below(2), { replace: true });
      expect(await column(engine.execute(q.all('u')))).toEqual([0, 1]);
    });

    it('changes nothing if it fails or is cancelled', async () => {
      const { engine, q } = await setUp();
      await expect(engine.insert('t', q.failing())).rejects.toMatchObject({ code: 'execution' });
      await expect(engine.createTable('u', q.failing())).rejects.toMatchObject({ code: 'execution' });
      await engine.register('endless', endlessNumbers());
      const signal = AbortSignal.timeout(20);
      await expect(engine.insert('t', q.below(5, 'endless'), { signal })).rejects.toMatchObject({ code: 'cancelled' });
      expect(await column(engine.execute(q.all()))).toHaveLength(5);
      expect(engine.tables().map(({ name }) => name)).toEqual(['t', 'endless']);
    });

    it('refuses columns that do not fit', async () => {
      const { engine, q } = await setUp();
      await expect(engine.insert('t', q.text('x', 1))).rejects.toThrow('wrong type for column "n"');
      await engine.register('other', arrow.tableFromArrays({ m: Int32Array.of(1) }));
      await expect(engine.insert('other', q.all())).rejects.toThrow('no such column: found "n"');
      await expect(engine.insert('missing', q.all())).rejects.toThrow('unknown table');
    });
  });
});
