import { withForm } from '../../ir/arrow-form.js';
import { MillraceError } from '../../ir/errors.js';
import { type DataType, type Field, isText, sameType, simpleType, withNullable } from '../../ir/types.js';
import { withZonesOf } from '../../ir/zones.js';
import type { FileTable } from '../format/file-format.js';
import { positionIn, structFieldNames } from './dataset-columns.js';
import type { DatasetHost, DeclaredColumns } from './dataset-host.js';
import type { DatasetSettings } from './dataset.js';
import { type Fragment, indexOfName, type OpenedFile, openFragment } from './fragments.js';
import { startAhead } from './read-ahead.js';
import { unifyFields, widening } from './unify-fields.js';

const OPENED_AT_ONCE = 16;
/** Files beyond these are opened again by the scan, so that their footers are not all in memory. */
const MOST_KEPT = 1024;
/** What is sampled of each text file after the first. A whole sample of each would take longer than the scan. */
const LATER_SAMPLE_BYTES = 2 ** 18;

/** Settles the columns of a dataset that has no schema. */
export class ColumnFinder {
  readonly opened = new Map<number, OpenedFile>();
  private readonly keys: readonly string[];

  constructor(
    private readonly fragments: readonly Fragment[],
    private readonly host: DatasetHost,
    private readonly declared: DeclaredColumns | undefined,
    private readonly settings: DatasetSettings,
  ) {
    this.keys = [...new Set(fragments.flatMap(({ partition }) => [...partition.keys()]))];
  }

  get isTyped(): boolean {
    return this.declared?.every(({ type }) => type) ?? false;
  }

  /**
   * Stored types are better where no partition can be skipped, as generated code then does the plan's casts.
   * A plan picks a struct's fields by name, so it needs the stored struct.
   */
  get isSettledByPlan(): boolean {
    const canSkip = this.keys.length > 0 && this.fragments.length > 1;
    return canSkip && this.isTyped && this.declared!.every(({ type }) => structFieldNames(type!).length === 0);
  }

  /** Text of a limited length is stored as plain text, and the plan checks it faster than a conversion here could. */
  async fromPlan(): Promise<Field[]> {
    const isKey = (name: string): boolean => indexOfName(this.keys, name) >= 0;
    const fields = this.declared!.map(({ name, type }) => ({
      name,
      type: isText(type!) && !isKey(name) ? simpleType('string', true) : withNullable(type!, true),
    }));
    // A plan's types have no zones, so those come from the first file that has values for the column.
    let unseen = [...fields.keys()].filter((i) => !isKey(fields[i].name) && hasInstant(fields[i].type));
    for (let at = 0; unseen.length > 0 && at < this.fragments.length; at++) {
      const stored = (await this.survey(at, fields))?.table.fields ?? [];
      unseen = unseen.filter((index) => {
        const found = stored[positionIn(stored, fields, index)];
        if (found) fields[index].type = withZonesOf(fields[index].type, found.type);
        return !found || found.form?.isNull;
      });
    }
    return fields;
  }

  /** The union of the files' columns, then the partition keys. */
  async fromFiles(): Promise<Field[]> {
    const first = await this.open(0, this.declared);
    const isParsed = first.table.emptyFields !== undefined;
    const widen = widening(isParsed);
    let fields = evidenceOf(first.table);
    const mixed = new Set<number>();
    // The names tell a text file's header, and which of its spellings mean one column.
    const named = fields.map(({ name }) => ({ name, type: this.declaredType(name) }));
    const known = [...named, ...(this.declared ?? []).filter(({ name }) => indexOfColumn(named, name) < 0)];
    for await (const [at, file] of startAhead(this.surveys(known), OPENED_AT_ONCE)) {
      // A file that cannot be opened may hold anything, and is the scan's to report.
      const stored = file ? evidenceOf(file.table) : [];
      for (const index of fields.keys()) {
        if (differ(fields[index], stored[positionIn(stored, fields, index)])) mixed.add(index);
      }
      fields = unifyFields(fields, stored, widen);
      if (file && !file.table.emptyFields && at < MOST_KEPT) this.opened.set(at, file);
    }
    const settled = fields.map((field, index) => this.settled(field, mixed.has(index), isParsed));
    const isFirstRight = !isParsed || first.table.fields.every(({ type }, i) => sameType(type, settled[i].type));
    this.opened.set(0, isFirstRight ? first : await this.open(0, settled));
    return this.withKeys(settled);
  }

  /** A file that stores no types takes them from `columns`. */
  open(
    at: number,
    columns: DeclaredColumns | undefined,
    fragment = this.fragments[at],
    host = this.host,
  ): Promise<OpenedFile> {
    const keys = [...fragment.partition.keys()];
    const stored = columns?.filter(({ name }) => indexOfName(keys, name) < 0);
    return openFragment(fragment, host, stored, this.settings.batchSize);
  }

  private *surveys(columns: DeclaredColumns): Generator<Promise<readonly [number, OpenedFile | undefined]>> {
    for (let at = 1; at < this.fragments.length; at++) yield this.survey(at, columns).then((file) => [at, file]);
  }

  /** Opens a file for its columns. Nothing if it is faulty, since a filter may yet skip it. */
  private async survey(at: number, columns: DeclaredColumns): Promise<OpenedFile | undefined> {
    const fragment = this.fragments[at];
    const sampled = {
      ...fragment,
      csv: { ...fragment.csv, sampleBytes: fragment.csv?.sampleBytes ?? LATER_SAMPLE_BYTES },
    };
    const { onNote } = this.host;
    // The scan opens a text file again, and tells what it then decides.
    const host: DatasetHost = {
      ...this.host,
      onNote: (note) => (note.topic === 'schema' ? onNote?.(note) : undefined),
    };
    try {
      return await this.open(at, columns, sampled, host);
    } catch (error) {
      if (error instanceof MillraceError && (error.code === 'invalid_data' || error.code === 'unsupported'))
        return undefined;
      throw error;
    }
  }

  /** Where files disagree, the plan's type holds. */
  private settled({ name, type, form }: Field, isMixed: boolean, isParsed: boolean): Field & DeclaredColumns[number] {
    const planned = this.declaredType(name);
    if (isMixed && planned && structFieldNames(planned).length === 0) {
      return { name, type: withNullable(withZonesOf(planned, type), true) };
    }
    return isParsed ? { name, type, isInferred: !planned } : withForm({ name, type }, form);
  }

  private declaredType(name: string): DataType | undefined {
    return this.declared?.[indexOfColumn(this.declared, name)]?.type;
  }

  private async withKeys(stored: readonly Field[]): Promise<Field[]> {
    const fields = [...stored];
    if (this.keys.length === 0) return fields;
    const { inferPartitionType } = await import('./partition-values.js');
    for (const key of this.keys) {
      const at = indexOfColumn(fields, key);
      const kept = fields[at]?.form?.isNull ? undefined : fields[at]?.type;
      const type = this.declaredType(key) ?? kept ?? inferPartitionType(key, this.fragments);
      fields[at < 0 ? fields.length : at] = { name: fields[at]?.name ?? key, type: withNullable(type, true) };
    }
    return fields;
  }
}

/** A text column with no value in its sample says as little of its type as one of Arrow's null type. */
function evidenceOf({ fields, emptyFields }: FileTable): Field[] {
  return fields.map((field, at) => (emptyFields?.includes(at) ? { ...field, form: { isNull: true } } : field));
}

function differ(a: Field, b: Field | undefined): boolean {
  return b !== undefined && !a.form?.isNull && !b.form?.isNull && !sameType(a.type, b.type);
}

function hasInstant(type: DataType): boolean {
  if (type.kind === 'map') return hasInstant(type.key) || hasInstant(type.value);
  return type.kind === 'list' ? hasInstant(type.element) : type.kind === 'timestamp_tz';
}

function indexOfColumn(columns: DeclaredColumns, name: string): number {
  const names = columns.map((column) => column.name);
  return indexOfName(names, name);
}
