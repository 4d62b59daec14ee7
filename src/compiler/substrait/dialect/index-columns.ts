// The last column of grouping sets and of an expand, which some producers do not count.
import type { RelCommon } from '../../../gen/substrait/common_pb.js';
import type { ColumnIds } from '../../../ir/column-ids.js';
import { type Column, columnRef } from '../../../ir/expressions.js';
import type { Relation } from '../../../ir/relations.js';
import type { DataType } from '../../../ir/types.js';
import { select } from '../../lower/select.js';
import type { Dialect } from './dialect.js';

const setIndexes = new WeakSet<Column>();

export function markSetIndex(column: Column): void {
  setIndexes.add(column);
}

/** The root without its grouping-set index, where the names fit it only that way. */
export function withoutUnnamedIndex(
  ids: ColumnIds,
  root: Relation,
  names: readonly string[],
  dialect: Dialect,
): Relation {
  const named = root.columns.filter((column) => !setIndexes.has(column));
  if (named.length === root.columns.length) return root;
  const fit = (columns: readonly Column[]): boolean =>
    names.length === columns.length || names.length === countNames(columns.map(({ type }) => type));
  const nestedFit = names.length === countNames(named.map(({ type }) => type));
  if (!(nestedFit || (fit(named) && !fit(root.columns)))) return root;
  dialect.note('unnamedSetIndex');
  return select(ids, root, named.map(columnRef));
}

/** Spark's expand outputs its fields alone. It has no emit, and shows this by naming just those fields. */
export function outputsOnlyFields(
  common: RelCommon | undefined,
  types: readonly DataType[],
  dialect: Dialect,
): boolean {
  const names = common?.hint?.outputNames ?? [];
  if (common?.emitKind.case === 'emit' || names.length === 0 || names.length !== countNames(types)) return false;
  dialect.note('bareExpand');
  return true;
}

function countNames(types: readonly DataType[]): number {
  const within = (type: DataType): number => {
    if (type.kind === 'struct') return countNames(type.fields.map((field) => field.type));
    if (type.kind === 'map') return within(type.key) + within(type.value);
    return type.kind === 'list' ? within(type.element) : 0;
  };
  return types.reduce((count, type) => count + 1 + within(type), 0);
}
