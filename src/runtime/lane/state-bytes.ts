import { decodeText } from '../../ir/value-bytes.js';

const encoder = new TextEncoder();

/** An aggregate's state as bytes, so that another thread can merge it. It is JSON with a tag on each string. */
export function encodeState(state: unknown): Uint8Array {
  return encoder.encode(JSON.stringify(state, (_, value: unknown) => tagged(value)));
}

export function decodeState(bytes: Uint8Array): unknown {
  return JSON.parse(decodeText(bytes, 0, bytes.length), (_, value: unknown) =>
    typeof value === 'string' ? untagged(value) : value,
  );
}

function tagged(value: unknown): unknown {
  const spell = (number: number): string => (Object.is(number, -0) ? '-0' : String(number));
  if (value === undefined) return 'u';
  if (typeof value === 'string') return `s${value}`;
  if (typeof value === 'bigint') return `i${value}`;
  if (typeof value === 'number') return Number.isFinite(value) && !Object.is(value, -0) ? value : `n${spell(value)}`;
  if (value instanceof Uint8Array) return `b${value.join()}`;
  if (value instanceof Float64Array) return `f${Array.from(value, spell).join()}`;
  if (typeof value === 'object' && value !== null && !Array.isArray(value) && value.constructor !== Object) {
    throw new TypeError(`the state of a compact aggregate cannot hold a ${value.constructor?.name}`);
  }
  return value;
}

function untagged(text: string): unknown {
  const content = text.slice(1);
  const numbers = (): number[] => (content === '' ? [] : content.split(',').map(Number));
  switch (text[0]) {
    case 's':
      return content;
    case 'i':
      return BigInt(content);
    case 'n':
      return Number(content);
    case 'b':
      return Uint8Array.from(numbers());
    case 'f':
      return Float64Array.from(numbers());
    default:
      return undefined;
  }
}
