import { allocateZeroed } from '../../kernels/emit/arena.js';
import { notDistinct } from '../../kernels/emit/compare.js';
import { type Datum } from '../../kernels/emit/datum.js';
import { loadField, RowLayout } from '../../kernels/emit/fields.js';
import {
  groupCapacity,
  likelyGroup,
  loadGroupDirectory,
  probeSlots,
  reserveGroups,
  slotContent,
} from '../../kernels/emit/group-index.js';
import { hashKeys } from '../../kernels/emit/hash.js';
import { type Hop, rowHops } from '../../kernels/emit/prefetch.js';
import { sizeOf } from '../../kernels/emit/ranges.js';
import { GROUP_ROW, LANE_STATE, SLACK_BYTES } from '../../kernels/emit/structs.js';
import { type FunctionBuilder, type Label, type Routine, routine } from '../../wasm/function-builder.js';
import { type I32, i32, type I64, i64 } from '../../wasm/operands.js';
import type { AggregateBreaker } from '../pipelines/pipeline.js';
import { Accumulations } from './accumulations.js';
import { type BreakerCode, CACHED_ROWS, RowStore } from './breaker-code.js';
import type { ModuleContext, PipelineContext } from './pipeline-context.js';
import type { AggregatePlan } from './program.js';

const ALWAYS_DENSE_SLOTS = 4096;
/** Beyond this, the slots must take no more room than a hashed directory would. */
const MANY_DENSE_SLOTS = 2 ** 24;
const MOST_DENSE_SLOTS = 2 ** 26;

/**
 * Each lane gathers its own groups. Where the keys have few possible values they number a slot directly, and
 * otherwise they are hashed.
 */
export class AggregateCode implements BreakerCode {
  private readonly rows: RowStore;
  private readonly accumulations: Accumulations;
  private index: AggregatePlan['index'] = 'single';

  constructor(
    private readonly breaker: AggregateBreaker,
    private readonly name: string,
    private readonly shared: ModuleContext,
  ) {
    this.rows = new RowStore(GROUP_ROW.bytes, breaker.pipelines);
    this.accumulations = new Accumulations(breaker.accumulations, this.rows, breaker.keys.length === 0);
  }

  get stride(): number {
    return this.rows.layout.bytes;
  }

  get prefetcher(): BreakerCode['prefetcher'] {
    if (this.breaker.estimatedGroups <= CACHED_ROWS || this.breaker.keys.length === 0) return undefined;
    return {
      keys: this.breaker.keys.map(({ expression }) => expression),
      trail: (context, expressions) => {
        const keys = expressions.map((expression) => this.rows.evaluate(context, expression));
        const index = loadGroupDirectory(context.state);
        const [word, toRow]: [I32, Hop] = this.denseSlots(keys)
          ? [denseNumber(keys), (number) => index.directory.add(number.shl(2)).loadI32()]
          : [hashKeys(context.fn, keys), (hash) => likelyGroup(context.fn, index, hash)];
        // The row is laid out later, but it will begin with its first key, and be about this long.
        const first = new RowLayout(GROUP_ROW.bytes).add(keys[0], keys[0].isNull !== undefined);
        const rowBytes = first.offset + 8 * (1 + this.breaker.accumulations.length);
        return { first: word, hops: [toRow, ...rowHops(Math.min(rowBytes, SLACK_BYTES), [first])] };
      },
    };
  }

  consume(context: PipelineContext): void {
    const { fn, state } = context;
    const expressions = this.breaker.keys.map(({ expression }) => expression);
    const keys = expressions.map((expression) => this.rows.evaluate(context, expression));
    const fillKeys = this.rows.keep(context, expressions);
    const update = this.accumulations.prepare(context);
    const create = (hash: I32): I32 => {
      const row = this.rows.append(context, { cleared: true });
      fn.store(row, GROUP_ROW.hash, hash);
      fillKeys(row);
      return row;
    };
    const slots = this.denseSlots(keys);
    const isDense = slots !== undefined;
    this.index = keys.length === 0 ? 'single' : isDense ? 'dense' : 'hashed';
    const findDense = (): I32 => this.findDense(context, keys, slots!, create);
    const row =
      this.index === 'single' ? fn.hoist(findDense) : isDense ? findDense() : this.findHashed(context, keys, create);
    const needsOrder = this.breaker.accumulations.some(({ kind }) => ['first', 'last', 'plain'].includes(kind));
    const sequence = needsOrder ? context.nextSequence() : i64(0);
    update({ fn, row, state, sequence: (): I64 => sequence });
  }

  finish(): AggregatePlan {
    const merge = this.merge();
    this.shared.module.include(merge);
    return { kind: 'aggregate', rowBytes: this.stride, index: this.index, merge: merge.name };
  }

  open(context: PipelineContext, row: I32, skipIf: (condition: I32) => void): void {
    skipIf(row.loadByte(GROUP_ROW.merged));
    for (const { column, expression } of this.breaker.keys) {
      context.bind(column.id, () => loadField(context.fn, row, this.rows.fieldOf(expression)));
    }
    this.accumulations.bind(context, row);
  }

  /** Nothing where the keys are hashed. */
  private denseSlots(keys: readonly Datum[]): number | undefined {
    const slots = keys.reduce((product, key) => product * domainSize(key), 1);
    const { estimatedRows, estimatedGroups } = this.breaker;
    const affordable = Math.min(
      ALWAYS_DENSE_SLOTS + 4 * estimatedRows,
      Math.max(MANY_DENSE_SLOTS, 8 * estimatedGroups),
    );
    return slots <= Math.min(affordable, MOST_DENSE_SLOTS) ? slots : undefined;
  }

  private findDense(
    { fn, state }: PipelineContext,
    keys: readonly Datum[],
    slots: number,
    create: (hash: I32) => I32,
  ): I32 {
    const directory = fn.hoist(() => {
      const current = state.loadI32(LANE_STATE.directory);
      fn.rarely(current.isZero(), () => fn.store(state, LANE_STATE.directory, allocateZeroed(fn, i32(4 * slots))));
      return fn.let(current);
    });
    const number = fn.let(denseNumber(keys));
    const slot = fn.let(directory.add(number.shl(2)));
    const row = fn.variable(slot.loadI32());
    fn.rarely(row.isZero(), () => {
      row.set(create(number));
      fn.store(slot, 0, row);
    });
    return row;
  }

  private findHashed({ fn, state }: PipelineContext, keys: readonly Datum[], create: (hash: I32) => I32): I32 {
    const count = state.loadI32(LANE_STATE.groupCount);
    const directory = loadGroupDirectory(state);
    fn.hoist(() => fn.call(reserveGroups, state, count));
    const hash = hashKeys(fn, keys);
    const row = fn.declare('i32');
    fn.block((found) =>
      probeSlots(fn, directory, hash, (slot, next) => {
        row.set(slot.loadI32());
        fn.rarely(row.isZero(), () => {
          row.set(create(hash));
          fn.store(slot, 0, slotContent(hash, row));
          fn.store(state, LANE_STATE.groupCount, count.add(1));
          fn.rarely(count.geU(groupCapacity(directory.shift)), () => fn.call(reserveGroups, state, count));
          fn.jump(found);
        });
        fn.jumpIf(slot.loadI32(4).ne(hash), next);
        this.compareKeys(fn, row, keys, next);
        fn.jump(found);
      }),
    );
    return row;
  }

  private compareKeys(fn: FunctionBuilder, row: I32, keys: readonly Datum[], differs: Label): void {
    for (const [i, { expression }] of this.breaker.keys.entries()) {
      fn.jumpIf(notDistinct(fn, keys[i], loadField(fn, row, this.rows.fieldOf(expression))).not(), differs);
    }
  }

  /** One lane's groups all differ, so threads that merge parts of it never meet at a group, only at an empty slot. */
  private merge(): Routine {
    return routine(`${this.name}.merge`, ['i32', 'i32', 'i32', 'i32'], [], (fn, [start, end, state, insert]) => {
      const directory = loadGroupDirectory(state);
      fn.for(start, end, this.stride, (source, done) => {
        const hash = fn.let(source.loadI32(GROUP_ROW.hash));
        const absorbInto = (target: I32): void => {
          this.accumulations.merge(this.shared, fn, target, source);
          fn.storeByte(source, GROUP_ROW.merged, 1);
          fn.jump(done);
        };
        if (this.index !== 'hashed') {
          const slot = fn.let(directory.directory.add(hash.shl(2)));
          const target = fn.let(slot.loadI32());
          fn.if(target, () => absorbInto(target));
          return fn.if(insert, () => fn.store(slot, 0, source));
        }
        probeSlots(fn, directory, hash, (slot, next) => {
          const content = fn.let(slot.loadI64());
          fn.if(content.isZero(), () => {
            fn.jumpIf(insert.not(), done);
            fn.jumpIf(fn.atomic('compareExchange', slot, i64(0), slotContent(hash, source)).isZero(), done);
            fn.jump(next);
          });
          fn.jumpIf(content.shrU(32).toI32().ne(hash), next);
          const target = fn.let(content.toI32());
          this.compareKeys(
            fn,
            target,
            this.breaker.keys.map((key) => loadField(fn, source, this.rows.fieldOf(key.expression))),
            next,
          );
          absorbInto(target);
        });
      });
    });
  }
}

function denseNumber(keys: readonly Datum[]): I32 {
  return keys.reduce((sum, key) => sum.mul(domainSize(key)).add(domainIndex(key)), i32(0));
}

/** How many values a key can take, null included. */
function domainSize(key: Datum): number {
  const nulls = key.isNull ? 1 : 0;
  if (key.form === 'bool') return 2 + nulls;
  if (key.form === 'coded') return Math.max(1, key.dictionary.strings.length) + nulls;
  return key.form === 'int' ? Number(sizeOf(key.range)) + nulls : Infinity;
}

function domainIndex(key: Datum): I32 {
  const index = key.form === 'int' ? key.value.sub(key.range.min).toI32() : (key as Datum & { value: I32 }).value;
  return key.isNull ? key.isNull.select(i32(domainSize(key) - 1), index) : index;
}
