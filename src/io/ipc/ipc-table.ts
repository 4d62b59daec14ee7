import { withForm } from '../../ir/arrow-form.js';
import type { Chunk } from '../../ir/chunk.js';
import { MillraceError, placed } from '../../ir/errors.js';
import type { Split, Table } from '../../ir/table.js';
import type { Field } from '../../ir/types.js';
import { closeSource, scanBatches } from '../arrow/stream-table.js';
import { withFile } from '../file-system.js';
import type { OpenFile } from '../format/file-format.js';
import { StreamSource } from './byte-source.js';
import { type ArrowReadOptions, readContents } from './file-contents.js';
import { readChunks } from './read-chunks.js';
import type { StoredSchema } from './stored-schema.js';
import { readStreamContents } from './stream-contents.js';

export type { ArrowReadOptions };

/** An Arrow IPC file in the file or the stream layout. A record batch belongs to the range that it starts in. */
export const openArrowFile: OpenFile<ArrowReadOptions> = async (path, { files, options, range, batchRows }) => {
  const { contents, version, byteLength } = await withFile(files, path, async (file) => {
    const contents = await readContents(file, options, range).catch((error: unknown) => {
      throw placed(error, path);
    });
    return { contents, version: file.version, byteLength: file.byteLength };
  });
  const { schema, layout, rowCount } = contents;
  async function* chunks(selected: readonly number[]): AsyncGenerator<Chunk> {
    const file = await files.open(path);
    try {
      if (file.version !== version || file.byteLength !== byteLength) {
        throw new MillraceError('io', 'the file changed while it was being read', { place: path });
      }
      yield* readChunks(contents.messages(file), { name: path, schema, selected, layout, batchRows });
    } finally {
      await file.close();
    }
  }
  return {
    name: path,
    fields: fieldsOf(schema),
    rowCount,
    scan: (selected, signal) => scanBatches(() => chunks(selected), splitOf, signal),
  };
};

/** Arrow IPC bytes in either layout, which are read as far as the schema now, and can be scanned once. */
export async function arrowStreamTable(
  name: string,
  bytes: AsyncIterable<Uint8Array>,
  { options = {}, batchRows }: { readonly options?: ArrowReadOptions; readonly batchRows?: number } = {},
): Promise<Table> {
  const iterator = bytes[Symbol.asyncIterator]();
  const { schema, layout, messages } = await readStreamContents(new StreamSource(iterator), options).catch(
    async (error: unknown) => {
      // A failure to close must not hide the reason for stopping.
      await closeSource(iterator, AbortSignal.abort()).catch(() => undefined);
      throw placed(error, name);
    },
  );
  let isUsed = false;
  const open = (selected: readonly number[]): AsyncIterator<Chunk> => {
    if (isUsed) throw new MillraceError('invalid_plan', 'a stream can be read only once', { place: name });
    isUsed = true;
    const chunks = readChunks(messages, { name, schema, selected, layout, batchRows });
    return {
      next: () => chunks.next(),
      // The bytes are closed directly, because a generator that waits for them cannot be.
      async return(): Promise<IteratorResult<Chunk>> {
        await iterator.return?.();
        return { done: true, value: undefined };
      },
    };
  };
  return {
    name,
    fields: fieldsOf(schema),
    scan: (selected, signal) => scanBatches(() => open(selected), splitOf, signal),
  };
}

function fieldsOf(schema: StoredSchema): Field[] {
  return schema.fields.map(({ name, type, form }) => withForm({ name, type }, form));
}

function splitOf(chunk: Chunk): Split | undefined {
  return chunk.rowCount > 0 ? { kind: 'chunk', chunk } : undefined;
}
