import { conjuncts } from '../../ir/expressions.js';
import { anyOf, bool, type Datum, fix, isTrue } from '../../kernels/emit/datum.js';
import { JOIN_ROW, JOIN_TABLE } from '../../kernels/emit/structs.js';
import type { Label, Variable } from '../../wasm/function-builder.js';
import { type I32, i32 } from '../../wasm/operands.js';
import type { Probe } from '../pipelines/pipeline.js';
import { emitTest, emitValue } from './expressions.js';
import { failIf } from './host-calls.js';
import type { JoinCode, Lookup } from './join-code.js';
import type { PipelineContext } from './pipeline-context.js';
import type { Suspension } from './suspension.js';

/** Looks the current row up in a join's table, and runs the rest of the pipeline for each row that comes of it. */
export class ProbeEmitter {
  private readonly keys: readonly Datum[];

  constructor(
    private readonly context: PipelineContext,
    private readonly suspension: Suspension,
    private readonly probe: Probe,
    private readonly join: JoinCode,
  ) {
    this.keys = probe.keys.map((key) => emitValue(context, key));
  }

  emit(downstream: () => void): void {
    const { fn } = this.context;
    switch (this.probe.emits) {
      case 'pairs':
        return this.forEachMatch([], downstream);
      case 'padded':
        return this.padded(downstream);
      case 'nothing':
        return this.flagOnly();
      case 'single':
        this.single();
        return downstream();
      case 'semi':
        return fn.if(isTrue(this.exists(false)), downstream);
      case 'anti':
        return fn.if(isTrue(this.exists(false)).not(), downstream);
      case 'mark': {
        const mark = this.exists(true);
        this.context.bind(this.probe.mark!.id, () => mark);
        return downstream();
      }
    }
  }

  /** Visits the build rows that have the keys. `state` is whatever else the visits carry between them. */
  private forEachCandidate(state: readonly Variable<I32>[], visit: (row: I32, next: Label, done: Label) => void): void {
    const { fn } = this.context;
    fn.block((done) => {
      const lookup = this.join.lookUp(this.context, this.keys, done);
      const row = fn.variable(lookup.head);
      if (!this.join.filterIsExact) fn.jumpIf(row.isZero(), done);
      this.suspension.resumable([row, ...state], () =>
        fn.loop((again) => {
          fn.block((next) => {
            lookup.compare(row, next);
            this.join.open(this.context, row);
            visit(row, next, done);
          });
          row.set(this.join.next(this.context, row));
          fn.jumpIf(row.isZero(), done);
          this.suspension.spend();
          fn.jump(again);
        }),
      );
    });
  }

  private forEachMatch(state: readonly Variable<I32>[], visit: (row: I32) => void): void {
    this.forEachCandidate(state, (row, next) => {
      this.accept(row, next);
      visit(row);
    });
  }

  private accept(row: I32, rejected: Label): void {
    emitTest(this.context, this.probe.condition, rejected);
    if (this.probe.breaker.flagsMatches) this.context.fn.storeByte(row, JOIN_ROW.matched, 1);
  }

  private flagOnly(): void {
    this.forEachCandidate([], (row, next, done) => {
      // Without a condition, whoever flagged this row is flagging all the rest that have its keys.
      this.context.fn.jumpIf(row.loadByte(JOIN_ROW.matched), this.hasCondition ? next : done);
      this.accept(row, next);
    });
  }

  private single(): void {
    const found = this.context.fn.variable(i32(0));
    this.forEachMatch([found], (row) => {
      failIf(this.context, found, 'a scalar subquery or single join gave more than one row');
      found.set(row);
    });
    this.join.openPadded(this.context, found);
  }

  /** Walks the chain and then one more step, to the row of nulls, so that the rest of the pipeline is emitted once. */
  private padded(downstream: () => void): void {
    const { fn } = this.context;
    const [row, matched] = [fn.variable(i32(0)), fn.variable(i32(0))];
    const lookup: Lookup = fn.block((absent) => {
      const found = this.join.lookUp(this.context, this.keys, absent);
      row.set(found.head);
      return found;
    });
    fn.block((done) =>
      this.suspension.resumable([row, matched], () =>
        fn.loop((again) => {
          fn.block((next) => {
            fn.if(row, () => {
              lookup.compare(row, next);
              this.join.open(this.context, row);
              this.accept(row, next);
            });
            matched.set(i32(1));
            this.join.openPadded(this.context, row);
            downstream();
            fn.jumpIf(row.isZero(), done);
          });
          row.set(this.join.next(this.context, row));
          fn.jumpIf(row.isZero().and(matched), done);
          this.suspension.spend();
          fn.jump(again);
        }),
      ),
    );
  }

  /** Whether any build row matches; with `threeValued`, null where none does but one might. */
  private exists(threeValued: boolean): Datum {
    const { fn } = this.context;
    const [found, unknown] = [fn.variable(i32(0)), fn.variable(i32(0))];
    let nullable = false;
    if (this.join.filterIsExact && !this.hasCondition) {
      fn.block((absent) => {
        this.join.lookUp(this.context, this.keys, absent);
        found.set(i32(1));
      });
    } else {
      this.forEachCandidate([unknown], (row, next, done) => {
        if (threeValued) {
          const verdict = emitValue(this.context, this.probe.condition);
          if (verdict.isNull) unknown.set(unknown.or(verdict.isNull));
          nullable = verdict.isNull !== undefined;
          fn.jumpIf(isTrue(verdict).not(), next);
        } else {
          this.accept(row, next);
        }
        found.set(i32(1));
        fn.jump(done);
      });
    }
    const mightMatch = anyOf([nullable ? unknown : undefined, this.unknownByNullKey()]);
    return fix(fn, { ...bool(found), isNull: mightMatch?.and(found.not()) });
  }

  private unknownByNullKey(): I32 | undefined {
    if (this.probe.breaker.keys[0]?.nulls !== 'unknown') return undefined;
    const table = i32(this.join.table);
    return anyOf([table.loadI32(JOIN_TABLE.hasNullKey), this.keys[0].isNull?.and(table.loadI32(JOIN_TABLE.hasRows))]);
  }

  private get hasCondition(): boolean {
    return conjuncts(this.probe.condition).length > 0;
  }
}
