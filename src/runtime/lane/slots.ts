import { type DataType, isFloat, rangeOf } from '../../ir/types.js';
import { encodeBytes, isNested } from '../../ir/value-bytes.js';
import { heldAsBigint, toInteger, type Value } from '../../ir/values.js';
import { NUMBER_ACCESS } from '../../ir/vector-values.js';
import { type Place, placeNested } from '../../kernels/emit/place-nested.js';
import { fitsI64 } from '../../kernels/emit/ranges.js';
import { SLOT } from '../../kernels/emit/structs.js';
import { appendToArena } from '../memory/arenas.js';
import type { Heap } from '../memory/heap.js';
import { cellReader } from './read-nested.js';

export type SlotReader = (slot: number) => Value;

/** A string or nested value goes into the arena. */
export type SlotWriter = (slot: number, value: Value, arena: number) => void;

export function slotReader(heap: Heap, type: DataType): SlotReader {
  const read = payloadReader(heap, type);
  return (slot) => (heap.bytes[slot + SLOT.isNull] ? null : read(slot));
}

export function slotWriter(heap: Heap, type: DataType): SlotWriter {
  const write = payloadWriter(heap, type);
  return (slot, value, arena) => {
    heap.bytes[slot + SLOT.isNull] = Number(value === null);
    if (value !== null) write(slot, value, arena);
    else if (!type.nullable) throw new TypeError('a function gave null for a type that is not nullable');
  };
}

function payloadReader(heap: Heap, type: DataType): SlotReader {
  const range = rangeOf(type);
  if (type.kind === 'bool') return (slot) => heap.bytes[slot] === 1;
  if (isFloat(type)) return (slot) => heap.view.getFloat64(slot, true);
  if (range) {
    const { get } =
      NUMBER_ACCESS[heldAsBigint(type) ? (fitsI64(range) ? 'i64' : 'i128') : range.min < 0n ? 'i32' : 'u32'];
    return (slot) => get(heap.view, slot);
  }
  return cellReader(heap, type);
}

function payloadWriter(heap: Heap, type: DataType): SlotWriter {
  const range = rangeOf(type);
  if (type.kind === 'bool') return (slot, value) => heap.view.setUint8(slot, Number(value));
  if (isFloat(type)) return (slot, value) => heap.view.setFloat64(slot, value as number, true);
  if (range) {
    const { set } = NUMBER_ACCESS[fitsI64(range) ? 'i64' : 'i128'];
    return (slot, value) => set(heap.view, slot, toInteger(value));
  }
  if (isNested(type)) {
    return (slot, value, arena) => {
      const place: Place = ({ buffer, byteOffset, byteLength }) => {
        // An empty arena would give no bytes the address 0.
        const address = appendToArena(heap, arena, byteLength || 1);
        heap.bytes.set(new Uint8Array(buffer, byteOffset, byteLength), address);
        return address;
      };
      placeNested(value, type, place).forEach((word, i) => heap.view.setUint32(slot + 4 * i, word, true));
    };
  }
  return (slot, value, arena) => {
    const bytes = encodeBytes(value, type);
    const address = appendToArena(heap, arena, bytes.length);
    heap.bytes.set(bytes, address);
    heap.view.setUint32(slot, address, true);
    heap.view.setUint32(slot + 4, bytes.length, true);
  };
}
