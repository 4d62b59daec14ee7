import { MillraceError } from '../../../ir/errors.js';
import type { FunctionOptions } from '../../../ir/functions.js';
import type { Limits } from '../../../ir/limits.js';
import { isText, withNullable } from '../../../ir/types.js';
import type { Value } from '../../../ir/values.js';
import { scalar, type ScalarOverload } from '../../define.js';
import { anyType, STRING, text } from '../../parameters.js';
import { joinText } from '../../text/text-size.js';
import { asI64, checkListLength, elementType, type List, list, listAs, listOf, sharingElements } from './parameters.js';

/** A null list counts as empty, does so unless all are null, or makes the result null. */
const NULL_LISTS = { null_lists: ['EMPTY', 'SKIP', 'NULL'] };

export const BUILDING_FUNCTIONS: readonly ScalarOverload[] = [
  scalar({
    name: 'list_concat',
    summary: 'The elements of several lists, one list after another.',
    takes: [list],
    variadic: true,
    unify: sharingElements('l'),
    options: NULL_LISTS,
    returns: ({ args }) => args[0],
    acceptsNull: true,
    canFail: false,
    implement:
      ({ options }, limits) =>
      (lists) =>
        givesNull(lists, options) ? null : concatenated('list_concat', lists, limits),
  }),
  adding('list_append', 'A list with one more element at its end.', 0),
  adding('list_prepend', 'A list with one more element at its start.', 1),
  scalar({
    name: 'flatten',
    summary: 'The elements of the lists in a list, one list after another.',
    takes: [listAs('list of lists', ({ kind }) => kind === 'list')],
    options: { null_lists: ['EMPTY', 'NULL'] },
    returns: ({ args }) => elementType(args[0]),
    nullable: ({ args, options }) => args[0].nullable || options.null_lists !== undefined,
    canFail: false,
    implement:
      ({ options }, limits) =>
      ([lists]) =>
        givesNull(lists as List, options) ? null : concatenated('flatten', lists as List, limits),
  }),
  scalar({
    name: 'list_repeat',
    summary: 'A list that holds one value or null so many times.',
    takes: [anyType, asI64],
    returns: ({ args }) => listOf(args[0]),
    nullable: ({ args }) => args[1].nullable,
    acceptsNull: true,
    canFail: true,
    implement:
      (_, limits) =>
      ([element, count]) =>
        count === null ? null : repeated('list_repeat', element, Number(count), limits),
  }),
  scalar({
    name: 'list_resize',
    summary: 'A list cut to a length, or filled up to it with a value or with nulls.',
    takes: [list, asI64, anyType],
    optional: 1,
    unify: sharingElements('l-e'),
    returns: ({ args }) => (args.length > 2 ? args[0] : listOf(withNullable(elementType(args[0]), true))),
    nullable: ({ args }) => args[0].nullable || args[1].nullable,
    acceptsNull: true,
    canFail: true,
    implement:
      (_, limits) =>
      ([given, size, filler = null]) => {
        if (given === null || size === null) return null;
        const [elements, length] = [given as List, Number(size)];
        if (length < 0) throw new MillraceError('execution', `list_resize cannot give a length of ${length}`);
        return [...elements.slice(0, length), ...repeated('list_resize', filler, length - elements.length, limits)];
      },
  }),
  scalar({
    name: 'list_zip',
    summary: 'A struct for each position of the longest of several lists, with their elements there or null.',
    takes: [list],
    variadic: true,
    options: NULL_LISTS,
    returns: ({ args }) => {
      const fields = args.map((type, i) => ({ name: String(i + 1), type: withNullable(elementType(type), true) }));
      return listOf({ kind: 'struct', fields, nullable: false });
    },
    acceptsNull: true,
    canFail: false,
    implement:
      ({ options }) =>
      (args) => {
        if (givesNull(args, options)) return null;
        const lists = args.map((each) => (each ?? []) as List);
        const length = Math.max(...lists.map((each) => each.length));
        return Array.from({ length }, (_, i) => lists.map((each) => each[i] ?? null));
      },
  }),
  scalar({
    name: 'array_to_string',
    summary: 'The texts of a list with a separator between them; nulls are left out, unless a text is given for them.',
    takes: [listAs('list of text', isText), text, text],
    optional: 1,
    returns: STRING,
    nullable: ({ args }) => args[0].nullable || args[1].nullable,
    acceptsNull: true,
    canFail: false,
    implement:
      (_, limits) =>
      ([elements, separator, forNull = null]) => {
        if (elements === null || separator === null) return null;
        const parts = (elements as List).flatMap((element) => (element ?? forNull ?? []) as string | []);
        return joinText('array_to_string', parts, separator as string, limits);
      },
  }),
];

function adding(name: string, summary: string, listAt: 0 | 1): ScalarOverload {
  return scalar({
    name,
    summary,
    takes: listAt === 0 ? [list, anyType] : [anyType, list],
    unify: sharingElements(listAt === 0 ? 'le' : 'el'),
    options: { null_lists: ['EMPTY', 'NULL'] },
    returns: ({ args }) => args[listAt],
    nullable: ({ args, options }) => args[listAt].nullable && options.null_lists !== undefined,
    acceptsNull: true,
    canFail: false,
    implement:
      ({ options }, limits) =>
      (args) => {
        const lists = args.map((arg, i) => (i === listAt ? arg : [arg]));
        return givesNull(lists, options) ? null : concatenated(name, lists, limits);
      },
  });
}

function givesNull(lists: List, { null_lists: rule }: FunctionOptions): boolean {
  return rule === 'NULL' ? lists.includes(null) : rule === 'SKIP' && lists.every((each) => each === null);
}

function concatenated(name: string, lists: List, limits?: Limits): List {
  const present = lists.filter((each) => each !== null) as readonly List[];
  const length = present.reduce((sum, each) => sum + each.length, 0);
  checkListLength(name, length, limits);
  return present.flatMap((each) => each);
}

function repeated(name: string, element: Value, count: number, limits?: Limits): List {
  checkListLength(name, count * leavesOf(element), limits);
  return Array.from({ length: count }, () => element);
}

/** Repeated lists share their elements, until they are written out. */
function leavesOf(value: Value): number {
  return Array.isArray(value) ? (value as List).reduce<number>((sum, part) => sum + leavesOf(part), 1) : 1;
}
