import * as arrow from 'apache-arrow';
import { describe, expect, it } from 'vitest';
import { arrowStreamTable } from '../../../src/io/ipc/ipc-table.js';
import { decompressLz4Frames } from '../../../src/io/ipc/lz4-frame.js';
import { MillraceError } from '../../../src/ir/errors.js';
import { batchesOf, inPieces, NAME, openBytes, pipeBytes, rowsOf } from './support.js';

const type = new arrow.Dictionary(new arrow.Utf8(), new arrow.Int8(), 0);
const words = (...values: string[]) => arrow.vectorFromArray(values, new arrow.Utf8());

function batch(dictionary: arrow.Vector<arrow.Utf8>, indices: number[]) {
  return new arrow.RecordBatch({
    word: arrow.makeData({ type, length: indices.length, data: Int8Array.from(indices), dictionary }),
    index: arrow.makeData({ type: new arrow.Int32(), data: Int32Array.from(indices) }),
  });
}

const first = words('rye', 'oat');
const grown = [batch(first, [1, 0, 1]), batch(first.concat(words('spelt')), [2, 0])];
const ROWS = [1, 0, 1, 2, 0].map((index) => [['rye', 'oat', 'spelt'][index], index]);
const stream = arrow.RecordBatchStreamWriter.writeAll(grown).toUint8Array(true);
const file = arrow.RecordBatchFileWriter.writeAll(grown).toUint8Array(true);

describe.each([
  ['file', file],
  ['stream', stream],
])('the %s layout', (_, bytes) => {
  it.each([openBytes, pipeBytes])('applies delta dictionaries and honours batchRows', async (open) => {
    const batches = await batchesOf(await open(bytes, { batchRows: 2 }));
    expect(batches).toEqual([ROWS.slice(0, 2), ROWS.slice(2, 3), ROWS.slice(3)]);
  });

  it('gives each row once over ranges that tile it', async () => {
    for (let cut = 0; cut <= bytes.length; cut += 8) {
      const before = await rowsOf(openBytes(bytes, { range: { start: 0, end: cut } }));
      const after = await rowsOf(openBytes(bytes, { range: { start: cut, end: bytes.length } }));
      expect([...before, ...after]).toEqual(ROWS);
    }
  });

  it('is refused when cut off at any length, with no handle left open', async () => {
    const usage = { handles: 0, bytes: 0 };
    const refusal = { code: 'invalid_data', place: NAME };
    for (let length = 0; length < bytes.length; length++) {
      await expect(rowsOf(openBytes(bytes.subarray(0, length), {}, usage))).rejects.toMatchObject(refusal);
      await expect(rowsOf(pipeBytes(bytes.subarray(0, length)))).rejects.toMatchObject(refusal);
    }
    expect(usage.handles).toBe(0);
  });

  it('gives every row or an error of ours with any one byte changed', async () => {
    for (let at = 0; at < bytes.length; at++) {
      for (const mask of [1, 2, 0xff]) {
        const flipped = bytes.slice();
        flipped[at] ^= mask;
        const outcome = await rowsOf((mask === 2 ? pipeBytes : openBytes)(flipped)).catch((error: unknown) => error);
        if (outcome instanceof MillraceError) expect(outcome.place).toContain(NAME);
        else expect(outcome, `byte ${at}`).toHaveLength(ROWS.length);
      }
    }
  });
});

describe('Arrow IPC', () => {
  it('replaces a dictionary in a stream', async () => {
    const batches = [batch(first, [0, 1]), batch(words('corn'), [0])];
    const bytes = arrow.RecordBatchStreamWriter.writeAll(batches).toUint8Array(true);
    expect(await rowsOf(pipeBytes(bytes), [0])).toEqual([['rye'], ['oat'], ['corn']]);
  });

  it('counts the rows of a file, and reads only the selected columns', async () => {
    const bytes = arrow.tableToIPC(arrow.tableFromArrays({ a: new Int8Array(999), b: new Float64Array(999) }), 'file');
    const usage = { handles: 0, bytes: 0 };
    const table = await openBytes(bytes, {}, usage);
    expect(table.rowCount).toBe(999);
    expect(await rowsOf(table, [0])).toHaveLength(999);
    expect(usage.bytes).toBeLessThan(2500);
  });

  it('accepts a stream without an end marker only on request', async () => {
    expect(await rowsOf(pipeBytes(stream.subarray(0, -8), { options: { requireEndMarker: false } }))).toEqual(ROWS);
  });

  it('refuses two streams laid end to end', async () => {
    await expect(rowsOf(pipeBytes(Buffer.concat([stream, stream])))).rejects.toThrow('more bytes follow');
  });

  it('refuses big-endian data by name', async () => {
    // A message table with its vtable, then a schema whose only field is its endianness.
    const shorts = [-1, -1, 48, 0, 16, 0, 10, 12, 4, 6, 8, 0, 12, 0, 4, 1, 12, 0, 6, 8, 4, 0, 8, 0, 1, 0, 0, 0];
    await expect(openBytes(new Uint8Array(Int16Array.from(shorts).buffer))).rejects.toMatchObject({
      code: 'unsupported',
      message: `big-endian Arrow IPC data cannot be read (at ${NAME})`,
    });
  });

  it('pulls bytes on demand, closes them when the scan stops, and reads them only once', async () => {
    const seen = { bytes: 0, closed: false };
    async function* source() {
      try {
        for await (const piece of inPieces(stream, 8)) {
          seen.bytes += piece.length;
          yield piece;
        }
      } finally {
        seen.closed = true;
      }
    }
    const table = await arrowStreamTable(NAME, source());
    for await (const split of table.scan([0], new AbortController().signal)) if (split) break;
    expect(seen.closed).toBe(true);
    expect(seen.bytes).toBeLessThan(stream.length - 100);
    await expect(rowsOf(table)).rejects.toThrow('only once');
  });

  it('follows an LZ4 match into an earlier block', () => {
    const [header, stored] = [
      [4, 0x22, 0x4d, 0x18, 0x40, 0x40, 0xc0],
      [2, 0, 0, 0x80, 1, 2],
    ];
    const frame = Uint8Array.from([...header, ...stored, 5, 0, 0, 0, 0x01, 2, 0, 0x10, 9, 0, 0, 0, 0]);
    expect([...decompressLz4Frames(frame, 8)]).toEqual([1, 2, 1, 2, 1, 2, 1, 9]);
    for (const size of [7, 9]) expect(() => decompressLz4Frames(frame, size)).toThrow('LZ4');
  });
});
