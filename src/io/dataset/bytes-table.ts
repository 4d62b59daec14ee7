import { MillraceError } from '../../ir/errors.js';
import type { Table } from '../../ir/table.js';
import { concatBytes } from '../concat-bytes.js';
import { memoryFiles } from '../memory-files.js';
import type { DatasetHost, DeclaredColumns } from './dataset-host.js';
import type { BytesInput } from './dataset-options.js';
import { formatOfBytes, MAGIC_LENGTH } from './detect-format.js';
import { openDataset } from './open-dataset.js';

/** A stream of bytes as a table. Parquet is gathered in memory first, as its footer comes last. */
export async function openBytes(
  name: string,
  input: BytesInput & { readonly bytes: AsyncIterable<Uint8Array> },
  host: DatasetHost,
  declared?: DeclaredColumns,
): Promise<Table> {
  const { head, bytes } = await peek(name, input.bytes);
  switch (input.format ?? formatOfBytes(head)) {
    case 'arrow':
      return (await import('../ipc/ipc-table.js')).arrowStreamTable(name, bytes);
    case 'csv': {
      const { csvStreamTable } = await import('../csv/csv-table.js');
      const request = { options: input.csv ?? {}, declared, onNote: host.onNote };
      return csvStreamTable(name, bytes, request);
    }
    case 'parquet': {
      const parts: Uint8Array[] = [];
      for await (const part of bytes) parts.push(part);
      const path = encodeURIComponent(`${name}.parquet`);
      return openDataset(
        name,
        { path, parquet: input.parquet },
        { ...host, files: memoryFiles({ [path]: concatBytes(parts) }) },
      );
    }
  }
}

/** The first bytes, and the whole stream once more. */
async function peek(
  name: string,
  source: AsyncIterable<Uint8Array>,
): Promise<{ head: Uint8Array; bytes: AsyncIterable<Uint8Array> }> {
  const iterator = source[Symbol.asyncIterator]();
  const next = async (): Promise<IteratorResult<Uint8Array>> => {
    const result = await iterator.next();
    if (result.done || result.value instanceof Uint8Array) return result;
    await iterator.return?.();
    const details = { found: typeof result.value, expected: 'Uint8Array' };
    throw new MillraceError('invalid_data', `the stream of table "${name}" does not give bytes`, details);
  };
  const taken: IteratorResult<Uint8Array>[] = [];
  let head: Uint8Array = new Uint8Array();
  while (head.length < MAGIC_LENGTH && !taken.at(-1)?.done) {
    const result = await next();
    taken.push(result);
    if (!result.done) head = concatBytes([head, result.value.subarray(0, MAGIC_LENGTH)]);
  }
  const rest: AsyncIterator<Uint8Array> = {
    next: async () => taken.shift() ?? next(),
    return: async () => (await iterator.return?.()) ?? { done: true, value: undefined },
  };
  return { head, bytes: { [Symbol.asyncIterator]: () => rest } };
}
