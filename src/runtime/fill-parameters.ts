import type { Program } from '../compiler/codegen/program.js';
import { isFloat, rangeOf } from '../ir/types.js';
import { encodeBytes } from '../ir/value-bytes.js';
import { toInteger, type Value } from '../ir/values.js';
import { NUMBER_ACCESS } from '../ir/vector-values.js';
import { SLOT } from '../kernels/emit/structs.js';

/** The program with a checked value, by id, in each parameter's slot. The original stays as it is for other runs. */
export function fillParameters(program: Program, values: ReadonlyMap<number, Value>): Program {
  if (program.parameters.length === 0) return program;
  const head = program.data.slice();
  const view = new DataView(head.buffer);
  const strings: [address: number, bytes: Uint8Array][] = [];
  let end = head.length;
  for (const { id, type, address } of program.parameters) {
    const value = values.get(id);
    if (value === undefined) throw new TypeError(`parameter #${id} has no value`);
    if (value === null) view.setUint8(address + SLOT.isNull, 1);
    else if (type.kind === 'bool') view.setUint8(address, Number(value));
    else if (isFloat(type)) view.setFloat64(address, value as number, true);
    // A narrower integer is the low part of the widest.
    else if (rangeOf(type)) NUMBER_ACCESS.i128.set(view, address, toInteger(value));
    else {
      const bytes = encodeBytes(value, type);
      view.setUint32(address, end, true);
      view.setUint32(address + 4, bytes.length, true);
      strings.push([end, bytes]);
      end += Math.ceil(bytes.length / 8) * 8;
    }
  }
  const data = new Uint8Array(end);
  data.set(head);
  for (const [address, bytes] of strings) data.set(bytes, address);
  return { ...program, data, parameters: [] };
}
