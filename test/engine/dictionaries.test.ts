import * as arrow from 'apache-arrow';
import { describe, expect, it, vi } from 'vitest';
import { call, field, when } from '../../src/index.js';
import { rowsOf, testEngine } from '../support/engines.js';

const [ENTRIES, ROWS] = [3000, 30_000];
const s = field('s');
const word = (row: number) => (row % 11 === 0 ? null : `wörd ${(row * 7) % ENTRIES}`);
const words = Array.from({ length: ROWS }, (_, row) => word(row));
const coded = (values) => arrow.vectorFromArray(values, new arrow.Dictionary(new arrow.Utf8(), new arrow.Int32()));
const plain = (values) => arrow.vectorFromArray(values, new arrow.Utf8());
const batchOf = (vector) => new arrow.Table({ s: vector }).batches[0];
const column = async (flow) => rowsOf(await flow.toTable()).flat();

function streamOf(batches) {
  return { schema: batches[0].schema, batches: () => batches };
}

function slices() {
  const whole = batchOf(coded(words));
  return streamOf(Array.from({ length: 30 }, (_, i) => whole.slice(i * 1000, (i + 1) * 1000)));
}

describe.each([
  ['a table of repeated text', (engine) => engine.register('t', new arrow.Table({ s: plain(words) }))],
  ['a stream of dictionary batches', (engine) => engine.register('t', slices())],
  ['such a stream once loaded', (engine) => engine.load('t', slices())],
])('a function of %s', (_, register) => {
  async function setUp(define) {
    const engine = await testEngine();
    const seen = [];
    const shout = (text) => (seen.push(text), `${text}!`);
    engine.registerFunction({ name: 'shout', args: ['string'], returns: 'string', ...define(shout) });
    await register(engine);
    return { t: engine.from('t'), seen };
  }

  it('runs once for each entry, also where two expressions share it', async () => {
    const { t, seen } = await setUp((apply) => ({ apply }));
    const shouted = call('shout', s);
    const flow = t.filter(shouted.ne('wörd 7!')).select({ x: call('upper', shouted) });
    const kept = words.filter((text) => text !== null && text !== 'wörd 7');
    expect(await column(flow)).toEqual(kept.map((text) => `${text.toUpperCase()}!`));
    expect(seen.length).toBe(ENTRIES);
  });

  it('is given vectors of entries', async () => {
    const applyToVectors = vi.fn();
    const { t, seen } = await setUp((shout) => ({
      applyToVectors: applyToVectors.mockImplementation((texts) => texts.map(shout)),
    }));
    expect(await column(t.select({ x: call('shout', s) }))).toEqual(words.map((text) => text && `${text}!`));
    expect(seen.length).toBe(ENTRIES);
    expect(applyToVectors.mock.calls.length).toBeLessThan(100);
  });

  it('never sees an entry that is guarded from it', async () => {
    const { t, seen } = await setUp((apply) => ({ apply }));
    await t.select({ x: when(call('ends_with', s, '99'), call('shout', s)) }).toTable();
    expect(seen.sort()).toEqual([...new Set(words.filter((text) => text?.endsWith('99')))].sort());
  });

  it('gives results that are too large to keep', async () => {
    const { t } = await setUp((apply) => ({ apply }));
    const flow = t.limit(9000).select({ x: call('repeat', s, 400) });
    expect(await column(flow)).toEqual(words.slice(0, 9000).map((text) => text && text.repeat(400)));
  });
});

describe('a stream of dictionaries', () => {
  it.each([1, 2])(
    'is read by value where they change, repeat entries or hold nulls, on %d threads',
    async (threads) => {
      const withNullEntry = arrow.makeData({
        type: new arrow.Dictionary(new arrow.Utf8(), new arrow.Int8()),
        data: Int8Array.of(2, 1, 0, 3),
        dictionary: plain(['b', null, 'c', 'b']),
      });
      const large = Array.from({ length: 70_000 }, (_, i) => `x${i}`);
      const vectors = [coded(words), coded(['a', 'b']), arrow.makeVector(withNullEntry), plain(['b', null])];
      vectors.push(coded([null]), coded(large), coded(words.toReversed()));
      const engine = await testEngine({ threads });
      await engine.register('t', streamOf(vectors.map(batchOf)));
      const all = [...words, 'a', 'b', 'c', null, 'b', 'b', 'b', null, null, ...large, ...words.toReversed()];
      const flow = engine.from('t').select({ s, n: call('char_length', s), u: call('upper', s) });
      expect(rowsOf(await flow.toTable()).map(([text, n, upper]) => [text, Number(n), upper])).toEqual(
        all.map((text) => [text, text?.length ?? 0, text?.toUpperCase() ?? null]),
      );
    },
  );

  it('refuses an index that is out of range', async () => {
    const type = new arrow.Dictionary(new arrow.Utf8(), new arrow.Int32());
    const data = arrow.makeData({ type, data: Int32Array.of(0, 65_536), dictionary: plain(['a']) });
    const engine = await testEngine();
    await engine.register('t', streamOf([batchOf(arrow.makeVector(data))]));
    await expect(engine.from('t').toTable()).rejects.toThrow('a dictionary index is out of range');
  });
});
