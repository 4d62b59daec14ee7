import type { Field } from '../../ir/types.js';
import type { Value } from '../../ir/values.js';
import type { SharedSignal } from '../shared-signal.js';
import type { DatasetHost } from './dataset-host.js';
import type { DatasetOptions } from './dataset-options.js';
import type { Fragment, OpenedFile } from './fragments.js';

/** The options that hold for all of a dataset's files. */
export type DatasetSettings = Pick<
  DatasetOptions,
  'partitioning' | 'schema' | 'batchSize' | 'batchReadahead' | 'fragmentReadahead' | 'fragmentColumns'
>;

/** A dataset whose files are listed and whose columns are settled. */
export interface Dataset {
  readonly name: string;
  readonly host: DatasetHost;
  /** Whatever reads the host's files holds this, which stops the reads that nobody waits for. */
  readonly readers: SharedSignal;
  readonly settings: DatasetSettings;
  /** Without the fragment columns. */
  readonly fields: readonly Field[];
  /** With them. The positions of members follow these. */
  readonly allFields: readonly Field[];
  /** Who chose the fields. Those of a plan are cast as the plan would cast them, and must each be in some file. */
  readonly origin: 'schema' | 'plan' | 'files';
  readonly fragments: readonly Fragment[];
  /** For each fragment, its partition's values by field. */
  readonly constants: readonly ReadonlyMap<number, Value>[];
  /** By fragment, the files that had to be opened to settle the fields. */
  readonly opened: ReadonlyMap<number, OpenedFile>;
  /** Opens a file afresh, unless it is among `opened`. */
  open(fragment: number): Promise<OpenedFile>;
}

/** How many files are opened for estimates. */
const SAMPLE_SIZE = 16;

/** Positions spread evenly over `count` files, beginning with the first. */
export function sampleOf(count: number): number[] {
  const size = Math.min(count, SAMPLE_SIZE);
  return Array.from({ length: size }, (_, i) => Math.floor((i * count) / size));
}
