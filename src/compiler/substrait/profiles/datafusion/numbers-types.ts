// The functions on Arrow's types and fields.
import { MillraceError } from '../../../../ir/errors.js';
import { type Expression, literal } from '../../../../ir/expressions.js';
import { type DataType, formatType, isFloat, isInteger, withNullable } from '../../../../ir/types.js';
import { withZone } from '../../../../ir/zones.js';
import { STRING } from '../../../../kernels/parameters.js';
import { constantValue } from '../../../lower/constant-value.js';
import { tryConverting } from '../../../lower/try-cast.js';
import type { Invocation } from '../../dialect/invocation.js';
import type { Adapt, Meanings } from '../../dialect/profile.js';

const NO_UNIONS = { refused: 'there is no union type' };
const NO_FIELDS = { refused: "a plan does not keep Arrow's fields" };

const conversion: Adapt = (invocation, site) => {
  const { written, args, place } = invocation;
  const type = args.length === 2 ? targetOf(invocation) : undefined;
  if (!type) throw new MillraceError('unsupported', `${written} is not supported without a target type`, { place });
  const convert = (value: Expression): Expression => site.cast(value, type, place);
  return written.includes('try_') ? tryConverting(site.ids, args[0], convert) : convert(args[0]);
};

/** The declared type lacks the zone that Arrow's name for it has. */
function targetOf({ written, args, declared, limits }: Invocation): DataType | undefined {
  if (written.endsWith('_to_type')) return args[1].type;
  const zone = /^Timestamp\(.*"(.+)"/.exec(String(constantValue(args[1], limits) as string))?.[1];
  return declared && withZone(declared, zone);
}

const typeName: Adapt = ({ args, place }) => {
  if (args.length !== 1) return undefined;
  const name = arrowName(args[0].type);
  if (name !== undefined) return literal(name, STRING);
  const reason = `arrow_typeof is not supported for ${formatType(withNullable(args[0].type, false))}`;
  throw new MillraceError('unsupported', `${reason}, which stands for several of Arrow's types`, { place });
};

function arrowName(type: DataType): string | undefined {
  if (isInteger(type)) return type.kind.replace('i', 'Int').replace('u', 'UInt');
  if (isFloat(type)) return type.kind.replace('fp', 'Float');
  if (type.kind === 'decimal') return `Decimal128(${type.precision}, ${type.scale})`;
  if (type.kind === 'timestamp') return `Timestamp(${['s', 'ms', 'µs', 'ns'][Math.ceil(type.precision / 3)]})`;
  return type.kind === 'bool' ? 'Boolean' : type.kind === 'date' ? 'Date32' : undefined;
}

export const TYPE_FUNCTIONS: Meanings = {
  'arrow_cast arrow_try_cast cast_to_type try_cast_to_type': { name: 'cast', adapt: conversion },
  arrow_typeof: { name: 'literal', adapt: typeName },
  with_metadata: { name: 'coalesce', adapt: ({ args }) => ({ args: args.slice(0, 1) }) },
  'arrow_field arrow_metadata': NO_FIELDS,
  'union_extract union_tag': NO_UNIONS,
};
