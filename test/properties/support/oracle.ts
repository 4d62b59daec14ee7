import { expect } from 'vitest';
import { interpret } from '../../../src/interpreter/interpret.js';
import { isValueError } from '../../../src/ir/errors.js';
import type { Column } from '../../../src/ir/expressions.js';
import type { Relation } from '../../../src/ir/relations.js';
import type { Value } from '../../../src/ir/values.js';
import { formatRow, type PlanCase } from '../arbitraries/cases.js';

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
  const all = [...root.columns.keys()];
  const lines = (rows: Rows, positions: readonly number[]) => {
    const columns = positions.map((i) => root.columns[i]);
    return rows.map((row) =>
      describeRow(
        positions.map((i) => (row[i] === 0 ? 0 : row[i])),
        columns,
      ),
    );
  };
  expectSameLines('The rows differ (sorted)', lines(actual, all).sort(), lines(expected, all).sort());
  expectSameLines('The order differs', lines(actual, orderedColumns), lines(expected, orderedColumns));
  expect(
    actual.filter((row) => row.length !== all.length),
    'rows of the wrong width',
  ).toEqual([]);
}

/** fast-check prints only an error's message, so the message holds both sides. */
export function expectSameLines(title: string, actual: readonly string[], expected: readonly string[]): void {
  const block = (lines: readonly string[]) => lines.map((line) => `\n  ${line}`).join('');
  if (block(actual) !== block(expected))
    throw new Error(`${title}\nFound:${block(actual)}\nExpected:${block(expected)}`);
}

/** Tells a number from a bigint, which print alike. */
export function describeRow(row: readonly Value[], columns: readonly Pick<Column, 'type'>[]): string {
  return `${formatRow(row, columns)} (${row.map((value) => typeof value).join(' ')})`;
}
