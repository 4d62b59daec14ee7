// The few fields whose type changed between releases while their number stayed.
import type { DescField } from '@bufbuild/protobuf';
import {
  type Expression,
  Expression_Literal_PrecisionTimestampSchema,
  type Expression_Nested_Struct,
  ReadRel_VirtualTableSchema,
} from '../../../gen/substrait/algebra_pb.js';
import { AdvancedExtensionSchema } from '../../../gen/substrait/extensions/extensions_pb.js';
import { invalid, unsupported } from '../plan-errors.js';

/** A single value until 0.49, and a list since. */
export const OPTIMIZATION: DescField = AdvancedExtensionSchema.field.optimization;

/** Held expressions in 0.58, and structs of expressions since. */
export const VIRTUAL_ROWS: DescField = ReadRel_VirtualTableSchema.field.expressions;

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
