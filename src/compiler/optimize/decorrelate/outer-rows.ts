import { type Column, columnRef, type Expression } from '../../../ir/expressions.js';
import { filter, type Relation } from '../../../ir/relations.js';
import { define, extend, idsOf, select } from '../plan/columns.js';
import { relationCanFail } from '../plan/hazards.js';
import type { IdSource } from '../plan/id-source.js';
import { allOf, asEquality, isTrue, joinPredicates, predicatesIn } from '../plan/predicates.js';
import { type SharedRows, shareRows } from '../plan/share-rows.js';
import { columnsMentionedBy } from '../plan/subqueries.js';
import { Correlation } from './correlation.js';
import { distinctRows, gate } from './domain.js';
import { pullUp, pullUpGroups } from './pull-up.js';
import { pushDomain } from './push-domain.js';
import type { Unnested } from './unnested.js';

/** The rows for which one subquery is evaluated: those of a relation that pass the subquery's guards. */
export class OuterRows {
  private shared?: SharedRows;
  private guardColumn?: Column;

  constructor(
    private input: Relation,
    private readonly guards: readonly Expression[],
    private readonly keepOrder: boolean,
    private readonly source: IdSource,
  ) {}

  /** Rewrites a subquery's relation so that it can be joined to these rows. See `pushDomain` for `sparse`. */
  unnest(inner: Relation, sparse: boolean): Unnested {
    const { ids } = this.source;
    const correlation = new Correlation(idsOf(this.input.columns), inner);
    const protect = (relation: Relation): Relation =>
      relationCanFail(relation) && (this.guards.length > 0 || !isBareJoin(this.input))
        ? gate(relation, () => this.distinct([]))
        : relation;
    const pulled =
      sparse && inner.kind === 'aggregate' ? pullUpGroups(ids, inner, correlation) : pullUp(ids, inner, correlation);
    if (pulled) return { relation: protect(pulled.relation), predicates: pulled.predicates };
    const mentioned = columnsMentionedBy(inner);
    const columns = this.input.columns.filter(({ id }) => mentioned.has(id));
    return pushDomain(ids, inner, correlation, { columns, read: () => this.distinct(columns), protect }, sparse);
  }

  /** The guards as predicates for the join. They are computed once per row, in a column. */
  guard(): Expression[] {
    if (this.guards.length === 0) return [];
    if (!this.guardColumn) {
      const assignment = define(this.source.ids, 'guard', isTrue(allOf(this.guards)));
      this.input = extend(this.input, [assignment]);
      this.guardColumn = assignment.column;
    }
    return [columnRef(this.guardColumn)];
  }

  /** Completes the rewrite with a join that has these rows on its left. */
  join(build: (left: Relation) => Relation): Relation {
    return this.shared ? this.shared.wrap(build(this.shared.main)) : build(this.input);
  }

  private distinct(columns: readonly Column[]): Relation {
    this.guard();
    this.shared ??= shareRows(this.input, this.keepOrder, this.source);
    if (!this.guardColumn) return distinctRows(this.source.ids, this.shared.read(columns));
    const rows = this.shared.read([this.guardColumn, ...columns]);
    const [guard, ...rest] = rows.columns;
    return distinctRows(this.source.ids, select(filter(rows, columnRef(guard)), rest));
  }
}

/**
 * Whether the relation only joins its inputs by equal columns. An uncorrelated subquery over it is one more such input,
 * and no input of a join guards another.
 */
function isBareJoin(relation: Relation): boolean {
  const links = (predicate: Expression): boolean => {
    const equality = asEquality(predicate);
    return equality?.left.kind === 'column' && equality.right.kind === 'column';
  };
  switch (relation.kind) {
    case 'project':
      return isBareJoin(relation.input);
    case 'filter':
      return predicatesIn(relation.condition).every(links) && isBareJoin(relation.input);
    case 'join':
      return relation.type === 'inner' && joinPredicates(relation).every(links);
    default:
      return false;
  }
}
