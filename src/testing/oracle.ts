import { findDifference, formatRow } from '../engine/tools/verify/find-difference.js';
import { interpret } from '../interpreter/interpret.js';
import { isValueError } from '../ir/errors.js';
import type { Column } from '../ir/expressions.js';
import type { Relation } from '../ir/relations.js';
import { type Value, valueKey } from '../ir/values.js';
import type { PlanCase } from './arbitraries/cases.js';

type Rows = readonly (readonly Value[])[];

/** What `compute` gives, or undefined if it fails on a value. */
export function unlessFailing<T>(compute: () => T): T | undefined {
  try {
    return compute();
  } catch (error) {
    if (isValueError(error)) return undefined;
    throw error;
  }
}

export function interpretOn({ tables }: PlanCase, root: Relation): Value[][] {
  return interpret(root, (table) => tables.get(table)!.rows);
}

/** The same multiset of rows, in the same order as far as the plan defines one. -0 and 0 count alike. */
export function expectSameRows(actual: Rows, expected: Rows, { root, orderedColumns }: PlanCase): void {
  const { columns } = root;
  if (actual.some((row) => row.length !== columns.length)) throw new Error('A row has the wrong width');
  const lines = (rows: Rows): string[] =>
    rows.map((row) =>
      describeRow(
        row.map((value) => (value === 0 ? 0 : value)),
        columns,
      ),
    );
  const keys = expected.map((row) => valueKey(orderedColumns.map((i) => row[i])));
  let rank = 0;
  const ranks = keys.map((key, i) => (key === keys[i - 1] ? rank : ++rank));
  const difference = findDifference(actual, { rows: expected, ranks }, columns);
  if (difference) throw mismatch(difference.reason, lines(actual), lines(expected));
  expectSameLines('Equal values are held differently (sorted)', lines(actual).sort(), lines(expected).sort());
}

export function expectSameLines(title: string, actual: readonly string[], expected: readonly string[]): void {
  if (block(actual) !== block(expected)) throw mismatch(title, actual, expected);
}

/** Tells a number from a bigint, which print alike. */
export function describeRow(row: readonly Value[], columns: readonly Pick<Column, 'type'>[]): string {
  return `${formatRow(row, columns)} (${row.map((value) => typeof value).join(' ')})`;
}

/** fast-check prints only an error's message, so the message holds both sides. */
function mismatch(title: string, actual: readonly string[], expected: readonly string[]): Error {
  return new Error(`${title}\nFound:${block(actual)}\nExpected:${block(expected)}`);
}

function block(lines: readonly string[]): string {
  return lines.map((line) => `\n  ${line}`).join('');
}
