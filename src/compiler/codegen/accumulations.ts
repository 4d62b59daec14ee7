import type { AggregateCall } from '../../ir/relations.js';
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
import type { FunctionBuilder } from '../../wasm/function-builder.js';
import type { I32, I64 } from '../../wasm/operands.js';
import type { Accumulation } from '../pipelines/pipeline.js';
import type { RowStore } from './breaker-code.js';
import { EmittedState } from './emitted-state.js';
import { GroupList } from './group-list.js';
import { failIf } from './host-calls.js';
import { bindRow, emitEach, frameVariable, isLong } from './outline.js';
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
  private readonly calls = new Map<Accumulation, EmittedState | GroupList>();
  private readonly byColumn = new Map<number, GroupState>();

  constructor(
    private readonly accumulations: readonly Accumulation[],
    private readonly rows: RowStore,
    /** Whether a group can exist without any row. */
    private readonly mayBeEmpty: boolean,
  ) {}

  /** Evaluates the inputs and lays the state out, or has parts do so. Returns the code that updates a group's row. */
  prepare(context: PipelineContext): (site: UpdateSite) => void {
    const updated = new Set<GroupState>();
    if (!isLong(this.accumulations)) return this.prepareHere(context, this.accumulations, updated);
    const sequence = frameVariable(context, 'i64');
    // As above, a failing input of a fused one is met before any of a plain one.
    const fusedFirst = this.accumulations.toSorted((a, b) => Number(a.kind === 'plain') - Number(b.kind === 'plain'));
    const update = this.rows.fillInParts(context, fusedFirst, (inner, some, row) => {
      const site = { fn: inner.fn, row, state: inner.state, sequence: (): I64 => sequence.get(inner) };
      this.prepareHere(inner, some, updated)(site);
    });
    return (site) => {
      sequence.set(context, site.sequence());
      update(site.row);
    };
  }

  merge(shared: ModuleContext, fn: FunctionBuilder, target: I32, source: I32): void {
    const states = [...new Set(this.byColumn.values())];
    emitEach(shared, fn, states, [target, source], (inner, state, [to, from]) => state.merge(inner, to, from));
  }

  bind(context: PipelineContext, row: I32): void {
    const columns = this.accumulations.map(({ column }) => column);
    bindRow(context, columns, row, (reader, { id }, at) => this.byColumn.get(id)!.read(reader, at));
  }

  /** Leaves out the states that are already `updated` for the row. */
  private prepareHere(
    context: PipelineContext,
    accumulations: readonly Accumulation[],
    updated: Set<GroupState>,
  ): (site: UpdateSite) => void {
    const updates: ((site: UpdateSite) => void)[] = [];
    for (const accumulation of accumulations) {
      if (accumulation.kind === 'plain') {
        const state = this.calls.get(accumulation) ?? this.stateOf(context, accumulation.call);
        this.calls.set(accumulation, state);
        this.byColumn.set(accumulation.column.id, state);
        updates.push(state instanceof GroupList ? (site) => state.update(context, site) : state.prepare(context));
        continue;
      }
      const value = this.rows.evaluate(context, accumulation.input);
      const countsRows = accumulation.kind === 'count' && !value.isNull;
      const key = countsRows ? 'rows' : `${accumulation.kind} ${expressionKey(accumulation.input)}`;
      const state = this.fused.get(key) ?? this.fuse(accumulation, value);
      this.fused.set(key, state);
      this.byColumn.set(accumulation.column.id, state);
      if (!updated.has(state))
        updates.push((site) => unlessNull(site.fn, value.isNull, () => state.update(site, value)));
      updated.add(state);
    }
    return (site) => updates.forEach((update) => update(site));
  }

  private stateOf({ shared }: PipelineContext, call: AggregateCall): EmittedState | GroupList {
    const layOut = shared.emitters.ofAggregate(call);
    return layOut ? new EmittedState(this.rows, call, layOut) : new GroupList(this.rows.layout, call);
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
