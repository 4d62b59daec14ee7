import type { RawDeclaration } from '../../compiler/declare/bound-node.js';
import { anExpr, arrayOf, aSelector, checkOptions, optional } from '../../compiler/declare/check-options.js';
import type { Expr, Selector } from '../../compiler/declare/expr.js';
import { fieldsOfSchema, withFragmentFields } from '../../io/dataset/dataset-columns.js';
import type { DatasetInput } from '../../io/dataset/dataset-options.js';
import { MillraceError } from '../../ir/errors.js';
import type { Table } from '../../ir/table.js';
import { displayPath } from '../../ir/url-secrets.js';
import type { TableScope } from '../statement/table-scope.js';
import { DATASET_CHECKS } from '../tables/check-dataset.js';

export interface ScanOptions extends DatasetInput {
  /** Keeps the rows where it is true. It may read columns that `projection` leaves out. */
  readonly filter?: Expr;
  /** The columns and expressions to output. Default: all columns. */
  readonly projection?: readonly Selector[];
}

const CHECKS = { ...DATASET_CHECKS, filter: optional(anExpr), projection: optional(arrayOf(aSelector)) };

/** The whole dataset. The binder puts the filter and the projection on top, from where they are pushed down. */
export async function openScan(
  { options, label }: RawDeclaration,
  { assumesTables, reading, registry }: TableScope,
  place: string,
): Promise<Table> {
  const { filter, projection, ...input } = checkOptions<ScanOptions>(options, CHECKS, place);
  const name = label ?? [input.path].flat().map(displayPath).join(', ');
  if (assumesTables && input.schema) {
    const scan = (): never => {
      throw new MillraceError('invalid_plan', 'a plan that was only checked cannot be read', { place });
    };
    return { name, fields: withFragmentFields(fieldsOfSchema(input.schema), input.fragmentColumns), scan };
  }
  return (await import('../../io/dataset/open-dataset.js')).openDataset(name, input, {
    ...reading.call,
    files: registry.files,
  });
}
