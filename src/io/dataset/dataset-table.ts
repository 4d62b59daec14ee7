import { cancelled } from '../../ir/errors.js';
import type { ScanFilter } from '../../ir/guarantee.js';
import { memberAt } from '../../ir/members.js';
import type { ColumnStatistics, Encoding, Split, Table } from '../../ir/table.js';
import { type DataType, type Field, formatType } from '../../ir/types.js';
import { allInOrder } from '../all-in-order.js';
import { encodingOf } from '../format/column-facts.js';
import { type Dataset, sampleOf } from './dataset.js';
import { combineStatistics, statisticsOfValues } from './estimates.js';
import { scanDataset } from './scan-dataset.js';
import { columnOf, storedPosition } from './stored-position.js';

/** Files as one table. Its estimates come from a sample of them. */
export class DatasetTable implements Table {
  readonly name: string;
  readonly fields: readonly Field[];
  readonly givesGuarantees = true;
  readonly isRepeatable = true;
  readonly readsMembers = true;
  readonly #dataset: Dataset;
  readonly #statistics = new Map<number, ColumnStatistics | undefined>();
  readonly #possible = new Map<number, Encoding | undefined>();
  #promised = new Map<number, Encoding | undefined>();
  #sample: readonly Table[];

  constructor(dataset: Dataset) {
    this.#dataset = dataset;
    this.name = dataset.name;
    this.fields = dataset.allFields;
    this.#sample = sampleOf(dataset.fragments.length).flatMap((at) => dataset.opened.get(at)?.table ?? []);
  }

  /**
   * Equal for two tables that give the same rows from now on. Files that are not open yet do not count, since each
   * scan opens them afresh. Nothing if the file system cannot tell whether a file has changed.
   */
  get fingerprint(): string | undefined {
    const { fragments, opened, origin, settings } = this.#dataset;
    const versions = [...opened.values()].map(({ version }) => version);
    if (versions.includes(undefined)) return undefined;
    const fields = this.fields.map(({ name, type, form }) => [name, formatType(type), form]);
    return JSON.stringify([this.name, fields, origin, { ...settings, schema: undefined }, fragments, versions]);
  }

  get rowCount(): number | undefined {
    const { length } = this.#dataset.fragments;
    const counts = this.#sample.flatMap(({ rowCount }) => rowCount ?? []);
    if (counts.length === 0) return length === 0 ? 0 : undefined;
    return Math.round((counts.reduce((sum, count) => sum + count) * length) / counts.length);
  }

  /** Lets this table be scanned by code that was compiled for another with the same fingerprint. */
  standInFor(other: DatasetTable): void {
    this.#promised = other.#promised;
  }

  prepare(fields: readonly number[], signal: AbortSignal): Promise<void> {
    return this.#dataset.readers.during(signal, () => this.#prepare(fields, signal));
  }

  async #prepare(fields: readonly number[], signal: AbortSignal): Promise<void> {
    if (signal.aborted) throw cancelled(signal);
    const { fragments, open } = this.#dataset;
    const wanted = sampleOf(fragments.length);
    // A query that reads a partition key may be about to skip any of the files.
    const maySkip = !fields.every((field) => this.#isStored(field));
    if (!maySkip && this.#sample.length < wanted.length) {
      this.#sample = (await allInOrder(wanted.map(open))).map(({ table }) => table);
    }
    const prepare = async (table: Table): Promise<void> =>
      table.prepare?.(
        fields.map((field) => storedPosition(table, this.fields, field)).filter((at) => at >= 0),
        signal,
      );
    await allInOrder(this.#sample.map(prepare));
    this.#statistics.clear();
    const unknown = fields.filter((field) => !this.#possible.has(field));
    const encodings = await allInOrder(unknown.map((field) => this.#findEncoding(field)));
    unknown.forEach((field, i) => this.#possible.set(field, encodings[i]));
  }

  /** The first answer stands, and later scans keep to it. A field that nobody has asked about is not encoded. */
  encoding(field: number): Encoding | undefined {
    if (!this.#promised.has(field)) this.#promised.set(field, this.#possible.get(field));
    return this.#promised.get(field);
  }

  statistics(field: number): ColumnStatistics | undefined {
    if (!this.#statistics.has(field)) this.#statistics.set(field, this.#estimate(field));
    return this.#statistics.get(field);
  }

  scan(fields: readonly number[], signal: AbortSignal, filter?: ScanFilter): AsyncIterable<Split> {
    return scanDataset(this.#dataset, fields, new Map(this.#promised), signal, filter);
  }

  /** Only if every file is open, and so cannot change unnoticed, and holds the field as it is. */
  async #findEncoding(field: number): Promise<Encoding | undefined> {
    const { constants, fragments, opened } = this.#dataset;
    // A query may be about to skip partitions, and facts are worth their reads only for a few files.
    const areFew = this.#sample.length === fragments.length && (fragments.length === 1 || !constants[0]?.size);
    if (!this.#isStored(field) || !areFew || opened.size === 0 || opened.size < fragments.length) return undefined;
    const files = await allInOrder(
      [...opened.values()].map(async ({ table }) => {
        const at = storedPosition(table, this.fields, field);
        return at < 0 ? undefined : table.facts?.(at);
      }),
    );
    return files.every((facts) => facts !== undefined) ? encodingOf(files, this.#typeOf(field)) : undefined;
  }

  #estimate(field: number): ColumnStatistics | undefined {
    const { constants, fragments } = this.#dataset;
    if (constants.some((values) => values.has(field))) {
      return statisticsOfValues(constants.map((values) => values.get(field) ?? null));
    }
    const parts = this.#sample.map((table) => {
      const at = storedPosition(table, this.fields, field);
      return at < 0 ? undefined : table.statistics?.(at);
    });
    if (parts.length === 0 || !parts.every((part) => part !== undefined)) return undefined;
    return combineStatistics(parts, fragments.length, this.#typeOf(field), this.rowCount);
  }

  /** Whether its values come from inside the files, and not from their paths or positions. */
  #isStored(field: number): boolean {
    const { constants, fields } = this.#dataset;
    const column = columnOf(this.fields, field);
    return column < fields.length && !constants.some((values) => values.has(column));
  }

  #typeOf(field: number): DataType {
    return (memberAt(this.fields, field) ?? this.fields[field]).type;
  }
}
