import { conjuncts, signatureOf } from '../../ir/expressions.js';
import type { AggregateCall } from '../../ir/relations.js';
import type { UpdateSite } from '../../kernels/emit/accumulators.js';
import { append } from '../../kernels/emit/arena.js';
import { type Datum, int } from '../../kernels/emit/datum.js';
import type { RowLayout } from '../../kernels/emit/fields.js';
import { I64_RANGE } from '../../kernels/emit/ranges.js';
import { GROUP_LIST, LANE_STATE, LIST_NODE, SLOT } from '../../kernels/emit/structs.js';
import type { FunctionBuilder } from '../../wasm/function-builder.js';
import { type I32, i32 } from '../../wasm/operands.js';
import { emitTest, emitValue } from './expressions.js';
import { callSite, emitHostCall, storeSlot } from './host-calls.js';
import type { PipelineContext } from './pipeline-context.js';

/**
 * A group's state for an aggregate that only has its plain definition: a list of the states of the tasks that met the
 * group or, where the aggregate needs them all at once, of its rows.
 */
export class GroupList {
  private readonly offset: number;
  private readonly holdsStates: boolean;

  constructor(
    layout: RowLayout,
    private readonly call: AggregateCall,
  ) {
    this.offset = layout.reserve(GROUP_LIST.bytes);
    this.holdsStates = call.fn.compact === true && !call.distinct && call.sorts.length === 0;
  }

  update(context: PipelineContext, { fn, row, state, sequence }: UpdateSite): void {
    const { call } = this;
    const list = row.add(this.offset);
    fn.block((skipped) => {
      for (const condition of conjuncts(call.filter)) emitTest(context, condition, skipped);
      const inputs = [...call.args, ...call.sorts.map(({ expression }) => expression)];
      const values = inputs.map((input) => emitValue(context, input));
      if (this.holdsStates) {
        const site = {
          kind: 'update',
          id: context.use(call.fn),
          signature: signatureOf(call),
          place: call.place,
        } as const;
        callSite(context, site, [address(list), address(state), int(sequence(), I64_RANGE), ...values]);
        return;
      }
      const node = append(fn, state, LANE_STATE.heap, LIST_NODE.bytes + SLOT.bytes * values.length);
      fn.store(node, LIST_NODE.next, i32(0));
      fn.store(node, LIST_NODE.sequence, sequence());
      values.forEach((value, i) => storeSlot(fn, node, LIST_NODE.bytes + SLOT.bytes * i, value, state));
      link(fn, list, node, node);
    });
  }

  merge(fn: FunctionBuilder, target: I32, source: I32): void {
    const [head, tail] = [GROUP_LIST.head, GROUP_LIST.tail].map((field) => source.loadI32(this.offset + field));
    fn.if(head, () => link(fn, target.add(this.offset), head, tail));
  }

  read(context: PipelineContext, row: I32): Datum {
    const { fn, distinct, place, type } = this.call;
    const sorts = this.call.sorts.map(({ expression, ...direction }) => ({ type: expression.type, ...direction }));
    const common = { id: context.use(fn), signature: signatureOf(this.call), place };
    const site = this.holdsStates
      ? ({ kind: 'merge', ...common } as const)
      : ({ kind: 'aggregate', ...common, distinct, sorts } as const);
    return emitHostCall(context, site, [address(row.loadI32(this.offset + GROUP_LIST.head))], type);
  }
}

function address(pointer: I32): Datum {
  return int(pointer.toI64U(), I64_RANGE);
}

function link(fn: FunctionBuilder, list: I32, first: I32, last: I32): void {
  const tail = fn.let(list.loadI32(GROUP_LIST.tail));
  fn.store(tail.select(tail.add(LIST_NODE.next), list.add(GROUP_LIST.head)), 0, first);
  fn.store(list, GROUP_LIST.tail, last);
}
