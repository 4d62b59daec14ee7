import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { type RecordBatch, RecordBatchReader, tableToIPC } from 'apache-arrow';
import { type AggregateSpec, declare, field, type FlowJoinOptions, literal, sequence, type Source } from 'millrace';
import { bag, failure, firstColumn, openEngine, rows } from '../support/engines.js';
import { counted, integers, mills, numbers } from '../support/tables.js';

const engine = await openEngine();
const [deliveries, tonnes] = [engine.from('deliveries'), field('tonnes')];

it('each step of a flow gives its rows, and leaves the flow before it alone', async () => {
  const steps = [
    [deliveries.filter(tonnes.gt(6)).select('grain'), ['rye', 'barley']],
    [deliveries.project([tonnes.neg()], ['less']).select('less').limit(2), [-10, -4]],
    [deliveries.withColumns({ mill: tonnes.add(1) }).offset(3), [null, 21]],
    [deliveries.select(2).orderBy(tonnes.desc('at_start')), [null, 20, 10, 6, 4]],
    [deliveries.select('grain', 'mill').orderBy('mill'), ['rye', 'wheat', 'oats', 'barley', 'rye']],
    [deliveries.selectK(2, { target: 'grain', order: 'descending' }, tonnes.asc()).select('tonnes'), [6, 10]],
    [deliveries.groupBy('mill').aggregate().orderBy(0), [1, 2, 4]],
    [deliveries.groupBy('mill').aggregate({ function: 'hash_max', target: 2 }).orderBy(0).select(1), [10, 20, null]],
    [
      engine
        .from(numbers(3))
        .union(numbers(1), engine.from(numbers(2)))
        .orderBy('n'),
      [1, 2, 3],
    ],
    [deliveries.through(declare('fetch', { offset: 1, count: 2 })), [2, 1]],
    [deliveries, [1, 2, 1, 4, 2]],
  ] as const;
  for (const [flow, expected] of steps) assert.deepEqual(await firstColumn(flow), expected);
});

it('columns have their default names', async () => {
  const named = [
    [deliveries.select('mill', { twice: tonnes.mul(2) }), 'mill,twice'],
    [deliveries.withColumns({ twice: tonnes.mul(2) }), 'mill,grain,tonnes,twice'],
    [
      deliveries.groupBy('mill').aggregate({ function: 'count' }, { function: 'sum', target: 2 }),
      'mill,count(*),sum(tonnes)',
    ],
    [engine.from(mills).join(mills, { on: 'id' }), 'id,name,river,name_right,river_right'],
  ] as const;
  for (const [flow, names] of named) assert.equal((await flow.toTable()).schema.names.join(), names);
});

describe('a join', () => {
  const join = (options: Partial<FlowJoinOptions>): Promise<string[]> =>
    bag(
      engine
        .from(numbers(1, 2, null))
        .join(numbers(2, 3, null), { leftKeys: 'n', rightKeys: [0], ...options } as FlowJoinOptions),
    );

  it('has each type', async () => {
    const expected = [
      ['inner', '2,2'],
      ['left_outer', '1,null 2,2 null,null'],
      ['right_outer', '2,2 null,3 null,null'],
      ['full_outer', '1,null 2,2 null,3 null,null null,null'],
      ['left_semi', '2'],
      ['right_semi', '2'],
      ['left_anti', '1 null'],
      ['right_anti', '3 null'],
    ] as const;
    for (const [joinType, lines] of expected) assert.equal((await join({ joinType })).join(' '), lines);
  });

  it('has each option', async () => {
    assert.deepEqual(await join({ keyCmp: ['is'] }), ['2,2', 'null,null']);
    assert.deepEqual(await join({ joinType: 'right_outer', coalesceKeys: true }), ['2', '3', 'null']);
    assert.deepEqual(await join({ joinType: 'left_outer', leftOutput: [], rightOutput: ['n'] }), ['2', 'null', 'null']);
    const suffixes = { outputSuffixForLeft: '_l', outputSuffixForRight: '_r' };
    assert.deepEqual(await join({ ...suffixes, filter: field('n_l').lt(field('n_r')) }), []);
  });
});

it('each aggregate gives its value', async () => {
  const target = 'tonnes';
  const cases: [AggregateSpec, unknown][] = [
    [{ function: 'count' }, 5n],
    [{ function: 'count', target, options: { mode: 'only_null' } }, 1n],
    [{ function: 'count_distinct', target: 'grain' }, 4n],
    [{ function: 'sum', target }, 40n],
    [{ function: 'sum', target, options: { skipNulls: false } }, null],
    [{ function: 'sum', target, options: { minCount: 5 } }, null],
    [{ function: 'product', target }, 4800n],
    [{ function: 'mean', target }, 10],
    [{ function: 'min', target }, 4],
    [{ function: 'max', target: 'grain' }, 'wheat'],
    [{ function: 'min_max', target }, [4, 20]],
    [{ function: 'any', target: tonnes.gt(10) }, true],
    [{ function: 'all', target: tonnes.gt(10) }, false],
    [{ function: 'first', target }, 10],
    [{ function: 'last', target }, 20],
    [{ function: 'list', target }, [10, 4, 6, null, 20]],
    [{ function: 'distinct', target: 'mill' }, [1, 2, 4]],
    [{ function: 'variance', target }, 38],
    [{ function: 'stddev', target, options: { ddof: 2 } }, Math.sqrt(76)],
    [
      { function: 'mode', target: 'mill', options: { n: 2 } },
      [
        [1, 2n],
        [2, 2n],
      ],
    ],
    [{ function: 'quantile', target }, [8]],
    [{ function: 'quantile', target, options: { q: [0.5, 1], interpolation: 'lower' } }, [6, 20]],
    [{ function: 'tdigest', target, options: { q: [0, 1], delta: 50, bufferSize: 100 } }, [4, 20]],
    [{ function: 'approximate_median', target: 'mill' }, 2],
    [{ function: 'index', target, options: { value: 6 } }, 2n],
    [{ call: 'string_agg', args: ['grain', literal(' ')] }, 'rye oats wheat rye barley'],
  ];
  assert.deepEqual(await rows(deliveries.aggregate(...cases.map(([spec]) => spec))), [cases.map(([, value]) => value)]);
});

describe('a declaration', () => {
  const source = declare('source', { table: 'deliveries' });

  it('is plain data', () => {
    const { node, options, inputs } = deliveries.limit(2).declaration;
    assert.deepEqual([node, options, inputs?.[0].node], ['fetch', { count: 2 }, 'source']);
    assert.deepEqual(sequence(source, declare('fetch', {})).inputs, [source]);
  });

  it('names each relational node', async () => {
    const declaration = sequence(
      declare('union', {}, source, source),
      declare('filter', { filterExpression: tonnes.isNotNull() }),
      declare('hash_join', { leftKeys: ['mill'], rightKeys: ['id'] }, declare('source', { table: mills })),
      declare('project', { expressions: [tonnes.add(1)], names: ['gross'], keepInput: true }),
      declare('aggregate', { keys: ['name'], aggregates: [{ function: 'sum', target: 'gross', name: 'total' }] }),
      declare('select_k', { k: 2, sortKeys: ['name'] }),
      { node: 'order_by', options: { sortKeys: ['total'], nullPlacement: 'at_start' }, label: 'last' },
    );
    assert.deepEqual(await rows(engine.plan(declaration)), [
      ['Heron', 36n],
      ['Foxglove', 52n],
    ]);
  });

  it('names each sink', async () => {
    const sinks = [
      [declare('table_sink', {}), [1, 2, 1, 4, 2]],
      [declare('order_by_sink', { sortKeys: ['mill'] }), [1, 1, 2, 2, 4]],
      [declare('select_k_sink', { k: 1, sortKeys: [field('mill').desc()] }), [4]],
    ] as const;
    for (const [sink, expected] of sinks)
      assert.deepEqual(await firstColumn(engine.plan(sequence(source, sink))), expected);
    const calls: unknown[] = [];
    const consuming = declare('consuming_sink', {
      consume: async (batch) => void calls.push(batch.numRows),
      finish: async () => void calls.push('finish'),
    });
    await engine.plan(sequence(source, consuming)).start().finished;
    assert.deepEqual(calls, [5, 'finish']);
  });
});

describe('a source', () => {
  const table = numbers(1, 2);
  const { schema, batches } = table;
  const streamOf = <T>(item: T): ReadableStream<T> =>
    new ReadableStream({ start: (controller) => void [controller.enqueue(item), controller.close()] });

  it('has each form', async () => {
    const sources: Source[] = [
      table,
      { table },
      { schema, batches },
      { schema, batches: ({ signal }) => (signal.aborted ? [] : batches) },
      { schema, batches: streamOf(batches[0]) },
      RecordBatchReader.from(tableToIPC(table)),
      { reader: RecordBatchReader.from(tableToIPC(table)) },
      streamOf<RecordBatch>(batches[0]),
      { stream: streamOf(tableToIPC(table)) },
    ];
    for (const source of sources) assert.deepEqual(await firstColumn(engine.from(source)), [1, 2]);
  });

  it('that is a generator outlasts `check`, and is read once', async () => {
    const flow = engine.from({ schema, batches: counted(table).source.batches() });
    await engine.check(flow);
    assert.deepEqual(await firstColumn(flow), [1, 2]);
    await assert.rejects(flow.toTable());
  });

  it('gives scalars and guarantees', async () => {
    const parts = [
      { length: 2, columns: { n: 7 } },
      { length: 1, columns: { n: integers(9) }, guarantee: field('n').gt(8) },
    ];
    assert.deepEqual(await firstColumn(engine.from({ schema, batches: parts }).filter(field('n').gt(5))), [7, 7, 9]);
  });

  it('must keep to its schema', async () => {
    await failure(engine.from({ schema, batches: mills.batches }).toTable(), 'invalid_data');
  });
});
