import { MillraceError } from '../../../ir/errors.js';
import type { Accumulator } from '../../../ir/functions.js';
import { compareValues, type Value } from '../../../ir/values.js';

export interface Collected {
  /** The arguments after the values, once a row has given them. */
  settings: readonly Value[] | undefined;
  readonly rows: (readonly Value[])[];
}

/**
 * Keeps the first `width` arguments of each row, for an aggregate whose other arguments must be the same in all rows.
 * Without rows the result is null.
 */
export function withSettings(
  name: string,
  width: number,
  finish: (rows: readonly (readonly Value[])[], settings: readonly Value[]) => Value,
): Accumulator<Collected> {
  const merge = (state: Collected, { settings, rows }: Collected): Collected => {
    if (settings === undefined) return state;
    checkConstant(name, (state.settings ??= settings), settings);
    for (const row of rows) state.rows.push(row);
    return state;
  };
  return {
    create: () => ({ settings: undefined, rows: [] }),
    update: (state, args) => merge(state, { settings: args.slice(width), rows: [args.slice(0, width)] }),
    merge,
    finish: ({ settings, rows }) => (settings === undefined ? null : finish(rows, settings)),
  };
}

export function checkConstant(name: string, first: Value, other: Value): void {
  if (compareValues(first, other) !== 0) {
    throw new MillraceError('execution', `an argument of ${name} must be constant, and differs between rows`);
  }
}
