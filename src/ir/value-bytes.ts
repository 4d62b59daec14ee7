import { textDecoder } from './shared-bytes.js';
import { type DataType, isFloat, isText, rangeOf, simpleType } from './types.js';
import { fromInteger, toInteger, type Value } from './values.js';

const encoder = new TextEncoder();
const decoder = textDecoder('utf-8', { ignoreBOM: true });

/**
 * The bytes of a non-null value whose type has the `bytes` layout. Nested values are encoded so that their bytes
 * compare as `compareValues` does, apart from -0, which stays distinct from 0.
 */
export function encodeBytes(value: Value, type: DataType): Uint8Array {
  if (typeof value === 'string') return encoder.encode(value);
  if (value instanceof Uint8Array) return value;
  const bytes: number[] = [];
  write(bytes, value, type);
  return Uint8Array.from(bytes);
}

/** Decodes `bytes[start..end]`. The result shares no memory with them. */
export function decodeBytes(bytes: Uint8Array, start: number, end: number, type: DataType): Value {
  if (isText(type)) return decodeText(bytes, start, end);
  return isComposite(type) ? read({ bytes, at: start }, type) : new Uint8Array(bytes.subarray(start, end));
}

export function decodeText(bytes: Uint8Array, start: number, end: number): string {
  // Calling the decoder costs more than building a short ASCII string.
  if (end - start <= 12) {
    let text = '';
    let at = start;
    while (at < end && bytes[at] < 0x80) text += String.fromCharCode(bytes[at++]);
    if (at === end) return text;
  }
  return decoder.decode(bytes.subarray(start, end));
}

export function isNested({ kind }: DataType): boolean {
  return kind === 'list' || kind === 'struct' || kind === 'map';
}

export function isComposite(type: DataType): boolean {
  return isNested(type) || type.kind === 'interval_compound';
}

/** Whether it is a float or has one inside, so that two equal values can still be told apart. */
export function hasFloat(type: DataType): boolean {
  return isFloat(type) || hasNestedFloat(type);
}

export function hasNestedFloat(type: DataType): boolean {
  if (type.kind === 'struct') return type.fields.some((field) => hasFloat(field.type));
  return isNested(type) && hasFloat(partType(type, 0));
}

const END = 0;
const PRESENT = 1;
const NULL = 2;
const SIGN_64 = 1n << 63n;
const ONES_64 = (1n << 64n) - 1n;
const floatBits = new DataView(new ArrayBuffer(8));

/** The type of a composite value's part at `index`. */
function partType(type: DataType, index: number): DataType {
  switch (type.kind) {
    case 'list':
      return type.element;
    case 'struct':
      return type.fields[index].type;
    case 'map':
      return { kind: 'struct', nullable: false, fields: [type.key, type.value].map((type) => ({ name: '', type })) };
    case 'interval_compound':
      return index === 0 ? simpleType('interval_year') : { ...type, kind: 'interval_day' };
    default:
      throw new TypeError(`${type.kind} has no parts`);
  }
}

function widthFor(span: bigint): number {
  return span < 1n << 32n ? 4 : span < 1n << 64n ? 8 : 16;
}

function write(out: number[], value: Value, type: DataType): void {
  const range = rangeOf(type);
  if (range) {
    writeUnsigned(out, toInteger(value) - range.min, widthFor(range.max - range.min));
  } else if (type.kind === 'bool') {
    out.push(Number(value));
  } else if (isFloat(type)) {
    floatBits.setFloat64(0, value as number);
    const bits = Number.isNaN(value) ? 0x7ff8n << 48n : floatBits.getBigUint64(0);
    writeUnsigned(out, bits ^ (bits & SIGN_64 ? ONES_64 : SIGN_64), 8);
  } else if (isComposite(type)) {
    for (const [index, part] of (value as readonly Value[]).entries()) {
      out.push(part === null ? NULL : PRESENT);
      if (part !== null) write(out, part, partType(type, index));
    }
    out.push(END);
  } else {
    // Escaping 0 and 1 leaves 0 as a terminator that sorts below every byte.
    for (const byte of encodeBytes(value, type)) {
      if (byte < 2) out.push(1, byte);
      else out.push(byte);
    }
    out.push(END);
  }
}

function writeUnsigned(out: number[], integer: bigint, width: number): void {
  for (let shift = 8 * width - 8; shift >= 0; shift -= 8) out.push(Number((integer >> BigInt(shift)) & 0xffn));
}

interface Cursor {
  readonly bytes: Uint8Array;
  at: number;
}

function read(cursor: Cursor, type: DataType): Value {
  const next = (): number => cursor.bytes[cursor.at++];
  const range = rangeOf(type);
  if (range) return fromInteger(readUnsigned(cursor, widthFor(range.max - range.min)) + range.min, type);
  if (type.kind === 'bool') return next() === 1;
  if (isFloat(type)) {
    const bits = readUnsigned(cursor, 8);
    floatBits.setBigUint64(0, bits ^ (bits & SIGN_64 ? SIGN_64 : ONES_64));
    return floatBits.getFloat64(0);
  }
  if (isComposite(type)) {
    const parts: Value[] = [];
    for (let tag = next(); tag !== END; tag = next()) {
      parts.push(tag === NULL ? null : read(cursor, partType(type, parts.length)));
    }
    return parts;
  }
  const unescaped: number[] = [];
  for (let byte = next(); byte !== END; byte = next()) unescaped.push(byte === 1 ? next() : byte);
  return decodeBytes(Uint8Array.from(unescaped), 0, unescaped.length, type);
}

function readUnsigned(cursor: Cursor, width: number): bigint {
  let integer = 0n;
  for (let i = 0; i < width; i++) integer = (integer << 8n) | BigInt(cursor.bytes[cursor.at++]);
  return integer;
}
