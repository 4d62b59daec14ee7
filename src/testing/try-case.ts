import * as arrow from 'apache-arrow';
import type { OrderRules } from '../engine/tools/verify/latitude.js';
import { type Reference, referenceFor } from '../engine/tools/verify/reference.js';
import type { Tuple } from '../interpreter/scope.js';
import { fieldsFromArrow } from '../io/arrow/arrow-types.js';
import { isValueError, messageOf, MillraceError } from '../ir/errors.js';
import { type DataType, type Field, formatType, isText, sameType, withNullable } from '../ir/types.js';
import { compareValues, type Value } from '../ir/values.js';
import { conversion } from '../values/conversion.js';
import { formatRows, isArrowTable, rowsFromTable, tableFromRows } from './arrow-rows.js';
import { bindToTables } from './interpret-plan.js';
import type { TestCase } from './test-cases.js';

/** Runs a Substrait plan over named tables. */
export type RunPlan = (plan: Uint8Array, tables: Record<string, arrow.Table>) => arrow.Table | Promise<arrow.Table>;

/** Throw it from the function under test to have a case skipped. Any other error is a disagreement. */
export class UnsupportedCase extends Error {
  override readonly name = 'UnsupportedCase';
}

export interface Disagreement extends TestCase {
  /** What differs: the columns or their types, the rows or their order, or that the function threw. */
  readonly kind: 'schema' | 'rows' | 'error';
  readonly reason: string;
  /** The interpreter's result. */
  readonly expected: arrow.Table;
  /** What the function gave, unless it threw. */
  readonly actual?: arrow.Table;
  readonly error?: unknown;
}

export type Skip = 'unsupported' | 'failing' | 'undecided';

/** `results` is both results as text. */
export type Outcome = 'agreed' | Skip | { readonly disagreement: Disagreement; readonly results: string };

export interface Comparison {
  readonly order: OrderRules;
  readonly exactTypes: boolean;
}

type Fault = Pick<Disagreement, 'kind' | 'reason'>;

/** The interpreter reads the same bytes and tables as `run`, so no quirk of writing them can count against it. */
export async function tryCase(run: RunPlan, { plan, tables, text }: TestCase, how: Comparison): Promise<Outcome> {
  const { query, rowsOf } = await bindToTables(plan, tables);
  const { output } = query;
  let reference: Reference;
  let expected: arrow.Table;
  try {
    reference = await referenceFor(query, rowsOf, how.order);
    expected = tableFromRows(reference.rows, output);
  } catch (error) {
    if (isValueError(error) || (error instanceof MillraceError && error.code === 'limit')) return 'failing';
    throw error;
  }
  const disagreeing = (details: Fault & Partial<Disagreement>, ...shown: string[]): Outcome => ({
    disagreement: { plan, tables, text, expected, ...details },
    results: [formatRows('expected', output, reference.rows), ...shown].join('\n'),
  });

  let actual: arrow.Table;
  try {
    actual = await run(plan.slice(), { ...tables });
  } catch (error) {
    if (error instanceof UnsupportedCase) return 'unsupported';
    return disagreeing({ kind: 'error', reason: `the function threw: ${messageOf(error)}`, error });
  }
  if (!isArrowTable(actual)) throw new TypeError('the function under test must give an Arrow Table');
  let rows: readonly Tuple[];
  try {
    rows = rowsFromTable(actual, 'result');
  } catch (error) {
    if (!(error instanceof MillraceError)) throw error;
    return disagreeing({ kind: 'schema', reason: `the result cannot be read: ${error.message}`, actual });
  }
  const fields = fieldsFromArrow(actual.schema);
  const fault = schemaFault(actual.schema, fields, output, how) ?? rowsFault(rows, fields, output, reference);
  if (!fault) return 'agreed';
  if (fault.kind === 'rows' && reference.doubt !== undefined) return 'undecided';
  const shownFields = fields.map(({ name, type }, i) => ({
    name,
    type: withNullable(type, actual.schema.fields[i].nullable),
  }));
  return disagreeing({ ...fault, actual }, formatRows('actual', shownFields, rows));
}

/** Columns match by position. Their names, their nullability and how Arrow stores their type do not count. */
function schemaFault(
  schema: arrow.Schema,
  fields: readonly Field[],
  output: readonly Field[],
  { exactTypes }: Comparison,
): Fault | undefined {
  if (fields.length !== output.length)
    return { kind: 'schema', reason: `the result has ${fields.length} columns in place of ${output.length}` };
  const wrong = fields.findIndex(({ type }, i) => {
    if (schema.fields[i].typeId === arrow.Type.Null || isAlike(type, output[i].type)) return false;
    return exactTypes || isText(type) || isText(output[i].type) || !conversion(type, output[i].type);
  });
  if (wrong < 0) return undefined;
  const [found, wanted] = [fields, output].map((all) => formatType(withNullable(all[wrong].type, false)));
  return { kind: 'schema', reason: `the column ${output[wrong].name} is ${found} in place of ${wanted}` };
}

function rowsFault(
  rows: readonly Tuple[],
  fields: readonly Field[],
  output: readonly Field[],
  reference: Reference,
): Fault | undefined {
  const converted = rows.map((row) => row.map((value, i) => withoutLoss(value, fields[i].type, output[i].type)));
  const lost = converted.find((row) => row.includes(undefined))?.indexOf(undefined);
  if (lost !== undefined) {
    const { name, type } = output[lost];
    return { kind: 'rows', reason: `the column ${name} has a value that ${formatType(type)} cannot hold` };
  }
  const difference = reference.differenceOf(converted as Tuple[]);
  return difference && { kind: 'rows', reason: difference.reason };
}

function withoutLoss(value: Value, from: DataType, to: DataType): Value | undefined {
  if (value === null || isAlike(from, to)) return value;
  const there = conversion(from, to)!.convert(value);
  const back = there === undefined ? undefined : conversion(to, from)?.convert(there);
  return back !== undefined && compareValues(back, value) === 0 ? there : undefined;
}

/** Arrow has one type for all text. */
function isAlike(a: DataType, b: DataType): boolean {
  return sameType(a, b) || (isText(a) && isText(b));
}
