import type { DataType } from '../../ir/types.js';
import { type Datum, isExactDatum, type Shape, shapeOfType } from '../../kernels/emit/datum.js';
import { loadField, storeField } from '../../kernels/emit/fields.js';
import { callHost } from '../../kernels/emit/imports.js';
import { I128_RANGE } from '../../kernels/emit/ranges.js';
import { SLOT } from '../../kernels/emit/structs.js';
import type { FunctionBuilder, Label } from '../../wasm/function-builder.js';
import { type I32, i32 } from '../../wasm/operands.js';
import type { PipelineContext } from './pipeline-context.js';
import type { HostSite } from './program.js';

/** Calls a plain definition for the current row. With `onFailure`, an error in it jumps there. */
export function emitHostCall(
  context: PipelineContext,
  site: HostSite,
  args: readonly Datum[],
  result: DataType,
  onFailure?: Label,
): Datum {
  const slots = callSite(context, site, args, onFailure);
  const nullOffset = result.nullable ? slots + SLOT.isNull : undefined;
  return loadField(context.fn, context.frame, { shape: shapeOfType(result), offset: slots, nullOffset });
}

/** Passes the arguments in slots of the frame, and gives the offset of the first. */
export function callSite(context: PipelineContext, site: HostSite, args: readonly Datum[], onFailure?: Label): number {
  const { fn, frame, shared } = context;
  const slots = context.reserve(SLOT.bytes * Math.max(1, args.length));
  args.forEach((arg, i) => storeSlot(fn, frame, slots + i * SLOT.bytes, arg));
  const limited = { ...site, limits: shared.limits };
  const [failed] = fn.call(
    callHost,
    i32(shared.sites.push(limited) - 1),
    frame.add(slots),
    frame,
    i32(onFailure ? 1 : 0),
  );
  if (onFailure) fn.jumpIf(failed, onFailure);
  return slots;
}

/** Ends the query with an `execution` error where `condition` holds. */
export function failIf({ fn, shared }: PipelineContext, condition: I32, reason: string, place?: string): void {
  fn.rarely(condition, () => {
    fn.call(callHost, i32(shared.sites.push({ kind: 'failure', reason, place }) - 1), i32(0), i32(0), i32(0));
    fn.unreachable();
  });
}

/** With a lane's `state`, a string or nested value is copied to its heap. */
export function storeSlot(fn: FunctionBuilder, base: I32, offset: number, datum: Datum, state?: I32): void {
  const shape: Shape = isExactDatum(datum)
    ? { form: 'wide', range: I128_RANGE }
    : datum.form === 'coded'
      ? { form: 'bytes' }
      : datum;
  storeField(fn, base, { shape, offset, nullOffset: offset + SLOT.isNull }, datum, state);
}
