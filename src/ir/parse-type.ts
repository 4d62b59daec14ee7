import { MillraceError } from './errors.js';
import { type DataType, type Field, INTEGER_RANGES, MAX_DECIMAL_PRECISION, type SimpleKind } from './types.js';

const SIMPLE: ReadonlySet<string> = new Set([
  ...Object.keys(INTEGER_RANGES),
  ...['fp32', 'fp64', 'bool', 'string', 'binary', 'date', 'interval_year', 'uuid'],
]);
const MAX_SECOND_DIGITS = 12;

/** The inverse of `formatType`: reads `i32`, `decimal?<15,2>` or `list<struct<x:fp64>>`. */
export function parseType(text: string, place?: string): DataType {
  const tokens = String(text).match(/[<>,:?]|[^\s<>,:?]+/g) ?? [];
  let next = 0;
  const refuse = (expected: string): never => {
    throw new MillraceError('invalid_plan', 'a type is misspelt', { found: String(text), expected, place });
  };
  const accept = (token: string): boolean => tokens[next] === token && ++next > 0;
  const after = <T>(token: string, read: () => T): T => (accept(token) ? read() : refuse(`"${token}"`));
  const closed = <T>(value: T): T => after('>', () => value);
  const count = (min: number, max: number) => (): number => {
    const value = Number(tokens[next++]);
    return Number.isInteger(value) && value >= min && value <= max ? value : refuse(`a number from ${min} to ${max}`);
  };
  const zone = (): string => {
    let name = tokens[next++] ?? '';
    while (accept(':')) name += `:${tokens[next++]}`;
    return /^[\w/:+-]+$/.test(name) ? name : refuse('a time zone such as Europe/Berlin or +05:30');
  };
  const fields = (): Field[] => {
    const name = tokens[next + 1] === ':' ? tokens[(next += 2) - 2] : '';
    return [{ name, type: type() }, ...(accept(',') ? fields() : [])];
  };
  const type = (): DataType => {
    const kind = tokens[next++]?.toLowerCase();
    const nullable = accept('?');
    switch (kind) {
      case 'fixedchar':
      case 'varchar':
      case 'fixedbinary':
        return closed({ kind, nullable, length: after('<', count(1, 2 ** 31 - 1)) });
      case 'time':
      case 'timestamp':
      case 'interval_day':
      case 'interval_compound':
        return closed({ kind, nullable, precision: after('<', count(0, MAX_SECOND_DIGITS)) });
      case 'timestamp_tz': {
        const precision = after('<', count(0, MAX_SECOND_DIGITS));
        return closed({ kind, nullable, precision, ...(accept(',') && { zone: zone() }) });
      }
      case 'decimal': {
        const precision = after('<', count(1, MAX_DECIMAL_PRECISION));
        return closed({ kind, nullable, precision, scale: after(',', count(0, precision)) });
      }
      case 'list':
        return closed({ kind, nullable, element: after('<', type) });
      case 'map':
        return closed({ kind, nullable, key: after('<', type), value: after(',', type) });
      case 'struct':
        return closed({ kind, nullable, fields: after('<', () => (tokens[next] === '>' ? [] : fields())) });
      default:
        return SIMPLE.has(kind)
          ? { kind: kind as SimpleKind, nullable }
          : refuse('a type such as i64 or decimal<15,2>');
    }
  };
  const result = type();
  return next === tokens.length ? result : refuse('nothing after the type');
}
