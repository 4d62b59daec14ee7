import { checkValue } from '../../ir/check-value.js';
import { MillraceError } from '../../ir/errors.js';
import { type DataType, formatType, isExact, isText, sameType, scaleOf } from '../../ir/types.js';
import { isComposite } from '../../ir/value-bytes.js';
import type { Value } from '../../ir/values.js';
import { isInstant } from '../../values/common-type.js';
import { literalLike, typedLiteral } from '../declare/bind-literal.js';

type Refuse = (found: string, expected: string) => never;

/** A caller's value as one of `type`. It may also be a Date or text, which must convert without rounding. */
export function parameterValue(given: unknown, type: DataType, refuse: Refuse): Value {
  return checkValue(plain(given, type, refuse), type, refuse);
}

/** Converts Dates and text at any depth, and copies bytes, which the caller may go on to change. */
function plain(given: unknown, type: DataType, refuse: Refuse): unknown {
  if (typeof given === 'string' && !isText(type)) {
    const value = isComposite(type) && type.kind !== 'interval_compound' ? fromJson(given) : fromText(given, type);
    if (value === undefined) return refuse(`the text ${JSON.stringify(given.slice(0, 40))}`, formatType(type));
    return plain(value, type, refuse);
  }
  if (given instanceof Date && isInstant(type)) {
    return (
      unlessRefused(() => typedLiteral(given, type, '').value) ?? refuse(`the Date ${given.toJSON()}`, formatType(type))
    );
  }
  if (given instanceof Uint8Array) return new Uint8Array(given);
  const parts: unknown = given instanceof Map && type.kind === 'map' ? [...given] : given;
  if (!Array.isArray(parts)) return given;
  return parts.map((part: unknown, i) => {
    const partType = typeOfPart(type, i);
    return partType ? plain(part, partType, refuse) : part;
  });
}

function typeOfPart(type: DataType, index: number): DataType | undefined {
  if (type.kind === 'list') return type.element;
  if (type.kind === 'struct') return type.fields.at(index)?.type;
  if (type.kind !== 'map') return undefined;
  return { kind: 'struct', nullable: false, fields: [type.key, type.value].map((type) => ({ name: '', type })) };
}

function fromText(text: string, type: DataType): Value | undefined {
  if (isExact(type)) {
    const parts = /^[+-]?\d*(?:\.(\d*))?$/.exec(text);
    if (!parts || /[1-9]/.test(parts[1]?.slice(scaleOf(type)) ?? '')) return undefined;
  }
  const convert = isInstant(type) || type.kind === 'time' ? literalLike : typedLiteral;
  const parsed = unlessRefused(() => convert(text, type, ''));
  return parsed && sameType(parsed.type, type) ? parsed.value : undefined;
}

function fromJson(text: string): unknown[] | undefined {
  try {
    const json: unknown = JSON.parse(text);
    return Array.isArray(json) ? json : undefined;
  } catch {
    return undefined;
  }
}

function unlessRefused<T>(convert: () => T): T | undefined {
  try {
    return convert();
  } catch (error) {
    if (error instanceof MillraceError) return undefined;
    throw error;
  }
}
