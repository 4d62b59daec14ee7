// A user's functions, nodes and extension relations.
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { call, declare, defineNode, field, type NodeFactory, type NodeSite } from 'millrace';
import { COLUMNS } from '../stored/columns.js';
import { flowOf } from '../stored/datasets.js';
import { bag, failsWith, failure, firstColumn, openEngine } from '../support/engines.js';
import { I32, plan, READ_NUMBERS, schema } from '../support/plans.js';
import { counted, numbers } from '../support/tables.js';

declare module 'millrace' {
  interface NodeOptions {
    repeat: { times: number };
  }
}

const engine = await openEngine({ threads: 2 });
const some = engine.from(numbers(1, null, 3));
const own = new Error("the user's own");
function fail(): never {
  throw own;
}

describe('a function', () => {
  it('is overloaded and replaced, and takes null only where it says so', async () => {
    engine.registerFunction({ name: 'tell', args: ['i32'], returns: 'string', apply: () => 'replaced' });
    engine.registerFunction({ name: 'tell', args: ['i32'], returns: 'string', apply: (n) => n.toFixed(1) });
    engine.registerFunction({ name: 'tell', args: ['string?'], returns: 'i64', apply: (s) => BigInt(s?.length ?? -1) });
    assert.deepEqual(await firstColumn(some.select(call('tell', field('n')))), ['1.0', null, '3.0']);
    assert.deepEqual(await firstColumn(engine.from('mills').select(call('tell', field('river')))), [4n, 4n, -1n]);
  });

  it('comes before a built-in one, on its own engine', async () => {
    const other = await openEngine();
    other.registerFunction({ name: 'abs', args: ['i32'], returns: 'i32', apply: () => 0 });
    assert.deepEqual(await firstColumn(other.from(numbers(-1)).select(field('n').call('abs'))), [0]);
    assert.deepEqual(await firstColumn(engine.from(numbers(-1)).select(field('n').call('abs'))), [1]);
  });

  it('is called from Substrait by its urn', async () => {
    const urn = 'extension:com.example:functions';
    engine.registerFunction({ name: 'twice', urn, args: ['i32'], returns: 'i32', apply: (n) => 2 * n });
    const exported = await engine.toSubstrait(engine.from('mills').select(call('twice', field('id'))), {
      format: 'json',
    });
    assert.ok(exported.includes(urn));
    assert.deepEqual(await firstColumn(engine.execute(exported)), [2, 4, 6]);
  });

  it('is given each type in the form in which it returns it', async () => {
    const seen = new Map<string, unknown>();
    const calls = COLUMNS.map(({ name, type }) => {
      engine.registerFunction({
        name: `see_${name}`,
        args: [type],
        returns: 'bool',
        apply: (value) => !!seen.set(name, value),
      });
      return call(`see_${name}`, field(name));
    });
    const first = COLUMNS.map((column) => ({ ...column, values: column.values.slice(0, 1) }));
    await flowOf(engine, first)
      .select(...calls)
      .toTable();
    assert.deepEqual(seen, new Map(first.map(({ name, values }) => [name, values[0]])));
  });

  it('fails the query with what it throws, or with a result that does not fit', async () => {
    engine.registerFunction({ name: 'broken', args: ['i32'], returns: 'i32', apply: fail });
    engine.registerFunction({ name: 'large', args: ['i32'], returns: 'i8', apply: () => 300 });
    assert.equal((await failure(some.select(call('broken', field('n'))).toTable(), 'execution')).cause, own);
    await failure(some.select(call('large', field('n'))).toTable(), 'execution');
  });
});

it('an aggregate folds the rows of each group in order', async () => {
  engine.registerAggregate({
    name: 'chain',
    args: ['i32'],
    returns: 'string',
    ordered: true,
    create: (): number[] => [],
    update: (seen, n) => [...seen, n],
    merge: (seen, later) => [...seen, ...later],
    finish: (seen) => seen.join('>'),
  });
  const chains = engine
    .from('deliveries')
    .groupBy('mill')
    .aggregate({ call: 'chain', args: ['tonnes'] });
  assert.deepEqual(await bag(chains), ['1,10>6', '2,4>20', '4,']);
});

const repeating: NodeFactory<{ times: number }> = ({ times }, { inputs }) => ({
  schema: inputs[0],
  start: ({ push }) => ({
    async batch(_input, batch) {
      for (let i = 0; i < times; i++) await push(batch);
    },
  }),
});

describe('a custom node', () => {
  const one = engine.from(numbers(1));

  it('is carried by its declaration, or registered by name', async () => {
    const repeat = defineNode('repeat', repeating);
    assert.deepEqual([repeat.node, repeat.factory], ['repeat', repeating]);
    assert.deepEqual(await firstColumn(one.through(repeat({ times: 2 }))), [1, 1]);
    const named = one.through(declare('repeat', { times: 3 }));
    const early = named.plan();
    engine.registerNode(repeat);
    assert.deepEqual(await firstColumn(named), [1, 1, 1]);
    await failure(early.toTable(), 'invalid_plan');
    engine.registerNode<{ times: number }>('repeat', async (_options, site) => repeating({ times: 1 }, site));
    assert.deepEqual(await firstColumn(engine.execute(named)), [1]);
    await failure(engine.toSubstrait(named), 'unsupported');
  });

  it('is made at validation, and called in the order of the protocol', async () => {
    const calls: string[] = [];
    const logging = defineNode('logging', (_options: void, { kind, label, inputs }: NodeSite) => {
      calls.push(`${kind} ${label} ${inputs[0].names}`);
      return {
        schema: inputs[0],
        start({ defer, spawn, push }) {
          defer(() => calls.push('last'));
          defer(() => calls.push('clean up'));
          return {
            batch: (input, batch) => calls.push(`batch ${input} ${batch.numRows}`),
            end(input, total) {
              calls.push(`end ${input} ${total}`);
              spawn(() => push(numbers(8).batches[0]));
            },
          };
        },
      };
    });
    const run = engine.plan(logging(undefined, [one.declaration], 'mine'));
    await run.validate();
    assert.deepEqual(calls, ['logging mine n']);
    assert.deepEqual(await firstColumn(run), [8]);
    assert.deepEqual(calls.slice(1), ['batch 0 1', 'end 0 1', 'clean up', 'last']);
  });

  it('pauses, resumes and stops its inputs', async () => {
    const endless = counted(numbers(2), Infinity);
    const inTurn = defineNode('in_turn', (_options: void, site) => ({
      schema: site.inputs[0],
      start({ inputs, push }) {
        inputs[1].pause();
        return {
          end: () => inputs[1].resume(),
          async batch(input, batch) {
            await push(batch.slice(0, 1));
            if (input === 1) inputs[1].stop();
          },
        };
      },
    }));
    const both = inTurn(undefined, [one.declaration, declare('source', endless.source)]);
    assert.deepEqual([await firstColumn(engine.plan(both)), endless.closed], [[1, 2], 1]);
  });

  it('is stopped when no more rows are wanted', async () => {
    const { schema, batches } = numbers(5);
    const stops: boolean[] = [];
    const fives = defineNode('fives', () => ({
      schema,
      start({ signal, spawn, push }) {
        spawn(async () => {
          for (;;) await push(batches[0]);
        });
        return { stop: () => stops.push(signal.aborted) };
      },
    }));
    assert.deepEqual(await firstColumn(engine.plan(declare('fetch', { count: 2 }, fives()))), [5, 5]);
    assert.deepEqual(stops, [true]);
  });

  it("ends the plan with its own error, and may outlive an input's", async () => {
    const throwing = defineNode('throwing', (_options: void, { inputs }) => ({
      schema: inputs[0],
      start: () => ({ batch: fail }),
    }));
    const caught: number[] = [];
    const catching = defineNode('catching', (_options: void, { inputs }) => ({
      schema: inputs[0],
      start: () => ({ error: (input) => caught.push(input) }),
    }));
    await failsWith(one.through(throwing()).toTable(), own);
    await failsWith(one.through(defineNode('refusing', fail)(undefined)).plan().validate(), own);
    assert.deepEqual([await firstColumn(one.through(throwing()).through(catching())), caught], [[], [0]]);
  });
});

describe('an extension handler', () => {
  it('runs an extension relation', async () => {
    engine.registerExtension('example.Repeat', ({ json }, site) => repeating({ times: Number(json?.times) }, site));
    await engine.register('numbers', numbers(4));
    const detail = { '@type': 'type.googleapis.com/example.Repeat', times: 2 };
    const extended = plan({ extensionSingle: { input: READ_NUMBERS, detail } }, ['n']);
    assert.deepEqual(await firstColumn(engine.execute(extended)), [4, 4]);
    assert.deepEqual(await firstColumn((await engine.prepare(extended)).execute()), [4, 4]);
  });

  it('gives an extension table', async () => {
    engine.registerExtension('type.googleapis.com/example.Six', (detail) => ({
      schema: detail.schema!,
      start: ({ spawn, push }) => spawn(() => push(numbers(6).batches[0])),
    }));
    const extensionTable = { detail: { '@type': 'type.googleapis.com/example.Six' } };
    const reading = plan({ read: { baseSchema: schema({ n: I32 }), extensionTable } }, ['n']);
    assert.deepEqual(await firstColumn(engine.execute(reading)), [6]);
  });
});
