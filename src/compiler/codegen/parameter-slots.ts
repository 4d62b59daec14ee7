import type { Parameter } from '../../ir/expressions.js';
import { type Datum, shapeOfType } from '../../kernels/emit/datum.js';
import { loadField } from '../../kernels/emit/fields.js';
import { SLOT } from '../../kernels/emit/structs.js';
import { i32 } from '../../wasm/operands.js';
import type { PipelineContext } from './pipeline-context.js';

/** Reads a parameter from its slot in the static data, once for each call of the pipeline's function. */
export function emitParameter({ fn, shared }: PipelineContext, { id, type }: Parameter): Datum {
  if (!shared.parameters.has(id)) shared.parameters.set(id, { id, type, address: shared.data.reserve(SLOT.bytes) });
  const { address } = shared.parameters.get(id)!;
  const nullOffset = type.nullable ? address + SLOT.isNull : undefined;
  return fn.hoist(() => loadField(fn, i32(0), { shape: shapeOfType(type), offset: address, nullOffset }));
}
