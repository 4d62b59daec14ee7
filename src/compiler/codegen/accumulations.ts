import { expressionKey } from '../../ir/walk-expression.js';
import {
  chooser,
  counter,
  exactTotal,
  floatTotal,
  type FusedAccumulator,
  type UpdateSite,
} from '../../kernels/emit/accumulators.js';
import { type Datum, isExactDatum, unlessNull } from '../../kernels/emit/datum.js';
import type { RowLayout } from '../../kernels/emit/fields.js';
import { type FunctionBuilder, routine } from '../../wasm/function-builder.js';
import type { I32, I64 } from '../../wasm/operands.js';
import type { Accumulation } from '../pipelines/pipeline.js';
import type { RowStore } from './breaker-code.js';
import { GroupList } from './group-list.js';
import { failIf } from './host-calls.js';
import { inParts, isLong, outline, outlineValue, stash, stashOperand } from './outline.js';
import type { ModuleContext, PipelineContext } from './pipeline-context.js';

/** One piece of state in a group's row. */
interface GroupState {
  merge(fn: FunctionBuilder, target: I32, source: I32): void;
  read(context: PipelineContext, row: I32): Datum;
}

type FusedState = GroupState & Pick<FusedAccumulator, 'update'>;

type Fused = Exclude<Accumulation, { kind: 'plain' }>;

/** The state of an aggregate's measures. Accumulations that would hold the same thing share it. */
export class Accumulations {
  private readonly fused = new Map<string, FusedState>();
  private readonly lists = new Map<Accumulation, GroupList>();
  private readonly byColumn = new Map<number, GroupState>();

  constructor(
    private readonly accumulations: readonly Accumulation[],
    private readonly rows: RowStore,
    /** Whether a group can exist without any row. */
    private readonly mayBeEmpty: boolean,
  ) {}

  /** Evaluates the inputs and lays the state out. Returns the code that updates a group's row. */
  prepare(context: PipelineContext): (site: UpdateSite) => void {
    const updates = new Map<GroupState, (site: UpdateSite) => void>();
    const outlined = new Map<FusedState, Datum>();
    for (const accumulation of this.accumulations) {
      if (accumulation.kind === 'plain') {
        const list = this.lists.get(accumulation) ?? new GroupList(this.rows.layout, accumulation.call);
        this.lists.set(accumulation, list);
        this.byColumn.set(accumulation.column.id, list);
        updates.set(list, (site) => list.update(context, site));
        continue;
      }
      const value = this.rows.evaluate(context, accumulation.input);
      const countsRows = accumulation.kind === 'count' && !value.isNull;
      const key = countsRows ? 'rows' : `${accumulation.kind} ${expressionKey(accumulation.input)}`;
      const state = this.fused.get(key) ?? this.fuse(accumulation, value);
      this.fused.set(key, state);
      this.byColumn.set(accumulation.column.id, state);
      if (isLong(this.accumulations)) outlined.set(state, value);
      else updates.set(state, (site) => updateFused(state, site, value));
    }
    return (site) => {
      updates.forEach((update) => update(site));
      for (const part of inParts([...outlined])) updateApart(context, site, part);
    };
  }

  merge(shared: ModuleContext, fn: FunctionBuilder, target: I32, source: I32): void {
    const states = [...new Set(this.byColumn.values())];
    if (!isLong(states)) return states.forEach((state) => state.merge(fn, target, source));
    for (const part of inParts(states)) {
      const merge = routine(shared.newName('merge'), ['i32', 'i32'], [], (inner, rows) =>
        part.forEach((state) => state.merge(inner, ...rows)),
      );
      fn.call(merge, target, source);
    }
  }

  bind(context: PipelineContext, row: I32): void {
    const passed = isLong(this.accumulations) ? stashOperand(context, row) : undefined;
    for (const [id, state] of this.byColumn) {
      context.bind(id, () =>
        passed ? outlineValue(context, (inner) => state.read(inner, passed(inner))) : state.read(context, row),
      );
    }
  }

  private fuse({ kind, place }: Fused, value: Datum): FusedState {
    const { layout } = this.rows;
    const total = (): FusedAccumulator => {
      const sum = isExactDatum(value) ? exactTotal(layout, value) : floatTotal(layout);
      return this.mayBeEmpty || value.isNull ? nullUntilUpdated(layout, sum) : sum;
    };
    const accumulator = kind === 'count' ? counter(layout) : kind === 'total' ? total() : chooser(layout, value, kind);
    const read: GroupState['read'] = (context, row) =>
      accumulator.read(context.fn, row, (overflows) => failIf(context, overflows, 'a sum overflows 38 digits', place));
    return { ...accumulator, read };
  }
}

function updateFused(state: FusedState, site: UpdateSite, value: Datum): void {
  unlessNull(site.fn, value.isNull, () => state.update(site, value));
}

function updateApart(context: PipelineContext, site: UpdateSite, part: readonly [FusedState, Datum][]): void {
  const row = stashOperand(context, site.row);
  const sequence = stashOperand(context, site.sequence());
  const values = part.map(([, value]) => stash(context, value));
  outline(context, (inner) => {
    const here = { fn: inner.fn, row: row(inner), state: inner.state, sequence: (): I64 => sequence(inner) };
    part.forEach(([state], i) => updateFused(state, here, values[i](inner)));
  });
}

function nullUntilUpdated(layout: RowLayout, inner: FusedAccumulator): FusedAccumulator {
  const seen = layout.reserve(1);
  return {
    update(site, value) {
      site.fn.storeByte(site.row, seen, 1);
      inner.update(site, value);
    },
    merge(fn, target, source) {
      fn.storeByte(target, seen, target.loadByte(seen).or(source.loadByte(seen)));
      inner.merge(fn, target, source);
    },
    read: (fn, row, overflowIf) => ({ ...inner.read(fn, row, overflowIf), isNull: fn.let(row.loadByte(seen).not()) }),
  };
}
