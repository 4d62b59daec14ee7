import { escapeControls } from '../../ir/escape-controls.js';
import { type DataType, scaleOf } from '../../ir/types.js';
import { toInteger, type Value } from '../../ir/values.js';
import { formatDecimal } from '../../values/exact.js';
import { toText } from '../../values/to-text.js';

/** A constant on one line. Times and intervals show as their count of units, followed by their kind. */
export function formatValue(value: Value, type: DataType): string {
  if (value === null) return 'null';
  if (typeof value === 'string') return `'${escapeControls(value).replaceAll("'", "''")}'`;
  if (value instanceof Uint8Array) return `0x${Array.from(value, (byte) => hex(byte, 2)).join('')}`;
  if (typeof value === 'object') return `[${value.map((item, i) => formatItem(item, type, i)).join(', ')}]`;
  switch (type.kind) {
    case 'decimal':
      return formatDecimal(toInteger(value), scaleOf(type));
    case 'date':
      return toText(value, type);
    case 'time':
    case 'timestamp':
    case 'timestamp_tz':
    case 'interval_day':
      return `${formatDecimal(toInteger(value), type.precision)}s::${type.kind}`;
    case 'interval_year':
      return `${value} months`;
    default:
      return Object.is(value, -0) ? '-0' : String(value);
  }
}

function formatItem(item: Value, parent: DataType, index: number): string {
  switch (parent.kind) {
    case 'list':
      return formatValue(item, parent.element);
    case 'struct':
      return formatValue(item, parent.fields[index].type);
    case 'map': {
      const [key, value] = item as readonly Value[];
      return `${formatValue(key, parent.key)}: ${formatValue(value, parent.value)}`;
    }
    default:
      return String(item);
  }
}

function hex(code: number, width: number): string {
  return code.toString(16).padStart(width, '0');
}
