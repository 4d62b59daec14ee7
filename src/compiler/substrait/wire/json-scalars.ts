import { type DescField, ScalarType } from '@bufbuild/protobuf';
import { base64Decode } from '@bufbuild/protobuf/wire';

const LARGEST_FLOAT = 3.4028234663852886e38;
const LONE_SURROGATE = /\p{Surrogate}/u;
const NOT_FINITE = ['NaN', 'Infinity', '-Infinity'];

/**
 * One value of a scalar or enum field, from its form in protobuf JSON. It throws for any other form. It knows the
 * scalar types that Substrait uses, which spares a browser the library's whole JSON reader.
 */
export function scalarFromJson(field: DescField, json: unknown): unknown {
  const value = convert(field, json);
  if (value === undefined) throw new TypeError(`not a value of ${field.name}`);
  return value;
}

function convert(field: DescField, json: unknown): unknown {
  if (field.enum && typeof json === 'string') return field.enum.values.find(({ name }) => name === json)?.number;
  switch (field.enum ? ScalarType.INT32 : field.scalar) {
    case ScalarType.BOOL:
      return typeof json === 'boolean' ? json : undefined;
    case ScalarType.STRING:
      return typeof json === 'string' && !LONE_SURROGATE.test(json) ? json : undefined;
    case ScalarType.BYTES:
      if (json instanceof Uint8Array) return new Uint8Array(json);
      return typeof json === 'string' ? base64Decode(json) : undefined;
    case ScalarType.INT32:
      return integerWithin(json, -(2 ** 31), 2 ** 31);
    case ScalarType.UINT32:
      return integerWithin(json, 0, 2 ** 32);
    case ScalarType.INT64:
      return longWithin(json, -(2n ** 63n), 2n ** 63n);
    case ScalarType.UINT64:
      return longWithin(json, 0n, 2n ** 64n);
    case ScalarType.FLOAT:
      return floatWithin(json, LARGEST_FLOAT);
    case ScalarType.DOUBLE:
      return floatWithin(json, Number.MAX_VALUE);
    default:
      return undefined;
  }
}

/** NaN for what is neither a number nor the text of one. */
function numberOf(json: unknown): number {
  if (typeof json === 'number') return json;
  return typeof json === 'string' && json !== '' && json === json.trim() ? Number(json) : NaN;
}

function integerWithin(json: unknown, min: number, end: number): number | undefined {
  const value = numberOf(json);
  return Number.isInteger(value) && value >= min && value < end ? value : undefined;
}

function longWithin(json: unknown, min: bigint, end: bigint): bigint | undefined {
  if (typeof json !== 'number' && (typeof json !== 'string' || json === '')) return undefined;
  const value = BigInt(json);
  return value >= min && value < end ? value : undefined;
}

function floatWithin(json: unknown, largest: number): number | undefined {
  const value = numberOf(json);
  return Math.abs(value) <= largest || NOT_FINITE.includes(json as string) ? value : undefined;
}
