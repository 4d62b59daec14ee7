import type { RawDeclaration } from '../../compiler/declare/bound-node.js';
import { anExpr, arrayOf, aSelector, checkOptions, optional } from '../../compiler/declare/check-options.js';
import type { Expr, Selector } from '../../compiler/declare/expr.js';
import { fieldsOfSchema, withFragmentFields } from '../../io/dataset/dataset-columns.js';
import type { CallContext } from '../../io/dataset/dataset-host.js';
import type { DatasetInput } from '../../io/dataset/dataset-options.js';
import type { FileSystem } from '../../io/file-system.js';
import { MillraceError } from '../../ir/errors.js';
import type { Table } from '../../ir/table.js';
import { displayPath } from '../../ir/url-secrets.js';
import { DATASET_CHECKS } from '../catalog/check-dataset.js';

export interface ScanOptions extends DatasetInput {
  /** Keeps the rows where it is true. It may read columns that `projection` leaves out. */
  readonly filter?: Expr;
  /** The columns and expressions to output. Default: all columns. */
  readonly projection?: readonly Selector[];
}

/** What a scan needs from its engine. */
export interface ScanHost {
  readonly files: FileSystem;
  /** The plan will not run, so a scan that has a schema needs no files. */
  readonly onlyInspects: boolean;
}

const CHECKS = { ...DATASET_CHECKS, filter: optional(anExpr), projection: optional(arrayOf(aSelector)) };

/** The whole dataset. The binder puts the filter and the projection on top, from where they are pushed down. */
export async function openScan(
  { options, label }: RawDeclaration,
  host: ScanHost,
  call: CallContext,
  place: string,
): Promise<Table> {
  const { filter, projection, ...input } = checkOptions<ScanOptions>(options, CHECKS, place);
  const name = label ?? [input.path].flat().map(displayPath).join(', ');
  if (host.onlyInspects && input.schema) {
    const scan = (): never => {
      throw new MillraceError('invalid_plan', 'a plan that was only checked cannot be read', { place });
    };
    return { name, fields: withFragmentFields(fieldsOfSchema(input.schema), input.fragmentColumns), scan };
  }
  return (await import('../../io/dataset/open-dataset.js')).openDataset(name, input, { ...call, files: host.files });
}
