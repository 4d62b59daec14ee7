import { select } from '../../compiler/optimize/plan/columns.js';
import { isOrdered, observesInput } from '../../compiler/optimize/plan/row-order.js';
import { type Column, columnRef, TRUE } from '../../ir/expressions.js';
import {
  type Aggregate,
  fetchRows,
  type Join,
  project,
  type Relation,
  type SortKey,
  type Window,
} from '../../ir/relations.js';
import { columnsRead } from '../../ir/walk-expression.js';
import { expressionsOf, inputsOf, mapInputs } from '../../ir/walk-relation.js';
import { externalSort } from './external-sort.js';
import { GraceJoin } from './grace-join.js';
import { groupByPartition } from './partitioned-grouping.js';
import { isRepeatable } from './plan-traits.js';
import type { SpillContext, SpillOperator } from './spill-context.js';
import type { Spool } from './spool.js';

/** More than a selected row or a group is likely to need. */
const SELECTED_ROW_BYTES = 1024;

/** Who sees the order of a relation's rows. A window that numbers a subquery's rows sees it through any join. */
type Observer = 'nobody' | 'result' | 'window';

/**
 * Runs an optimized plan's breakers one after another over spools, bottom up, each in pieces that fit in memory. What is
 * left is a relation that streams.
 */
export class Stager {
  /** It grows on the way down. Ids are unique, so one set serves the whole plan. */
  private readonly needed = new Set<number>();
  private readonly shared = new Map<number, Spool>();
  /** For the small joins that stay in their pipelines. */
  private joinRoom: number;

  constructor(
    private readonly spill: SpillContext,
    /** To be filled, for counting rows: the relations that give a node's rows, each with that node. */
    private readonly standIns?: Map<Relation, Relation>,
  ) {
    this.joinRoom = spill.pieceBytes / 4;
  }

  /** Gives just these columns. */
  async stage(node: Relation, columns: readonly Column[], observer: Observer = 'result'): Promise<Relation> {
    for (const { id } of columns) this.needed.add(id);
    return select(await this.standIn(node, observer), columns);
  }

  /** To be counted, it ends in a filter that passes every row, since nothing merges with that or takes its place. */
  private async standIn(node: Relation, observer: Observer): Promise<Relation> {
    const input = await this.replace(node, observer);
    if (!this.standIns) return input;
    const { columns, estimatedRows } = input;
    const standIn: Relation = { kind: 'filter', input, condition: TRUE, columns, estimatedRows };
    this.standIns.set(standIn, node);
    return standIn;
  }

  private async replace(node: Relation, observer: Observer): Promise<Relation> {
    const output = this.among(node);
    for (const expression of expressionsOf(node)) columnsRead(expression, this.needed);
    const input = (index = 0, columns: readonly Column[] = this.among(inputsOf(node)[index])): Promise<Relation> =>
      this.stage(inputsOf(node)[index], columns, observerOf(node, index, observer));
    switch (node.kind) {
      case 'with':
        this.shared.set(node.id, await this.spill.spool(await input(0, node.definition.columns)));
        return this.standIn(node.body, observer);
      case 'reuse': {
        const { relation } = this.shared.get(node.id)!;
        const source = (i: number): Column => relation.columns.find(({ id }) => id === node.sources[i])!;
        const own = project(
          relation,
          node.columns.map((column, i) => ({ column, expression: columnRef(source(i)) })),
        );
        // Two readers in one plan must not both define the spool's columns.
        return this.spill.deferred(node, node.columns, (spill, emit) => spill.run(own, emit));
      }
      case 'join':
        return this.join(node, await input(0), await input(1), output, observer);
      case 'aggregate':
        return this.aggregate(node, await input(), output);
      case 'window':
        return this.window(node, await input(), output, observer);
      case 'order_by':
        return this.sort(node, node.keys, await input(), output);
      case 'select_k': {
        const rows = await input();
        if (node.count * SELECTED_ROW_BYTES <= this.spill.pieceBytes) return mapInputs(node, () => rows);
        return fetchRows(await this.sort(node, node.keys, rows, output), 0, node.count);
      }
      default: {
        const inputs: Relation[] = [];
        for (const [i, each] of inputsOf(node).entries())
          inputs.push(await input(i, node.kind === 'union' ? each.columns : undefined));
        return mapInputs(node, (_, i) => inputs[i]);
      }
    }
  }

  private among({ columns }: Relation): Column[] {
    return columns.filter(({ id }) => this.needed.has(id));
  }

  private async sort(
    node: Relation,
    keys: readonly SortKey[],
    input: Relation,
    output: readonly Column[],
  ): Promise<Relation> {
    const spool = await this.spill.spool(input);
    return this.spill.deferred(node, output, (spill, emit) => externalSort(spill, spool, keys, output, emit));
  }

  private async aggregate(node: Aggregate, input: Relation, output: readonly Column[]): Promise<Relation> {
    const over = (rows: Relation): Relation =>
      select(
        mapInputs(node, () => rows),
        output,
      );
    if (node.keys.length === 0) return (await this.spill.spool(over(input))).relation;
    const keys = node.keys.map(({ expression }) => expression);
    const isWorthTrying = (node.estimatedRows ?? Infinity) * SELECTED_ROW_BYTES <= this.spill.pieceBytes;
    const spooled = isWorthTrying && isRepeatable(input) ? undefined : await this.spill.spool(input);
    return this.spill.deferred(node, output, async (spill, emit) => {
      if (!spooled && (await spill.attempt(over(input), emit))) return;
      const spool = spooled ?? (await spill.spool(input));
      await groupByPartition(spill, spool, keys, over, emit);
      spool.drop();
    });
  }

  private async window(
    node: Window,
    input: Relation,
    output: readonly Column[],
    observer: Observer,
  ): Promise<Relation> {
    const keepsOrder = observer !== 'nobody';
    const spool = await this.spill.spool(input, keepsOrder);
    return this.restoringOrder(node, spool, keepsOrder, output, (columns) => async (spill, emit) => {
      const over = (rows: Relation): Relation =>
        select(
          mapInputs(node, () => rows),
          columns,
        );
      if (node.partitions.length === 0) await spill.run(over(spool.relation), emit);
      else await groupByPartition(spill, spool, node.partitions, over, emit);
      spool.drop();
    });
  }

  private async join(
    node: Join,
    left: Relation,
    right: Relation,
    output: readonly Column[],
    observer: Observer,
  ): Promise<Relation> {
    const { spill } = this;
    const buildsRight = node.build === 'right';
    const build = await spill.spool(buildsRight ? right : left);
    if (spill.stateBytes(build) <= this.joinRoom) {
      this.joinRoom -= spill.stateBytes(build);
      const joined = mapInputs(node, (_, i) => (i === Number(buildsRight) ? build.relation : i === 0 ? left : right));
      return { ...joined, estimatedRows: node.estimatedRows };
    }
    const keepsOrder =
      buildsRight && node.type !== 'full' && (observer === 'window' || (observer === 'result' && isOrdered(node)));
    const probe = await spill.spool(buildsRight ? left : right, keepsOrder);
    const sides = buildsRight ? { left: probe, right: build } : { left: build, right: probe };
    return this.restoringOrder(node, probe, keepsOrder, output, (columns) => async (own, emit) => {
      await new GraceJoin(own, node, columns, emit).run(sides);
      probe.drop();
      build.drop();
    });
  }

  /** Parts come out in no order. Where that would show, the rows carry their position in `numbered` and are sorted by it. */
  private restoringOrder(
    node: Relation,
    numbered: Spool,
    keepsOrder: boolean,
    output: readonly Column[],
    operator: (columns: readonly Column[]) => SpillOperator,
  ): Relation | Promise<Relation> {
    if (!keepsOrder) return this.spill.deferred(node, output, operator(output));
    const position = numbered.columns.at(-1)!;
    const columns = [...output, position];
    const keys = [{ expression: columnRef(position), descending: false, nullsFirst: false }];
    return this.sort(node, keys, this.spill.deferred(node, columns, operator(columns)), output);
  }
}

function observerOf(node: Relation, index: number, observer: Observer): Observer {
  if (node.kind === 'window') return 'window';
  if (observer === 'window' && node.kind !== 'aggregate')
    return node.kind === 'join' && index === 1 ? 'nobody' : 'window';
  return observesInput(node, index, observer !== 'nobody') ? 'result' : 'nobody';
}
