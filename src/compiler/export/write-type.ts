import { create, type MessageInitShape } from '@bufbuild/protobuf';
import { type NamedStructSchema, type Type, Type_Nullability, TypeSchema } from '../../gen/substrait/type_pb.js';
import type { DataType, Field } from '../../ir/types.js';
import type { Anchors } from './anchors.js';
import { standardUrn } from './catalogue.js';

/** Each kind's member of the Type message, and its short name in a function's signature. */
const KINDS: Readonly<Record<DataType['kind'], readonly [member: Type['kind']['case'], code: string]>> = {
  bool: ['bool', 'bool'],
  i8: ['i8', 'i8'],
  i16: ['i16', 'i16'],
  i32: ['i32', 'i32'],
  i64: ['i64', 'i64'],
  u8: ['userDefined', 'u!u8'],
  u16: ['userDefined', 'u!u16'],
  u32: ['userDefined', 'u!u32'],
  u64: ['userDefined', 'u!u64'],
  fp32: ['fp32', 'fp32'],
  fp64: ['fp64', 'fp64'],
  decimal: ['decimal', 'dec'],
  string: ['string', 'str'],
  varchar: ['varchar', 'vchar'],
  fixedchar: ['fixedChar', 'fchar'],
  binary: ['binary', 'vbin'],
  fixedbinary: ['fixedBinary', 'fbin'],
  uuid: ['uuid', 'uuid'],
  date: ['date', 'date'],
  time: ['precisionTime', 'pt'],
  timestamp: ['precisionTimestamp', 'pts'],
  timestamp_tz: ['precisionTimestampTz', 'ptstz'],
  interval_year: ['intervalYear', 'iyear'],
  interval_day: ['intervalDay', 'iday'],
  interval_compound: ['intervalCompound', 'icompound'],
  list: ['list', 'list'],
  map: ['map', 'map'],
  struct: ['struct', 'struct'],
};

export function codeOf({ kind }: DataType): string {
  return KINDS[kind][1];
}

export function writeType(type: DataType, anchors: Anchors): Type {
  const nullability = type.nullable ? Type_Nullability.NULLABLE : Type_Nullability.REQUIRED;
  const kind = { case: KINDS[type.kind][0], value: { ...parametersOf(type, anchors), nullability } };
  return create(TypeSchema, { kind } as MessageInitShape<typeof TypeSchema>);
}

export function unsignedAnchor({ kind }: DataType, anchors: Anchors): number {
  return anchors.ofType(standardUrn('unsigned_integers'), kind);
}

export function writeSchema(fields: readonly Field[], anchors: Anchors): MessageInitShape<typeof NamedStructSchema> {
  const types = fields.map(({ type }) => writeType(type, anchors));
  return { names: namesOf(fields), struct: { types, nullability: Type_Nullability.REQUIRED } };
}

/** Depth first through nested structs. */
export function namesOf(fields: readonly Field[]): string[] {
  return fields.flatMap(({ name, type }) => [name, ...namesWithin(type)]);
}

function namesWithin(type: DataType): string[] {
  if (type.kind === 'struct') return namesOf(type.fields);
  if (type.kind === 'list') return namesWithin(type.element);
  return type.kind === 'map' ? [...namesWithin(type.key), ...namesWithin(type.value)] : [];
}

function parametersOf(type: DataType, anchors: Anchors): object {
  switch (type.kind) {
    case 'decimal':
      return { precision: type.precision, scale: type.scale };
    case 'list':
      return { type: writeType(type.element, anchors) };
    case 'map':
      return { key: writeType(type.key, anchors), value: writeType(type.value, anchors) };
    case 'struct':
      return { types: type.fields.map((field) => writeType(field.type, anchors)) };
    default:
      if (KINDS[type.kind][0] === 'userDefined') return { typeReference: unsignedAnchor(type, anchors) };
      return 'length' in type ? { length: type.length } : 'precision' in type ? { precision: type.precision } : {};
  }
}
