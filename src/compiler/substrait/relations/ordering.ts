import type * as proto from '../../../gen/substrait/algebra_pb.js';
import { FetchMode } from '../../../gen/substrait/common_pb.js';
import { columnRef } from '../../../ir/expressions.js';
import { fetchRows, orderBy, type Relation, type SortKey } from '../../../ir/relations.js';
import type { Steps } from '../../../ir/steps.js';
import { formatType, isInteger } from '../../../ir/types.js';
import { toInteger } from '../../../ir/values.js';
import { constantValue } from '../../lower/constant-value.js';
import { select } from '../../lower/select.js';
import { topWithTies } from '../../lower/windows.js';
import { bindInput, bindValue, scopeOf, type Site } from '../context.js';
import { integerCount, integerOffset } from '../dialect/old-fields.js';
import { sortsBySign } from '../dialect/signed-zeros.js';
import { bindSortKeys } from '../expressions/sort-keys.js';
import { withWindows } from '../expressions/with-windows.js';
import { badChoice, invalid, unsupported } from '../plan-errors.js';

export function bindSort(rel: proto.SortRel, site: Site): Steps<Relation> {
  return bindSorted(rel, site, orderBy);
}

function* bindSorted(
  rel: proto.SortRel | proto.TopNRel,
  site: Site,
  sort: (input: Relation, keys: SortKey[]) => Relation,
): Steps<Relation> {
  const rows = yield* bindInput(rel.input, 'input', site);
  const place = `${site.place}.sorts`;
  if (rel.sorts.length === 0) throw invalid('a sort has no key', place, 'none', 'at least one');
  const { input, bound } = yield* withWindows(rows, site, (scope) => bindSortKeys(rel.sorts, place, scope));
  const { ids, dialect } = site.context;
  return select(ids, sort(input, sortsBySign(bound, dialect)), rows.columns.map(columnRef));
}

export function* bindFetch(rel: proto.FetchRel, site: Site): Steps<Relation> {
  const input = yield* bindInput(rel.input, 'input', site);
  const { dialect } = site.context;
  const offset = rel.offsetExpr
    ? yield* bindRowCount(rel.offsetExpr, 'offsetExpr', site)
    : rowCount(integerOffset(rel, dialect), `${site.place}.offset`);
  const count = rel.countExpr
    ? yield* bindRowCount(rel.countExpr, 'countExpr', site)
    : rowCount(integerCount(rel, dialect), `${site.place}.count`);
  return sliceRows(input, offset, count);
}

export function* bindTopN(rel: proto.TopNRel, site: Site): Steps<Relation> {
  const place = `${site.place}.mode`;
  const withTies = rel.mode === FetchMode.WITH_TIES;
  if (!withTies && rel.mode !== FetchMode.ROWS_ONLY) throw badChoice('fetch mode', rel.mode, place);
  const offset = rel.offset && (yield* bindRowCount(rel.offset, 'offset', site));
  const count = rel.count && (yield* bindRowCount(rel.count, 'count', site));
  if (!withTies || !count) return sliceRows(yield* bindSorted(rel, site, orderBy), offset, count);
  return sliceRows(
    yield* bindSorted(rel, site, (input, keys) =>
      orderBy(topWithTies(site.context.ids, input, keys, (offset ?? 0) + count), keys),
    ),
    offset,
  );
}

function sliceRows(input: Relation, offset = 0, count = Infinity): Relation {
  if (offset === Infinity) return fetchRows(input, 0, 0);
  return offset === 0 && count === Infinity ? input : fetchRows(input, offset, count);
}

function* bindRowCount(message: proto.Expression, name: string, site: Site): Steps<number | undefined> {
  const place = `${site.place}.${name}`;
  const expression = yield* bindValue(message, place, scopeOf(site, []));
  if (!isInteger(expression.type)) {
    throw invalid('a number of rows has the wrong type', place, formatType(expression.type), 'an integer');
  }
  const value = constantValue(expression, site.context.limits);
  if (value === undefined) throw unsupported('a number of rows that does not reduce to a constant', place);
  return rowCount(value === null ? null : toInteger(value), place);
}

/** Undefined for null. No input has 2^53 rows, so a larger number is as good as infinite. */
function rowCount(value: bigint | null, place: string): number | undefined {
  if (value === null) return undefined;
  if (value < 0n) throw invalid('a number of rows is negative', place, `${value}`, '0 or more');
  return value > Number.MAX_SAFE_INTEGER ? Infinity : Number(value);
}
