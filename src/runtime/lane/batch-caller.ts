import type { ScalarFunction, Signature } from '../../ir/functions.js';
import type { Limits } from '../../ir/limits.js';
import { withNullable } from '../../ir/types.js';
import { valueArray } from '../../ir/value-arrays.js';
import { BATCH_ROW, CALL_BATCH } from '../../kernels/emit/call-batch.js';
import { FRAME, SLOT } from '../../kernels/emit/structs.js';
import type { Heap } from '../memory/heap.js';
import { slotReader, slotWriter } from './slots.js';

/** Computes the waiting rows of a CALL_BATCH. No error leaves it: a failed row is met again in its turn. */
export function batchCaller(
  heap: Heap,
  fn: ScalarFunction,
  signature: Signature,
  limits?: Limits,
): (batch: number, frame: number) => void {
  const readers = signature.args.map((type) => slotReader(heap, type));
  const write = slotWriter(heap, signature.result);
  const stride = SLOT.bytes * Math.max(1, readers.length);
  const [apply, applyToVectors] = [fn.implement(signature, limits), fn.implementVector?.(signature)];
  const types = signature.args.map((type) => withNullable(type, type.nullable && fn.acceptsNull === true));

  return (batch, frame) => {
    const [states, slots, rowCount] = [CALL_BATCH.states, CALL_BATCH.slots, CALL_BATCH.rowCount].map((field) =>
      heap.get(batch + field),
    );
    const rows: number[] = [];
    for (let row = 0; row < rowCount; row++) if (heap.bytes[states + row] === BATCH_ROW.waiting) rows.push(row);
    const args = readers.map((read, position) => {
      const values = valueArray(types[position], rows.length);
      for (let i = 0; i < rows.length; i++) values[i] = read(slots + rows[i] * stride + position * SLOT.bytes);
      return values;
    });
    let done = 0;
    try {
      const results = applyToVectors?.(args, rows.length);
      for (; done < rows.length; done++) {
        const result = results ? results[done] : apply(args.map((values) => values[done]));
        write(slots + rows[done] * stride, result, frame + FRAME.scratch);
      }
    } catch {
      // The rows after the failure are left too, as the query will most likely end there.
    }
    for (let i = 0; i < rows.length; i++) heap.bytes[states + rows[i]] = i < done ? BATCH_ROW.done : BATCH_ROW.failed;
  };
}
