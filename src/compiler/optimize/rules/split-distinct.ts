import type { ColumnIds } from '../../../ir/column-ids.js';
import { and, columnRef, conditional, conjuncts, type Expression, literal, TRUE } from '../../../ir/expressions.js';
import {
  type Aggregate,
  aggregate,
  type AggregateCall,
  type Assignment,
  type Measure,
  type Relation,
  union,
} from '../../../ir/relations.js';
import { expressionKey } from '../../../ir/walk-expression.js';
import { mapExpressions, mapInputs } from '../../../ir/walk-relation.js';
import { duplicateRows } from '../../lower/duplicate-rows.js';
import { ignoresRepeats, inTwoLevels } from '../../lower/partial-measures.js';
import { define, freshColumn, substitute } from '../plan/columns.js';
import { copyRelation } from '../plan/copy-relation.js';
import { rewritingUp } from '../plan/rewriting.js';
import type { Rule, RuleContext } from '../rule.js';

const MOST_READINGS = 16;

/**
 * Computes DISTINCT aggregates in two levels: one that groups by their arguments too, and a plain one above it.
 * Grouping by two lists of arguments at once would repeat values of each, so each list gets its own copy of the rows.
 *
 * Guard: in `select count(distinct a), median(b) from t`, the median cannot be put together from those of the groups.
 */
export const splitDistinct: Rule = {
  name: 'split_distinct',
  rewrite: (root, context) => rewritingUp(root, (node) => (node.kind === 'aggregate' ? split(context, node) : node)),
};

/** The keys of the lower level that make one list of arguments distinct, and how the upper level reads them. */
interface DistinctValues extends Pick<AggregateCall, 'args' | 'filter'> {
  readonly keys: readonly Assignment[];
}

function split(context: RuleContext, node: Aggregate): Relation {
  const { ids } = context;
  const distinct = node.measures.filter(({ call }) => call.distinct && !ignoresRepeats(call));
  if (distinct.length === 0 || !distinct.every(({ call }) => isOrderless(call))) return node;
  const levels = inTwoLevels(
    ids,
    node.measures.filter((measure) => !distinct.includes(measure)),
  );
  if (!levels) return node;

  const models = new Map(distinct.map(({ call }) => [identityOf(call), call]));
  const { relation, index, isCopy } = duplicateRows(ids, node.input, models.size);
  const lists = new Map([...models].map(([identity, call], i) => [identity, distinctValues(ids, call, isCopy([i]))]));
  const keys = node.keys.map(({ column, expression }) => ({ column: freshColumn(ids, column), expression }));
  const partials = levels
    .flatMap(({ partials }) => partials)
    .map(({ column, call }) => ({ column, call: { ...call, filter: and([isCopy([0]), call.filter]) } }));
  const lower = aggregate(
    models.size === 1 ? node.input : relation,
    [...keys, ...[...lists.values()].flatMap((list) => list.keys)],
    partials,
  );

  const merged = new Map(levels.map(({ merged }) => [merged.column, merged]));
  const overDistinct = ({ column, call }: Measure): Measure => {
    const { args, filter } = lists.get(identityOf(call))!;
    return { column, call: { ...call, args, filter, distinct: false } };
  };
  // A table that is read again for each list gives each a hash table of its own, with just its keys.
  const ownCopy = (i: number): Relation => {
    const copyNumber = new Map([[index.id, literal(i, index.type)]]);
    return copyRelation(
      mapExpressions(
        mapInputs(lower, () => node.input),
        (each) => substitute(each, copyNumber),
      ),
      context,
    );
  };
  const readsAgain = models.size > 1 && models.size <= MOST_READINGS && isCheapToRepeat(node.input);
  return aggregate(
    readsAgain
      ? union(
          Array.from({ length: models.size }, (_, i) => ownCopy(i)),
          lower.columns,
        )
      : lower,
    node.keys.map(({ column }, i) => ({ column, expression: columnRef(keys[i].column) })),
    node.measures.map((measure) => merged.get(measure.column) ?? overDistinct(measure)),
  );
}

function distinctValues(ids: ColumnIds, { args, filter }: AggregateCall, inCopy: Expression): DistinctValues {
  const when = and([inCopy, filter]);
  const flags = conjuncts(when).length === 0 ? [] : [define(ids, 'kept', when)];
  // A setting, such as a quantile's fraction, stays a literal for the emitter.
  const tuple = args.map((then, i) => {
    if (i > 0 && then.kind === 'literal') return undefined;
    const value = flags.length === 0 ? then : conditional([{ when, then }], literal(null, then.type));
    return define(ids, then.kind === 'column' ? then.name : 'value', value);
  });
  return {
    keys: [...flags, ...tuple.filter((key) => key !== undefined)],
    args: tuple.map((key, i) => (key ? columnRef(key.column) : args[i])),
    filter: flags.length === 0 ? TRUE : columnRef(flags[0].column),
  };
}

function isCheapToRepeat(node: Relation): boolean {
  if (node.kind === 'scan') return node.table.isRepeatable ?? node.table.rowCount !== undefined;
  return (node.kind === 'filter' || node.kind === 'project') && isCheapToRepeat(node.input);
}

function isOrderless({ fn, args, sorts }: AggregateCall): boolean {
  return !fn.ordered && sorts.length === 0 && args.length > 0;
}

function identityOf({ args, filter }: AggregateCall): string {
  return [filter, ...args].map(expressionKey).join();
}
