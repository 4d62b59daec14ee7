import { cancelled, MillraceError } from '../../ir/errors.js';
import { boundsOfConstant, type ScanFilter } from '../../ir/guarantee.js';
import type { Encoding, Split, Table } from '../../ir/table.js';
import type { Value } from '../../ir/values.js';
import { positionIn } from './dataset-columns.js';
import type { Dataset } from './dataset.js';
import { FragmentScan } from './fragment-scan.js';
import type { OpenedFile } from './fragments.js';
import { readAhead, startAhead } from './read-ahead.js';
import { refuseReplaced } from './refuse-replaced.js';
import { columnOf } from './stored-position.js';

/** The rows of each file in turn, but for the files that their paths rule out, which are never opened. */
export async function* scanDataset(
  dataset: Dataset,
  selected: readonly number[],
  encodings: ReadonlyMap<number, Encoding | undefined>,
  signal: AbortSignal,
  filter?: ScanFilter,
): AsyncGenerator<Split> {
  const { batchReadahead = 2, fragmentReadahead = 4 } = dataset.settings;
  function* openings(): Generator<Promise<OpenedFile & { at: number }>> {
    for (const at of dataset.fragments.keys()) {
      if (signal.aborted) throw cancelled(signal);
      const bounds = new Map([...knownValues(dataset, at)].map(([field, value]) => [field, boundsOfConstant(value)]));
      if (!filter?.excludes({ bounds })) yield dataset.open(at).then((opened) => ({ ...opened, at }));
    }
  }
  const columns = selected.map((field) => columnOf(dataset.allFields, field));
  let unseen = dataset.origin === 'plan' ? columns.filter((field) => field < dataset.fields.length) : [];
  const versions = new Map<string, string>();
  const release = dataset.readers.hold(signal);
  try {
    for await (const { at, table, files, version } of startAhead(openings(), fragmentReadahead)) {
      await refuseUnknown(dataset, absentFrom(dataset, at, table, unseen), table, signal);
      unseen = [];
      if (version !== undefined) versions.set(dataset.fragments[at].path, version);
      const host = { ...dataset.host, files };
      const scan = new FragmentScan({ ...dataset, host }, table, knownValues(dataset, at), selected, encodings);
      yield* readAhead(scan.splits(signal, filter), batchReadahead);
    }
    await refuseReplaced(versions, dataset.host.files);
  } finally {
    release();
  }
}

/** By field, the values that follow from a file's path and position. */
function knownValues({ constants, fields, fragments, settings }: Dataset, at: number): ReadonlyMap<number, Value> {
  if (!settings.fragmentColumns) return constants[at];
  return new Map([...constants[at], [fields.length, at], [fields.length + 3, fragments[at].path]]);
}

function absentFrom({ constants, fields }: Dataset, at: number, table: Table, among: readonly number[]): number[] {
  return among.filter((field) => !constants[at].has(field) && positionIn(table.fields, fields, field) < 0);
}

/** A column that the plan names and no file has is a mistake, not a column of nulls. */
async function refuseUnknown(dataset: Dataset, absent: number[], first: Table, signal: AbortSignal): Promise<void> {
  // Columns are mostly added over time, so the last files are the likeliest to have them.
  for (let at = dataset.fragments.length - 1; at >= 0 && absent.length > 0; at--) {
    if (signal.aborted) throw cancelled(signal);
    absent = absentFrom(dataset, at, (await dataset.open(at)).table, absent);
  }
  if (absent.length === 0) return;
  throw new MillraceError('invalid_plan', `table "${dataset.name}" has no such column`, {
    found: `"${dataset.fields[absent[0]].name}"`,
    expected: `a partition key or one of ${first.fields.map(({ name }) => name).join(', ')}`,
  });
}
