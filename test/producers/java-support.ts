import '../../src/kernels/library/library.js';
import { toText } from '../../src/values/to-text.js';
import { bare, bind, onOneRow, run } from '../compiler/substrait/harness.js';
import * as p from '../support/plans.js';

export const declared = (type: string, name: string, ...args: (p.Json | string)[]): p.Json =>
  p.fnWith(name, args, { outputType: p.type(type) });

export const timestamp = (iso: string): p.Json =>
  p.lit({ precisionTimestamp: { precision: 3, value: String(Date.parse(`${iso}Z`)) } });

export const instant = (iso: string): p.Json =>
  p.lit({ precisionTimestampTz: { precision: 6, value: `${Date.parse(iso)}000` } });

export interface Producer {
  plan(rel: p.Json): p.Json;
  /** The last column of each row, as text. */
  column(rel: p.Json): (string | null)[];
  value(expression: p.Json): string | null;
  losses(rel: p.Json): unknown[];
}

export function producer(name: string, minorNumber = 87): Producer {
  const plan = (rel: p.Json): p.Json => p.producedBy(name, minorNumber, bare(rel));
  const column = (rel: p.Json): (string | null)[] => {
    const { type } = bind(plan(rel)).query.output.at(-1)!;
    return run(plan(rel)).map((row) => (row.at(-1) === null ? null : toText(row.at(-1)!, type)));
  };
  return {
    plan,
    column,
    value: (expression) => column(onOneRow(expression))[0],
    losses: (rel) => bind(plan(rel)).ambiguities.map(({ value }) => value),
  };
}

export function overRows(name: string, args: p.Json[], frame: p.Json = {}): p.Json {
  const { scalarFunction } = p.fnWith(name, args) as { scalarFunction: p.Json };
  return { windowFunction: { ...scalarFunction, sorts: [p.sortKey(p.field(0))], ...frame } };
}
