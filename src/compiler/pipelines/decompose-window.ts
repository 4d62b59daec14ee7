import type { ColumnIds } from '../../ir/column-ids.js';
import { and, type Column, columnRef, conditional, type Expression, literal, TRUE } from '../../ir/expressions.js';
import type { AggregateCall, Assignment, SortKey } from '../../ir/relations.js';
import { withNullable } from '../../ir/types.js';
import { expressionKey } from '../../ir/walk-expression.js';
import type { FrameBound, WindowCall } from '../../ir/windows.js';
import { call } from '../../kernels/calls.js';
import { cast } from '../../kernels/coerce.js';
import { FP64, I64 } from '../../kernels/parameters.js';
import { checkedArguments, checkedOffset, rangeLimit } from '../../kernels/window-functions.js';
import { decomposeMeasure, servesFrames } from './decompose-measure.js';
import { type Accumulation, type Landmark, LANDMARKS, type WindowValue } from './pipeline.js';

const number = (value: number): Expression => literal(BigInt(value), I64);
const binary =
  (name: string) =>
  (a: Expression, b: Expression): Expression =>
    call(name, [a, b]);
const [plus, minus, times, over, below, atMost] = ['add', 'subtract', 'multiply', 'divide', 'lt', 'lte'].map(binary);
const choose = (when: Expression, then: Expression, otherwise: Expression = literal(null, then.type)): Expression =>
  conditional([{ when, then }], otherwise);

/** Turns window calls into arithmetic on positions in the sorted rows, and a few ways to read the rows there. */
export class WindowDecomposer {
  readonly landmarks: Record<Landmark, Column>;
  /** What each row keeps for the calls. Each reads the input and the earlier ones. */
  readonly inputs: Assignment[] = [];
  readonly values: WindowValue[] = [];
  readonly sorts: readonly SortKey[];
  private readonly kept = new Map<string, Expression>();
  private readonly bounds = new Map<string, Expression>();
  private readonly frames = new Map<string, Accumulation[]>();

  constructor(
    private readonly ids: ColumnIds,
    sorts: readonly SortKey[],
  ) {
    const landmarks = LANDMARKS.map((name) => [name, ids.column(name, I64)]);
    this.landmarks = Object.fromEntries(landmarks) as Record<Landmark, Column>;
    this.sorts = sorts.map((sort) => ({ ...sort, expression: this.keep(sort.expression) }));
  }

  /** Evaluates an expression once for each input row, and gives the column in which the row keeps it. */
  keep(expression: Expression): Expression {
    const key = expressionKey(expression);
    if (!this.kept.has(key)) {
      const column = expression.kind === 'column' ? expression : this.ids.column('argument', expression.type);
      this.inputs.push({ column, expression });
      this.kept.set(key, columnRef(column));
    }
    return this.kept.get(key)!;
  }

  resultOf(window: WindowCall): Expression {
    const { fn } = window;
    if (typeof fn !== 'string') return this.aggregate({ ...window, fn, filter: TRUE, sorts: [] }, window);
    const { position, partitionStart, partitionEnd, peerStart, peerEnd, denseRank } = this.places;
    const [first, second, third] = checkedArguments(window);
    const [row, size] = [minus(position, partitionStart), minus(partitionEnd, partitionStart)];
    const ratio = (a: Expression, b: Expression): Expression => over(cast(a, FP64), cast(b, FP64));
    switch (fn) {
      case 'row_number':
        return plus(row, number(1));
      case 'rank':
        return plus(minus(peerStart, partitionStart), number(1));
      case 'dense_rank':
        return denseRank;
      case 'percent_rank':
        return choose(
          below(number(1), size),
          ratio(minus(peerStart, partitionStart), minus(size, number(1))),
          literal(0, FP64),
        );
      case 'cume_dist':
        return ratio(minus(peerEnd, partitionStart), size);
      case 'ntile':
        return plus(bucketOf(row, size, this.own(first)), number(1));
      case 'lead':
      case 'lag':
        return this.shifted(fn, first, this.own(second ?? number(1)), third && this.own(third));
      default: {
        const [start, end] = this.frameOf(window);
        if (fn === 'last_value') return this.lookUp(first, choose(below(start, end), minus(end, number(1))));
        const n = fn === 'nth_value' ? this.own(second) : number(1);
        const nth = window.options.from ? minus(end, n) : plus(start, minus(n, number(1)));
        return this.lookUp(first, choose(atMost(n, minus(end, start)), nth));
      }
    }
  }

  private get places(): Record<Landmark, Expression> {
    return Object.fromEntries(LANDMARKS.map((name) => [name, columnRef(this.landmarks[name])])) as Record<
      Landmark,
      Expression
    >;
  }

  /** The current row's value of an argument. */
  private own(expression: Expression): Expression {
    return expression.kind === 'literal' ? expression : this.keep(expression);
  }

  private lookUp(value: Expression, position: Expression): Expression {
    const column = this.ids.column('value', withNullable(value.type, true));
    this.values.push({ kind: 'lookup', column, value: this.keep(value), position });
    return columnRef(column);
  }

  /** The offset is compared before it is added, since it may be near 2^63. */
  private shifted(
    fn: 'lead' | 'lag',
    value: Expression,
    offset: Expression,
    fallback: Expression | undefined,
  ): Expression {
    const { position, partitionStart: start, partitionEnd: end } = this.places;
    const inside =
      fn === 'lead'
        ? and([below(offset, minus(end, position)), atMost(minus(start, position), offset)])
        : and([atMost(offset, minus(position, start)), below(minus(position, end), offset)]);
    const found = this.lookUp(value, choose(inside, (fn === 'lead' ? plus : minus)(position, offset)));
    return fallback ? choose(call('not', [inside]), fallback, found) : found;
  }

  private aggregate(measure: AggregateCall, window: WindowCall): Expression {
    const [start, end] = this.frameOf(window);
    const needed: Accumulation[] = [];
    const result = decomposeMeasure(this.ids, measure, needed);
    // A first or last value goes by a row's place in the input, and a frame has another order.
    if (
      needed.some((each) => (each.kind === 'plain' ? !servesFrames(each.call) : ['first', 'last'].includes(each.kind)))
    ) {
      const column = this.ids.column(measure.fn.name, measure.type);
      const { unit, lower, upper } = window.frame;
      const arePeers = unit === 'range' && this.sorts.length === 0;
      const isWhole = [lower, upper].every(({ kind, offset }) => kind === 'unbounded' || (arePeers && !offset));
      this.values.push({ kind: 'fold', column, call: measure, start, end, isWhole });
      return columnRef(column);
    }
    const key = [start, end].map(expressionKey).join();
    if (!this.frames.has(key)) {
      const accumulations: Accumulation[] = [];
      this.frames.set(key, accumulations);
      this.values.push({
        kind: 'totals',
        accumulations,
        start,
        end,
        isCumulative: window.frame.lower.kind === 'unbounded',
      });
    }
    this.frames.get(key)!.push(...needed);
    return result;
  }

  /** The position of the frame's first row, and the one after its last. The frame is empty unless they ascend. */
  private frameOf({ frame: { unit, lower, upper }, place }: WindowCall): [Expression, Expression] {
    const at = (bound: FrameBound, isEnd: boolean): Expression => {
      const key = [unit, bound.kind, isEnd, bound.offset && expressionKey(bound.offset)].join();
      if (!this.bounds.has(key)) this.bounds.set(key, this.boundary(unit, bound, isEnd, place));
      return this.bounds.get(key)!;
    };
    return [at(lower, false), at(upper, true)];
  }

  private boundary(unit: 'rows' | 'range', bound: FrameBound, isEnd: boolean, place: string | undefined): Expression {
    const { position, partitionStart: start, partitionEnd: end, peerStart, peerEnd } = this.places;
    if (bound.kind === 'unbounded') return isEnd ? end : start;
    const current = unit === 'range' ? (isEnd ? peerEnd : peerStart) : isEnd ? plus(position, number(1)) : position;
    if (!bound.offset) return current;
    const isPlain =
      bound.offset.kind === 'literal' && typeof bound.offset.value === 'bigint' && bound.offset.value >= 0n;
    const offset = isPlain ? bound.offset : this.keep(checkedOffset(bound.offset, place));
    const follows = bound.kind === 'following';
    if (unit === 'rows') {
      return follows
        ? choose(below(offset, minus(end, current)), plus(current, offset), end)
        : choose(below(offset, minus(current, start)), minus(current, offset), start);
    }
    const [sort] = this.sorts;
    const { key, limit } = rangeLimit(sort, { ...bound, offset }, place);
    const column = this.ids.column('bound', I64);
    this.values.push({ kind: 'search', column, key: { ...sort, expression: this.keep(key) }, limit, isEnd, follows });
    return choose(call('is_null', [sort.expression]), current, columnRef(column));
  }
}

/** Counted from 0. The first `size % count` buckets have one more row than the rest. */
function bucketOf(row: Expression, size: Expression, count: Expression): Expression {
  const [small, extra] = [over(size, count), call('modulus', [size, count])];
  const large = plus(small, number(1));
  return choose(below(row, times(extra, large)), over(row, large), over(minus(row, extra), small));
}
