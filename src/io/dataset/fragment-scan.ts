import type { Chunk } from '../../ir/chunk.js';
import { cancelled, MillraceError } from '../../ir/errors.js';
import { type Bounds, boundsOfConstant, type Guarantee, type ScanFilter } from '../../ir/guarantee.js';
import { type Member, memberAt } from '../../ir/members.js';
import type { Encoding, Split } from '../../ir/table.js';
import { type DataType, type Field, formatType, isFloat, isText, sameType } from '../../ir/types.js';
import type { Value } from '../../ir/values.js';
import { conversion } from '../../values/conversion.js';
import type { FileTable } from '../format/file-format.js';
import { FRAGMENT_FIELDS, positionIn } from './dataset-columns.js';
import type { Dataset } from './dataset.js';
import { realign } from './realign.js';
import {
  type ColumnShape,
  constantVector,
  reshape,
  type ReshapedSplit,
  RESHAPING_READER,
  type Shape,
} from './reshape.js';
import { splitReadersOn } from './split-readers.js';
import { storedPosition } from './stored-position.js';

type ChunkSplit = Split & { readonly kind: 'chunk' };

/** Reads one file as a part of its dataset, translating columns, filters and guarantees between the two. */
export class FragmentScan {
  /** The file's fields that are read. */
  private readonly stored: number[] = [];
  private readonly storedAs: (Encoding | undefined)[] = [];
  /** From the file's position to the dataset's, for the fields that are read as they are. */
  private readonly unchanged = new Map<number, number>();
  private readonly constants = new Map<number, Bounds>();
  private readonly shapes = new Map<number, ColumnShape>();
  private readonly shape: Shape;

  constructor(
    private readonly dataset: Dataset,
    private readonly file: FileTable,
    private readonly known: ReadonlyMap<number, Value>,
    private readonly selected: readonly number[],
    private readonly encodings: ReadonlyMap<number, Encoding | undefined>,
  ) {
    for (const [field, value] of known) this.constants.set(field, boundsOfConstant(value));
    this.shape = { columns: selected.map((field) => this.shapeOf(field)), batchRows: dataset.settings.batchSize };
  }

  async *splits(signal: AbortSignal, filter?: ScanFilter): AsyncGenerator<Split> {
    if (filter?.excludes(this.translate())) return;
    const own = this.dataset.fields.length;
    const [indexAt, lastAt] = [own + 1, own + 2].map((field) =>
      this.dataset.settings.fragmentColumns ? this.selected.indexOf(field) : -1,
    );
    if (indexAt < 0 && lastAt < 0) {
      return yield* this.shaped(signal, filter, this.dataset.host.files.isPortable?.(this.file.name) ?? false);
    }
    // Batches are counted here and none is skipped, so that a filter does not change their numbers.
    let [held, index]: [ChunkSplit | undefined, number] = [undefined, 0];
    const numbered = ({ chunk: { rowCount, vectors }, guarantee }: ChunkSplit, isLast: boolean): Split => {
      const filled = [...vectors];
      if (indexAt >= 0) filled[indexAt] = constantVector(index++, FRAGMENT_FIELDS[1].type, rowCount);
      if (lastAt >= 0) filled[lastAt] = constantVector(isLast, FRAGMENT_FIELDS[2].type, rowCount);
      return { kind: 'chunk', chunk: { rowCount, vectors: filled }, guarantee };
    };
    for await (const split of this.shaped(signal, undefined, false)) {
      if (held) yield numbered(held, false);
      held = split as ChunkSplit;
    }
    if (held) yield numbered(held, true);
  }

  private async *shaped(signal: AbortSignal, filter: ScanFilter | undefined, defers: boolean): AsyncGenerator<Split> {
    const { shape } = this;
    const readers = splitReadersOn(this.dataset.host.files);
    const isPlain = !shape.batchRows && shape.columns.every((column, i) => column.kind === 'stored' && column.at === i);
    for await (const split of this.file.scan(this.stored, signal, filter && this.filterOfFile(filter), this.storedAs)) {
      const guarantee = this.translate(split.guarantee);
      if (split.kind === 'deferred' && defers) {
        const descriptor: ReshapedSplit = { reader: split.reader, descriptor: split.descriptor, shape };
        yield isPlain ? { ...split, guarantee } : { ...split, reader: RESHAPING_READER, descriptor, guarantee };
        continue;
      }
      const chunks: Iterable<Chunk> | AsyncIterable<Chunk> =
        split.kind === 'chunk' ? [split.chunk] : readers[split.reader](split.descriptor);
      for await (const read of chunks) {
        if (signal.aborted) throw cancelled(signal);
        for (const chunk of reshape(read, shape)) yield { kind: 'chunk', chunk, guarantee };
      }
    }
  }

  private filterOfFile(filter: ScanFilter): ScanFilter {
    return {
      fields: [...this.unchanged].filter(([, field]) => filter.fields.includes(field)).map(([position]) => position),
      excludes: (guarantee) => filter.excludes(this.translate(guarantee)),
    };
  }

  /** The bounds of a converted column are of another type, so they are dropped. */
  private translate(guarantee?: Guarantee): Guarantee {
    const bounds = new Map(this.constants);
    for (const [position, field] of this.unchanged) {
      const stored = guarantee?.bounds?.get(position);
      if (stored) bounds.set(field, stored);
    }
    return { bounds };
  }

  private shapeOf(field: number): ColumnShape {
    const member = memberAt(this.dataset.allFields, field);
    if (!this.shapes.has(field))
      this.shapes.set(field, member ? this.memberShape(field, member) : this.columnShape(field));
    return this.shapes.get(field)!;
  }

  /** A file that cannot give the member alone gives its whole column. */
  private memberShape(field: number, { type, path, field: column }: Member): ColumnShape {
    const position = this.known.has(column) ? -1 : storedPosition(this.file, this.dataset.allFields, field);
    return position < 0
      ? { kind: 'member', type, path, whole: this.shapeOf(column) }
      : this.asStored(field, position, type);
  }

  private asStored(field: number, position: number, type: DataType): ColumnShape {
    const at = this.stored.push(position) - 1;
    this.unchanged.set(position, field);
    this.storedAs[at] = this.encodings.get(field);
    return { kind: 'stored', type, at, layout: this.storedAs[at]?.layout };
  }

  private columnShape(field: number): ColumnShape {
    const { fields, origin } = this.dataset;
    const { name, type }: Field = fields[field] ?? FRAGMENT_FIELDS[field - fields.length];
    if (this.known.has(field) || field >= fields.length) {
      return { kind: 'constant', type, value: this.known.get(field) ?? null };
    }
    const place = `${this.file.name}, column "${name}"`;
    const position = positionIn(this.file.fields, fields, field);
    if (position < 0) {
      if (!type.nullable) throw new MillraceError('invalid_data', 'a file lacks a required column', { place });
      return this.nulls(field, type);
    }
    const { type: from, form } = this.file.fields[position];
    if (form?.isNull && type.nullable && !sameType(from, type)) return this.nulls(field, type);
    const aligned = realign(from, form?.isNull ? undefined : form, type);
    if (aligned.missing !== undefined) {
      throw new MillraceError('invalid_data', 'a file lacks a required field', {
        found: `"${aligned.missing}"`,
        place,
      });
    }
    if (!conversion(aligned.type, type)) {
      const details = { found: formatType(from), expected: formatType(type), place };
      throw new MillraceError('invalid_data', "a file's column cannot be converted to the dataset's type", details);
    }
    if (!aligned.move && sameType(from, type)) return this.asStored(field, position, type);
    const at = this.stored.push(position) - 1;
    // Whoever names a float type expects rounding. Text has many spellings of one value, but a guessed type must keep them.
    const isExact = origin === 'files' || (origin === 'schema' && !isFloat(type) && !isText(from));
    return { kind: 'converted', type, at, from, form, isExact, place };
  }

  private nulls(field: number, type: DataType): ColumnShape {
    this.constants.set(field, boundsOfConstant(null));
    return { kind: 'constant', type, value: null };
  }
}
