/** Bytes of a module, as a tree so that joining pieces copies nothing. */
export type Code = number | Uint8Array | readonly Code[];

/** Takes no byte. `flatten` notes where it stands. */
export const MARK = -1;

export function unsigned(value: number): Code {
  if (value < 0x80) return value;
  return [(value & 0x7f) | 0x80, unsigned(value >>> 7)];
}

export function signed(value: bigint | number): Code {
  if (value >= -64 && value < 64) return Number(value) & 0x7f;
  if (typeof value === 'number' && value === (value | 0)) return [(value & 0x7f) | 0x80, signed(value >> 7)];
  const wide = BigInt(value);
  return [Number(wide & 0x7fn) | 0x80, signed(wide >> 7n)];
}

export function float64(value: number): Code {
  return new Uint8Array(Float64Array.of(value).buffer);
}

export function vector(items: readonly Code[]): Code {
  return [unsigned(items.length), items];
}

const encoder = new TextEncoder();

export function name(text: string): Code {
  const units: number[] = [];
  for (let i = 0; i < text.length; i++) units.push(text.charCodeAt(i));
  // The encoder is slow to call.
  return units.every((unit) => unit < 0x80) ? vector(units) : sized(encoder.encode(text));
}

/** Prefixes `code` with its length. */
function sized(code: Code): Code {
  const bytes = flatten(code);
  return [unsigned(bytes.length), bytes];
}

/** Serves every `flatten`, since allocating typed arrays costs more than filling them. */
const SCRATCH = new Uint8Array(32_768);

export function flatten(code: Code, marks?: number[]): Uint8Array<ArrayBuffer> {
  let bytes = SCRATCH;
  let length = 0;
  // An explicit stack, because a long chain of operators nests deeper than the call stack allows.
  const pending: Code[] = [code];
  while (pending.length > 0) {
    const piece = pending.pop()!;
    if (piece === MARK) {
      marks?.push(length);
    } else if (typeof piece === 'number') {
      if (length === bytes.length) bytes = grown(bytes, length + 1);
      bytes[length++] = piece;
    } else if (isList(piece)) {
      for (let i = piece.length - 1; i >= 0; i--) pending.push(piece[i]);
    } else {
      if (length + piece.length > bytes.length) bytes = grown(bytes, length + piece.length);
      bytes.set(piece, length);
      length += piece.length;
    }
  }
  return bytes.slice(0, length);
}

/** Faster than `instanceof`, which walks a list's prototypes. */
const isList: (code: Code) => code is readonly Code[] = Array.isArray;

function grown(bytes: Uint8Array, needed: number): Uint8Array<ArrayBuffer> {
  const larger = new Uint8Array(2 * needed);
  larger.set(bytes);
  return larger;
}
