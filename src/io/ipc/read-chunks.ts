import type { Chunk } from '../../ir/chunk.js';
import { MillraceError, placed } from '../../ir/errors.js';
import { openBatch, type StoredArray } from './batch-body.js';
import { columnPlace, damaged } from './damage.js';
import { Dictionaries } from './dictionaries.js';
import type { Message } from './messages.js';
import type { StoredField, StoredSchema } from './stored-schema.js';

export interface ChunkRequest {
  /** The path of the file or the name of the stream. */
  readonly name: string;
  readonly schema: StoredSchema;
  readonly selected: readonly number[];
  readonly layout: 'file' | 'stream';
  readonly batchRows?: number;
}

const DEFAULT_BATCH_ROWS = 2 ** 17;

/** The selected columns of the messages that follow a schema. It holds one record batch at a time. */
export async function* readChunks(messages: AsyncIterable<Message>, request: ChunkRequest): AsyncGenerator<Chunk> {
  const { name, schema, selected, batchRows = DEFAULT_BATCH_ROWS } = request;
  const columns = selected.map((index) => readable(schema.fields[index], name));
  const dictionaries = new Dictionaries(schema, columns, request.layout === 'stream');
  const inColumn = (error: unknown, field: StoredField): never => {
    throw placed(error, columnPlace(name, field.name));
  };
  try {
    for await (const message of messages) {
      if (message.kind === 'schema') throw damaged(`there is a second schema at byte ${message.position}`);
      if (message.kind === 'dictionary') {
        await dictionaries.update(message);
        continue;
      }
      const batch = openBatch(message, message.header, schema.fields);
      const arrays: StoredArray[] = [];
      for (const index of selected) {
        arrays.push(await batch.load(index).catch((error: unknown) => inColumn(error, schema.fields[index])));
      }
      // An empty batch gives an empty chunk, so that the consumer can stop an endless run of them.
      for (let start = 0; start === 0 || start < batch.rowCount; start += batchRows) {
        const end = Math.min(start + batchRows, batch.rowCount);
        const vectors = arrays.map((array) => {
          try {
            return dictionaries.reader.vector(array, start, end);
          } catch (error) {
            return inColumn(error, array.field);
          }
        });
        yield { rowCount: end - start, vectors };
      }
    }
  } catch (error) {
    throw placed(error, name);
  }
}

function readable(field: StoredField, source: string): StoredField {
  if (!field.unreadable) return field;
  throw new MillraceError('unsupported', `the Arrow type ${field.unreadable} cannot be read`, {
    place: columnPlace(source, field.name),
  });
}
