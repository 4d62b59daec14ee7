import { MillraceError } from '../../../ir/errors.js';
import type { FunctionOptions } from '../../../ir/functions.js';
import { compareValues, type Value } from '../../../ir/values.js';
import { scalar, type ScalarDefinition, type ScalarOverload } from '../../define.js';
import { anyType, BOOL, I64 } from '../../parameters.js';
import { asI64, type List, list, listOf, sharingElements, ZEROS } from './parameters.js';

/** The functions that look for one element. NaN matches NaN. */
export const SEARCH_FUNCTIONS: readonly ScalarOverload[] = [
  searching({
    name: 'list_contains',
    summary: 'Whether a list holds a value; with `nulls` UNKNOWN, null where it does not but holds a null.',
    options: { ...ZEROS, nulls: ['IGNORE', 'UNKNOWN'] },
    returns: BOOL,
    nullable: ({ args, options }) => options.nulls !== undefined || args.some(({ nullable }) => nullable),
    implement:
      ({ options }) =>
      (args) => {
        const [elements, wanted] = args as [List, Value];
        if (elements.some(matcher(wanted, options))) return true;
        return options.nulls && elements.includes(null) ? null : false;
      },
  }),
  searching({
    name: 'list_position',
    summary: 'The position from 1 of the first element that is a value or null, at or after a start, or else null.',
    takes: [list, anyType, asI64],
    optional: 1,
    returns: I64,
    nullable: true,
    acceptsNull: true,
    canFail: ({ args }) => args.length > 2,
    implement:
      ({ options }) =>
      (args) => {
        const [elements, wanted, start = 1n] = args as [List | null, Value, (bigint | null)?];
        if (elements === null || start === null) return null;
        if (start < 1n) throw new MillraceError('execution', `list_position cannot start at ${start}`);
        const found = positions(elements, wanted, options).find((position) => position >= start);
        return found ?? null;
      },
  }),
  searching({
    name: 'list_positions',
    summary: 'The positions from 1 of all elements that are a value or null.',
    returns: listOf(I64),
    nullable: ({ args }) => args[0].nullable,
    acceptsNull: true,
    implement:
      ({ options }) =>
      ([elements, wanted]) =>
        elements && positions(elements as List, wanted, options),
  }),
  searching({
    name: 'list_remove',
    summary: 'A list without the elements that equal a value, or without the first so many of them.',
    takes: [list, anyType, asI64],
    optional: 1,
    returns: ({ args }) => args[0],
    implement:
      ({ options }) =>
      ([elements, wanted, most]) => {
        const matches = matcher(wanted, options, most as bigint | undefined);
        return (elements as List).filter((element) => !matches(element));
      },
  }),
  searching({
    name: 'list_replace',
    summary: 'A list with another value for the elements that are a value or null, or for the first so many of them.',
    takes: [list, anyType, anyType, asI64],
    optional: 1,
    unify: sharingElements('lee-'),
    returns: ({ args }) => args[0],
    nullable: ({ args }) => args[0].nullable || args.at(3)?.nullable === true,
    acceptsNull: true,
    implement:
      ({ options }) =>
      ([elements, wanted, replacement, most]) => {
        if (elements === null || most === null) return null;
        const matches = matcher(wanted, options, most as bigint | undefined);
        return (elements as List).map((element) => (matches(element) ? replacement : element));
      },
  }),
];

function searching(
  definition: Pick<ScalarDefinition, 'name' | 'returns' | 'implement'> & Partial<ScalarDefinition>,
): ScalarOverload {
  return scalar({
    takes: [list, anyType],
    unify: sharingElements('le-'),
    options: ZEROS,
    canFail: false,
    ...definition,
  });
}

function positions(elements: List, wanted: Value, options: FunctionOptions): bigint[] {
  const matches = matcher(wanted, options);
  return elements.flatMap((element, i) => (matches(element) ? [BigInt(i + 1)] : []));
}

/** It holds for the first `most` matches. */
function matcher(wanted: Value, options: FunctionOptions, most?: bigint): (element: Value) => boolean {
  const isSigned = options.negative_zero !== undefined && wanted === 0;
  let left = Number(most ?? Infinity);
  return (element) => (isSigned ? Object.is(element, wanted) : compareValues(element, wanted) === 0) && left-- > 0;
}
