import { type DataType, formatType, isFloat, isText, rangeOf, simpleType } from './types.js';
import { fromInteger, type Value } from './values.js';

const LONE_SURROGATE = /\p{Surrogate}/u;
const UUID_BYTES = 16;

/**
 * Takes a value from a user's code as one of `type`, which generated code then relies on. A whole number may be a
 * number or a bigint, and `undefined` is null. Calls `refuse` with the first part that does not fit.
 */
export function checkValue(given: unknown, type: DataType, refuse: (found: string, expected: string) => never): Value {
  const wrong = (): never => refuse(describe(given), formatType(type));
  const parts = (length: number | undefined, typeAt: (index: number) => DataType, items = given): Value =>
    Array.isArray(items) && items.length === (length ?? items.length)
      ? Array.from(items, (item, i) => checkValue(item, typeAt(i), refuse))
      : wrong();
  if (given === null || given === undefined) return type.nullable ? null : wrong();
  const range = rangeOf(type);
  if (range) {
    // A decimal is its unscaled integer, which a number is too easily mistaken for.
    const isWhole = typeof given === 'bigint' || (type.kind !== 'decimal' && Number.isSafeInteger(given));
    const integer = isWhole ? BigInt(given as number) : wrong();
    return integer >= range.min && integer <= range.max ? fromInteger(integer, type) : wrong();
  }
  if (isFloat(type)) return typeof given !== 'number' ? wrong() : type.kind === 'fp32' ? Math.fround(given) : given;
  if (isText(type)) {
    if (typeof given !== 'string' || LONE_SURROGATE.test(given)) return wrong();
    return 'length' in type && [...given].length > type.length ? wrong() : given;
  }
  switch (type.kind) {
    case 'bool':
      return typeof given === 'boolean' ? given : wrong();
    case 'list':
      return parts(undefined, () => type.element);
    case 'struct':
      return parts(type.fields.length, (i) => type.fields[i].type);
    case 'map': {
      const fields = [type.key, type.value].map((type) => ({ name: '', type }));
      return parts(
        undefined,
        () => ({ kind: 'struct', fields, nullable: false }),
        given instanceof Map ? [...given] : given,
      );
    }
    case 'interval_compound':
      return parts(2, (i) =>
        i === 0 ? simpleType('interval_year') : { ...type, kind: 'interval_day', nullable: false },
      );
    default: {
      const length = type.kind === 'uuid' ? UUID_BYTES : 'length' in type ? type.length : undefined;
      return given instanceof Uint8Array && given.length === (length ?? given.length) ? given : wrong();
    }
  }
}

function describe(given: unknown): string {
  if (given === null || given === undefined) return String(given);
  if (typeof given === 'object') return Object.prototype.toString.call(given).slice('[object '.length, -1);
  return `the ${typeof given} ${String(given).slice(0, 40)}`;
}
