import { layoutTreeOf } from '../../ir/chunk.js';
import { concatVectors } from '../../ir/concat-vectors.js';
import { nullVector } from '../arrow/buffers/gather.js';
import type { Dictionary } from '../arrow/vector-from-data.js';
import { ArrayReader } from './array-reader.js';
import { openBatch } from './batch-body.js';
import { damaged } from './damage.js';
import type { Message } from './messages.js';
import type { StoredField, StoredSchema } from './stored-schema.js';

const DICTIONARY_BATCH = { id: 0, data: 1, isDelta: 2 };

/** The current dictionaries of the columns that one scan reads. Those of other columns are never decoded. */
export class Dictionaries {
  readonly reader = new ArrayReader((id) => this.get(id));
  /** The first batch of each dictionary, and the deltas not yet joined to it. */
  private readonly parts = new Map<bigint, Dictionary[]>();

  constructor(
    private readonly schema: StoredSchema,
    columns: readonly StoredField[],
    private readonly mayReplace: boolean,
  ) {
    const want = ({ dictionary, children }: StoredField): void => {
      children.forEach(want);
      if (!dictionary || this.parts.has(dictionary.id)) return;
      this.parts.set(dictionary.id, []);
      want(dictionary.values);
    };
    columns.forEach(want);
  }

  async update(message: Message): Promise<void> {
    const { header } = message;
    const id = header.long(DICTIONARY_BATCH.id);
    const field = this.schema.dictionaries.get(id);
    if (!field) throw damaged(`no field has dictionary ${id}`);
    const parts = this.parts.get(id);
    if (!parts) return;
    const isDelta = header.byte(DICTIONARY_BATCH.isDelta) !== 0;
    if (!isDelta && parts.length > 0 && !this.mayReplace) throw damaged(`a file replaces dictionary ${id}`);
    const batch = openBatch(message, header.required(DICTIONARY_BATCH.data, `dictionary ${id}`), [field]);
    const part = { vector: this.reader.vector(await batch.load(0), 0, batch.rowCount), size: batch.rowCount };
    if (isDelta) parts.push(part);
    else this.parts.set(id, [part]);
  }

  private get(id: bigint): Dictionary {
    const parts = this.parts.get(id)!;
    const layout = layoutTreeOf(this.schema.dictionaries.get(id)!.type);
    // A column that is all null so far needs no dictionary yet.
    if (parts.length === 0) return { vector: nullVector(layout, 0), size: 0 };
    if (parts.length === 1) return parts[0];
    const pieces = parts.map(({ vector, size }) => ({ vector, rowCount: size }));
    const whole = { vector: concatVectors(pieces, layout), size: parts.reduce((sum, { size }) => sum + size, 0) };
    this.parts.set(id, [whole]);
    return whole;
  }
}
