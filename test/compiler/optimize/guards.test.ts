import fc from 'fast-check';
import { expect, it } from 'vitest';
import { newColumn } from '../../../src/ir/column-ids.js';
import { isValueError } from '../../../src/ir/errors.js';
import {
  and,
  anySubquery,
  columnRef,
  conditional,
  type Expression,
  or,
  scalarSubquery,
} from '../../../src/ir/expressions.js';
import { fetchRows, orderBy, type Relation, union } from '../../../src/ir/relations.js';
import type { Table } from '../../../src/ir/table.js';
import { cast } from '../../../src/kernels/coerce.js';
import { runs, timeout } from '../../properties/support/settings.js';
import {
  ascending,
  check,
  compute,
  eq,
  fn,
  group,
  gt,
  INT,
  int,
  on,
  read,
  rowsOf,
  table,
  tenOver,
  where,
} from './support.js';

/**
 * Plans over a few small integers, so that joins match often, with divisions in every place and statistics that lie.
 * It leaves out the two cases that docs/optimizer.md exempts from guards.
 */
class Generator {
  private position = 0;
  private readonly tables: Table[];

  constructor(private readonly choices: readonly number[]) {
    this.tables = ['a', 'b', 'c'].map((name) => {
      const rows = Array.from({ length: this.below(6) }, () => [0, 1].map(() => this.pick([1, 2, 0, 1, 2, 3, null])));
      return table(name, 'x y', rows, { rowCount: this.pick([10, 1000, 1e7, null]) });
    });
  }

  relation(depth: number, outer: readonly Expression[]): Relation {
    if (depth <= 0) return read(this.pick(this.tables));
    const input = this.relation(depth - 1, outer);
    const own = input.columns.map(columnRef);
    const column = () => this.pick(own);
    switch (this.below(10)) {
      case 0:
      case 1:
      case 2:
        return where(input, ...this.several(() => this.predicate(own, outer, depth)));
      case 3:
        return compute(input, column(), ...this.several(() => this.value(own, outer, depth)));
      case 4:
        return this.totals(input, this.below(3) > 0 ? [column()] : [], this.value(own, outer, depth - 1));
      case 5: {
        const other = this.relation(depth - 1, outer);
        const inputs = [compute(input, column()), compute(other, columnRef(this.pick(other.columns)))];
        return union(inputs, [newColumn('u', INT)]);
      }
      case 6:
        return fetchRows(orderBy(input, own.map(ascending)), 0, 1);
      default: {
        const right = this.relation(this.below(depth), outer);
        const others = right.columns.map(columnRef);
        const link = () =>
          this.below(3) > 0 ? eq(column(), this.pick(others)) : this.predicate([...own, ...others], outer, depth);
        const type = this.pick(['inner', 'inner', 'inner', 'left', 'full', 'semi', 'anti'] as const);
        // With this, the join is never one by equal columns alone.
        const always = fn('is_distinct_from', column(), -99);
        return on(type, input, right, always, ...this.several(link));
      }
    }
  }

  private predicate(own: readonly Expression[], outer: readonly Expression[], depth: number): Expression {
    const column = () => this.pick(own);
    const nested = () => this.predicate(own, outer, depth - 1);
    switch (this.below(depth > 0 ? 11 : 6)) {
      case 0:
      case 1:
        return eq(column(), this.pick(outer.length > 0 ? outer : own));
      case 2:
        return fn(this.pick(['gt', 'equal', 'not_equal']), column(), this.below(3));
      case 3:
        return gt(tenOver(column()), 4);
      case 4:
        return fn(this.pick(['is_null', 'is_not_null']), column());
      case 5:
        return gt(column(), this.pick([...own, ...outer]));
      case 6:
        return or(this.several(() => and(this.several(nested))));
      case 7:
        return gt(this.value(own, outer, depth), column());
      default: {
        const inner = this.subquery(own, outer, depth);
        const found = this.below(2)
          ? anySubquery(inner)
          : anySubquery(inner, eq(column(), columnRef(inner.columns[0])));
        return this.below(2) ? found : fn('not', found);
      }
    }
  }

  private value(own: readonly Expression[], outer: readonly Expression[], depth: number): Expression {
    switch (this.below(depth > 0 ? 6 : 3)) {
      case 0:
        return this.pick([...own, ...outer]);
      case 1:
        return tenOver(this.pick([...own, ...outer]));
      case 2:
        return int(this.below(3));
      case 3: {
        const when = this.predicate(own, outer, depth - 1);
        return conditional([{ when, then: this.value(own, outer, depth) }], int(null));
      }
      default: {
        const inner = this.subquery(own, outer, depth);
        const first = columnRef(inner.columns[0]);
        return scalarSubquery(this.below(3) > 0 ? this.totals(inner, [], first) : compute(inner, first));
      }
    }
  }

  private subquery(own: readonly Expression[], outer: readonly Expression[], depth: number): Relation {
    return this.relation(1 + this.below(Math.min(depth, 2)) - Number(outer.length > 0), [...own, ...outer]);
  }

  private totals(input: Relation, keys: readonly Expression[], argument: Expression): Relation {
    const groups = group(input, keys, [
      this.pick(['count', 'max', 'sum']),
      argument,
      { distinct: this.below(5) === 1 },
    ]);
    return compute(groups, ...groups.columns.map((column) => cast(columnRef(column), INT)));
  }

  private several<T>(make: () => T): T[] {
    return Array.from({ length: this.pick([1, 1, 2, 3]) }, make);
  }

  private pick<T>(options: readonly T[]): T {
    return options[this.below(options.length)];
  }

  private below(limit: number): number {
    return (this.choices[this.position++] ?? 0) % limit;
  }
}

it('keeps the rows of a plan that succeeds, and raises no new error', { timeout }, async () => {
  const choices = fc.array(fc.noBias(fc.nat(9239)), { minLength: 150, maxLength: 150 });
  const property = fc.asyncProperty(choices, async (drawn) => {
    const root = new Generator(drawn).relation(3, []);
    try {
      rowsOf(root);
    } catch (error) {
      expect(isValueError(error)).toBe(true);
      fc.pre(false);
    }
    await check(root);
  });
  await fc.assert(property, { ...runs(300), endOnFailure: true });
});
