import { conditional, conjuncts, type Expression, FALSE, literal, signatureOf, TRUE } from '../../ir/expressions.js';
import type { AggregateCall } from '../../ir/relations.js';
import type { DataType } from '../../ir/types.js';
import type { UpdateSite } from '../../kernels/emit/accumulators.js';
import type { EmitRows, EmittedAggregate, AggregateContext, LayOut } from '../../kernels/emit/aggregate-emitter.js';
import { append } from '../../kernels/emit/arena.js';
import { type Datum, int, isTrue } from '../../kernels/emit/datum.js';
import { I64_RANGE } from '../../kernels/emit/ranges.js';
import { FRAME, LIST_NODE, SLOT } from '../../kernels/emit/structs.js';
import type { FunctionBuilder } from '../../wasm/function-builder.js';
import { type I32, i32, i64 } from '../../wasm/operands.js';
import type { RowStore } from './breaker-code.js';
import { emitValue } from './expressions.js';
import { emitHostCall, failIf, storeSlot } from './host-calls.js';
import type { PipelineContext } from './pipeline-context.js';

/** A group's state for an aggregate that has an emitted form. */
export class EmittedState {
  private aggregate: EmittedAggregate | undefined;

  constructor(
    private readonly rows: RowStore,
    private readonly call: AggregateCall,
    private readonly layOut: LayOut,
  ) {}

  /** Evaluates the inputs, since their shapes decide the layout. Returns the code that updates a group's row. */
  prepare(context: PipelineContext): (site: UpdateSite) => void {
    const { args, sorts, filter } = this.call;
    const isFiltered = conjuncts(filter).length > 0;
    const passes = isFiltered && emitValue(context, conditional([{ when: filter, then: TRUE }], FALSE));
    const guarded = (then: Expression): Expression =>
      isFiltered && then.kind !== 'literal' && then.kind !== 'column'
        ? conditional([{ when: filter, then }], literal(null, then.type))
        : then;
    const inputs = [...args, ...sorts.map(({ expression }) => expression)].map((input) =>
      this.rows.evaluate(context, guarded(input)),
    );
    const aggregate = (this.aggregate ??= this.layOut(this.rows.layout, inputs));
    const update = (site: UpdateSite): void => aggregate.update(site, inputs, aggregateContext(context, this.call));
    return (site) => (passes ? site.fn.if(isTrue(passes), () => update(site)) : update(site));
  }

  merge(fn: FunctionBuilder, target: I32, source: I32): void {
    this.aggregate!.merge(fn, target, source);
  }

  read(context: PipelineContext, row: I32): Datum {
    return this.aggregate!.finish(aggregateContext(context, this.call), row);
  }
}

export function aggregateContext(context: PipelineContext, call: AggregateCall): AggregateContext {
  const {
    fn,
    frame,
    shared: { data, limits },
  } = context;
  return {
    fn,
    frame,
    data,
    limits,
    byDefinition: (...given) => byDefinition(context, call, ...given),
    failIf: (condition, reason) => failIf(context, condition, reason, call.place),
  };
}

function byDefinition(
  context: PipelineContext,
  call: AggregateCall,
  rows: EmitRows,
  types?: readonly DataType[],
  definition = call.fn,
): Datum {
  const { fn, frame } = context;
  const [head, sequence] = [fn.variable(i32(0)), fn.variable(i64(0))];
  rows((args) => {
    const node = append(fn, frame, FRAME.scratch, LIST_NODE.bytes + SLOT.bytes * args.length);
    fn.store(node, LIST_NODE.next, head);
    fn.store(node, LIST_NODE.sequence, sequence);
    args.forEach((arg, i) => storeSlot(fn, node, LIST_NODE.bytes + SLOT.bytes * i, arg));
    head.set(node);
    sequence.set(sequence.add(1));
  });
  const signature = { ...signatureOf(call), ...(types && { args: types }) };
  const site = { id: context.use(definition), signature, place: call.place, distinct: false, sorts: [] };
  return emitHostCall(context, { kind: 'aggregate', ...site }, [int(head.toI64U(), I64_RANGE)], call.type);
}
