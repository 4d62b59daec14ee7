// The few fields whose type changed between releases while their number stayed.
import type { DescField, Message } from '@bufbuild/protobuf';
import {
  type Expression,
  Expression_Literal_PrecisionTimestampSchema,
  type Expression_Nested_Struct,
  ReadRel_VirtualTableSchema,
} from '../../gen/substrait/algebra_pb.js';
import { AdvancedExtensionSchema } from '../../gen/substrait/extensions/extensions_pb.js';
import { invalid, unsupported } from './plan-errors.js';

/** A single value until 0.49, and a list since. */
export const OPTIMIZATION: DescField = AdvancedExtensionSchema.field.optimization;

/** Held expressions in 0.58, and structs of expressions since. */
export const VIRTUAL_ROWS: DescField = ReadRel_VirtualTableSchema.field.expressions;

/** Messages whose JSON gave an enum value under a deleted name. The message itself holds only the number. */
export const WITH_OLD_ENUM_NAME = new WeakSet<Message>();

export function noteEnumName(message: Message, field: DescField, json: unknown): void {
  const values = field.enum?.values;
  const written = values?.find(({ name }) => name === json);
  // The schema lists the current name of a number before its older ones.
  if (written && written !== values!.find(({ number }) => number === written.number)) WITH_OLD_ENUM_NAME.add(message);
}

export function rowFromExpression({ rexType }: Expression, place: string): Expression_Nested_Struct {
  if (rexType.case === 'nested' && rexType.value.nestedType.case === 'struct') return rexType.value.nestedType.value;
  throw invalid('a row of a virtual table is not a struct', place, rexType.case, 'a nested struct');
}

/** Call with a message field that holds a number. From 0.43 to 0.51 a precision timestamp did, in no stated unit. */
export function refuseBareTimestamp(field: DescField, place: string): void {
  if (field.message === Expression_Literal_PrecisionTimestampSchema) {
    throw unsupported(`a ${field.jsonName} literal without a precision (Substrait 0.43 to 0.51)`, place);
  }
}
