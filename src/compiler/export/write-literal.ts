import type { MessageInitShape } from '@bufbuild/protobuf';
import type * as proto from '../../gen/substrait/algebra_pb.js';
import type { Type_List, Type_Map } from '../../gen/substrait/type_pb.js';
import { type DataType, powerOfTen, withNullable } from '../../ir/types.js';
import type { Value } from '../../ir/values.js';
import { SECONDS_PER_DAY } from '../../values/calendar.js';
import type { Anchors } from './anchors.js';
import { inexpressible } from './context.js';
import { unsignedAnchor, writeType } from './write-type.js';

type LiteralMessage = MessageInitShape<typeof proto.Expression_LiteralSchema>;
type Choice = LiteralMessage['literalType'];
type Parts = readonly Value[];

const INSTANTS = {
  time: 'precisionTime',
  timestamp: 'precisionTimestamp',
  timestamp_tz: 'precisionTimestampTz',
} as const;

export function writeLiteral(value: Value, type: DataType, anchors: Anchors): LiteralMessage {
  if (value === null) return { literalType: { case: 'null', value: writeType(withNullable(type, true), anchors) } };
  return { literalType: choiceOf(value, type, anchors), nullable: type.nullable };
}

function choiceOf(value: Value, type: DataType, anchors: Anchors): Choice {
  switch (type.kind) {
    case 'bool':
      return { case: 'boolean', value: value as boolean };
    case 'u8':
    case 'u16':
    case 'u32':
    case 'u64': {
      const digits: LiteralMessage = { literalType: { case: 'string', value: String(value) } };
      const typeAnchorType = { case: 'typeReference', value: unsignedAnchor(type, anchors) } as const;
      return { case: 'userDefined', value: { typeAnchorType, val: { case: 'struct', value: { fields: [digits] } } } };
    }
    case 'decimal':
      return {
        case: 'decimal',
        value: { value: bytesOf(value as bigint), precision: type.precision, scale: type.scale },
      };
    case 'varchar':
      return { case: 'varChar', value: { value: value as string, length: type.length } };
    case 'fixedchar':
      return { case: 'fixedChar', value: value as string };
    case 'fixedbinary':
      return { case: 'fixedBinary', value: value as Uint8Array };
    case 'time':
    case 'timestamp':
    case 'timestamp_tz':
      return { case: INSTANTS[type.kind], value: { value: value as bigint, precision: type.precision } };
    case 'interval_year':
      return { case: 'intervalYearToMonth', value: yearsOf(value) };
    case 'interval_day':
      return { case: 'intervalDayToSecond', value: daysOf(value, type.precision) };
    case 'interval_compound': {
      const [months, units] = value as Parts;
      const parts = { intervalYearToMonth: yearsOf(months), intervalDayToSecond: daysOf(units, type.precision) };
      return { case: 'intervalCompound', value: parts };
    }
    case 'struct': {
      const fields = type.fields.map((field, i) => writeLiteral((value as Parts)[i], field.type, anchors));
      return { case: 'struct', value: { fields } };
    }
    case 'list': {
      const values = (value as Parts).map((element) => writeLiteral(element, type.element, anchors));
      if (values.length > 0) return { case: 'list', value: { values } };
      return { case: 'emptyList', value: writeType(type, anchors).kind.value as Type_List };
    }
    case 'map': {
      const keyValues = (value as readonly Parts[]).map(([key, item]) => ({
        key: writeLiteral(key, type.key, anchors),
        value: writeLiteral(item, type.value, anchors),
      }));
      if (keyValues.length > 0) return { case: 'map', value: { keyValues } };
      return { case: 'emptyMap', value: writeType(type, anchors).kind.value as Type_Map };
    }
    default:
      return { case: type.kind, value } as Choice;
  }
}

function bytesOf(unscaled: bigint): Uint8Array {
  const view = new DataView(new ArrayBuffer(16));
  view.setBigUint64(0, BigInt.asUintN(64, unscaled), true);
  view.setBigInt64(8, unscaled >> 64n, true);
  return new Uint8Array(view.buffer);
}

function yearsOf(value: Value): { years: number; months: number } {
  const months = value as number;
  return { years: (months / 12) | 0, months: (months % 12) | 0 };
}

function daysOf(
  value: Value,
  precision: number,
): MessageInitShape<typeof proto.Expression_Literal_IntervalDayToSecondSchema> {
  const [units, perSecond] = [value as bigint, powerOfTen(precision)];
  // The fraction of a second is never negative.
  const subseconds = ((units % perSecond) + perSecond) % perSecond;
  const seconds = (units - subseconds) / perSecond;
  const days = Number(seconds / SECONDS_PER_DAY);
  if (days !== (days | 0)) throw inexpressible(`an interval of ${days} days`);
  return { days, seconds: Number(seconds % SECONDS_PER_DAY), subseconds, precision };
}
