import type { FileSystem } from '../../../src/io/file-system.js';
import { arrowStreamTable, openArrowFile } from '../../../src/io/ipc/ipc-table.js';
import type { Table } from '../../../src/ir/table.js';
import type { Value } from '../../../src/ir/values.js';
import { rowsOfChunk } from '../../../src/ir/vector-values.js';

export const NAME = 'input.arrow';

/** Opens bytes through a file system that counts its handles and the bytes read. */
export function openBytes(bytes: Uint8Array, request = {}, usage = { handles: 0, bytes: 0 }) {
  const files: FileSystem = {
    kindOf: () => Promise.resolve('file'),
    list: () => Promise.resolve([]),
    open: () => {
      usage.handles++;
      return Promise.resolve({
        byteLength: bytes.length,
        slice: (start, end) => {
          if (!(start >= 0 && start <= end && end <= bytes.length)) throw new Error(`bad slice ${start} to ${end}`);
          usage.bytes += end - start;
          return Promise.resolve(bytes.subarray(start, end));
        },
        close: () => Promise.resolve(void usage.handles--),
      });
    },
  };
  return openArrowFile(NAME, { files, text: undefined as never, options: {}, ...request });
}

export async function* inPieces(bytes: Uint8Array, size = 61) {
  for (let at = 0; at < bytes.length; at += size) yield await Promise.resolve(bytes.subarray(at, at + size));
}

export const pipeBytes = (bytes: Uint8Array, request = {}) => arrowStreamTable(NAME, inPieces(bytes), request);

export async function batchesOf(table: Table, selected = table.fields.map((_, index) => index)) {
  const types = selected.map((index) => table.fields[index].type);
  const batches: Value[][][] = [];
  for await (const split of table.scan(selected, new AbortController().signal)) {
    if (split.kind !== 'chunk') throw new Error('expected a chunk');
    batches.push(rowsOfChunk(split.chunk, types));
  }
  return batches;
}

export const rowsOf = async (table: Table | Promise<Table>, selected?: number[]) =>
  (await batchesOf(await table, selected)).flat();
