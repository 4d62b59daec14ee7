import type { Program } from '../compiler/codegen/program.js';
import { isFloat, rangeOf } from '../ir/types.js';
import { encodeBytes, isNested } from '../ir/value-bytes.js';
import { toInteger, type Value } from '../ir/values.js';
import { NUMBER_ACCESS } from '../ir/vector-values.js';
import { type Place, placeNested } from '../kernels/emit/place-nested.js';
import { SLOT } from '../kernels/emit/structs.js';

/** The program with a checked value, by id, in each parameter's slot. The original stays as it is for other runs. */
export function fillParameters(program: Program, values: ReadonlyMap<number, Value>): Program {
  if (program.parameters.length === 0) return program;
  const head = program.data.slice();
  const view = new DataView(head.buffer);
  const pieces: [address: number, bytes: Uint8Array][] = [];
  let end = head.length;
  const place: Place = ({ buffer, byteOffset, byteLength }) => {
    const address = end;
    pieces.push([address, new Uint8Array(buffer, byteOffset, byteLength)]);
    end += Math.ceil(byteLength / 8) * 8;
    return address;
  };
  for (const { id, type, address } of program.parameters) {
    const value = values.get(id);
    if (value === undefined) throw new TypeError(`parameter #${id} has no value`);
    if (value === null) view.setUint8(address + SLOT.isNull, 1);
    else if (type.kind === 'bool') view.setUint8(address, Number(value));
    else if (isFloat(type)) view.setFloat64(address, value as number, true);
    // A narrower integer is the low part of the widest.
    else if (rangeOf(type)) NUMBER_ACCESS.i128.set(view, address, toInteger(value));
    else if (isNested(type))
      placeNested(value, type, place).forEach((word, i) => view.setUint32(address + 4 * i, word, true));
    else {
      const bytes = encodeBytes(value, type);
      view.setUint32(address, place(bytes), true);
      view.setUint32(address + 4, bytes.length, true);
    }
  }
  const data = new Uint8Array(end);
  data.set(head);
  for (const [address, bytes] of pieces) data.set(bytes, address);
  return { ...program, data, parameters: [] };
}
