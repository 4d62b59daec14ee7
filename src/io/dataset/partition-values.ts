import { MillraceError } from '../../ir/errors.js';
import { type DataType, type Field, formatType, INTEGER_RANGES, simpleType } from '../../ir/types.js';
import type { Value } from '../../ir/values.js';
import { conversion } from '../../values/conversion.js';
import { typedParser } from '../csv/typed-text.js';
import { type Fragment, indexOfName } from './fragments.js';
import type { PartitionText } from './partitioning.js';

/** A number or a date only where that loses nothing of any spelling, so `007` stays text. */
export function inferPartitionType(key: string, fragments: readonly Fragment[]): DataType {
  const texts = [...new Set(fragments.flatMap(({ partition }) => partition.get(key) ?? []))];
  const { min, max } = INTEGER_RANGES.i64;
  const isInteger = (text: string): boolean =>
    /^(0|-?[1-9]\d*)$/.test(text) && BigInt(text) >= min && BigInt(text) <= max;
  const isDate = (text: string): boolean =>
    /^\d{4}-\d\d-\d\d$/.test(text) && parse(text, simpleType('date')) !== undefined;
  const all = (test: (text: string) => boolean): boolean => texts.length > 0 && texts.every(test);
  return simpleType(all(isInteger) ? 'i64' : all(isDate) ? 'date' : 'string', true);
}

/** The values that a file's folders give, by the positions of their fields. */
export function partitionValues(fragment: Fragment, fields: readonly Field[]): Map<number, Value> {
  const names = fields.map(({ name }) => name);
  const values = new Map<number, Value>();
  for (const [key, text] of fragment.partition) {
    const index = indexOfName(names, key);
    if (index < 0) continue;
    const { type } = fields[index];
    const value = parse(text, type);
    if (value === undefined) {
      const details = { found: JSON.stringify(text), expected: formatType(type), place: fragment.path };
      throw new MillraceError('invalid_data', `the partition key "${key}" has a value of another type`, details);
    }
    values.set(index, value);
  }
  return values;
}

function parse(text: PartitionText, type: DataType): Value | undefined {
  if (text === null) return type.nullable ? null : undefined;
  return conversion(simpleType('string'), type) && typedParser(type)(text);
}
