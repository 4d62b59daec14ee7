// A compact way to write Substrait JSON plans:
//
//   plan(filter(read('t', 'a:i32, b:string?'), fn('gt', field(0), i32(1))), 'a', 'b')
//
// Types are in the notation of `formatType`. Calls carry their function's name until `plan` gives it an anchor.
// The last parameter of most builders adds or overrides raw fields.

export type Json = Record<string, unknown>;

const TYPE_MEMBERS: Record<string, string> = {
  fixedchar: 'fixedChar',
  fixedbinary: 'fixedBinary',
  interval_year: 'intervalYear',
  interval_day: 'intervalDay',
  interval_compound: 'intervalCompound',
  time: 'precisionTime',
  timestamp: 'precisionTimestamp',
  timestamp_tz: 'precisionTimestampTz',
};

/** Splits at the commas outside angle brackets. */
function splitList(text: string) {
  const parts = [''];
  let depth = 0;
  for (const character of text) {
    depth += Number(character === '<') - Number(character === '>');
    if (character === ',' && depth === 0) parts.push('');
    else parts[parts.length - 1] += character;
  }
  return parts.map((part) => part.trim()).filter(Boolean);
}

/** Such as `i32`, `decimal?<15,2>` or `list<struct<x:fp64>>`. */
export function type(text: string): Json {
  const [, kind, optional, inner = ''] = /^(?:\w+:)?(\w+)(\?)?(?:<(.*)>)?$/.exec(text)!;
  const parameters = splitList(inner);
  const [first, second] = parameters;
  const details = () => {
    if (kind === 'struct') return { types: parameters.map(type) };
    if (kind === 'list') return { type: type(first) };
    if (kind === 'map') return { key: type(first), value: type(second) };
    if (kind === 'decimal') return { precision: Number(first), scale: Number(second) };
    if (first === undefined) return {};
    return /char|binary/.test(kind) ? { length: Number(first) } : { precision: Number(first) };
  };
  const nullability = optional ? 'NULLABILITY_NULLABLE' : 'NULLABILITY_REQUIRED';
  return { [TYPE_MEMBERS[kind] ?? kind]: { ...details(), nullability } };
}

/** Such as `a:i32, b:string?`. */
export function schema(text: string): Json {
  const names = [...text.matchAll(/(\w+):/g)].map(([, name]) => name);
  return { names, struct: { types: splitList(text).map(type), nullability: 'NULLABILITY_REQUIRED' } };
}

export const lit = (literal: Json): Json => ({ literal });
export const bool = (boolean: boolean) => lit({ boolean });
export const i32 = (value: number) => lit({ i32: value });
export const i64 = (value: number | bigint) => lit({ i64: String(value) });
export const fp64 = (value: number) => lit({ fp64: Number.isFinite(value) ? value : String(value) });
export const str = (string: string) => lit({ string });
export const date = (iso: string) => lit({ date: Date.parse(iso) / 86_400_000 });
export const nullOf = (nullableType: string) => lit({ null: type(nullableType) });

/** The scale is the number of digits after the point. */
export function decimal(text: string, precision = text.replace(/\D/g, '').length) {
  const unscaled = BigInt(text.replace('.', ''));
  const bytes = Buffer.from(Array.from({ length: 16 }, (_, i) => Number((unscaled >> BigInt(8 * i)) & 255n)));
  return lit({ decimal: { value: bytes.toString('base64'), precision, scale: text.split('.')[1]?.length ?? 0 } });
}

/** A bare field reference, as the keys of a hash join hold it. */
export const reference = (index: number, root: Json = { rootReference: {} }): Json => ({
  directReference: { structField: { field: index } },
  ...root,
});
export const field = (index: number): Json => ({ selection: reference(index) });
export const outer = (index: number, stepsOut = 1): Json => ({
  selection: reference(index, { outerReference: { stepsOut } }),
});

/** A string among the arguments is an enum. */
export function fnWith(name: string, args: (Json | string)[], extra: Json = {}): Json {
  const written = args.map((value) => (typeof value === 'string' ? { enum: value } : { value }));
  return { scalarFunction: { functionReference: name, arguments: written, ...extra } };
}
export const fn = (name: string, ...args: (Json | string)[]) => fnWith(name, args);

export const cast = (input: Json, to: string, onFailure: 'THROW_EXCEPTION' | 'RETURN_NULL' = 'THROW_EXCEPTION') => ({
  cast: { input, type: type(to), failureBehavior: `FAILURE_BEHAVIOR_${onFailure}` },
});
export const ifThen = (branches: [when: Json, then: Json][], otherwise?: Json): Json => ({
  ifThen: { ifs: branches.map(([when, then]) => ({ if: when, then })), else: otherwise },
});
export const inList = (value: Json, ...options: Json[]): Json => ({ singularOrList: { value, options } });
export const scalar = (input: Json): Json => ({ subquery: { scalar: { input } } });
export const exists = (tuples: Json): Json => ({
  subquery: { setPredicate: { predicateOp: 'PREDICATE_OP_EXISTS', tuples } },
});
export const inSubquery = (needles: Json[], haystack: Json): Json => ({
  subquery: { inPredicate: { needles, haystack } },
});
export const quantified = (left: Json, comparison: string, reduction: 'ANY' | 'ALL', right: Json): Json => ({
  subquery: {
    setComparison: {
      left,
      right,
      comparisonOp: `COMPARISON_OP_${comparison}`,
      reductionOp: `REDUCTION_OP_${reduction}`,
    },
  },
});

/** The relation with more raw fields. */
export function withFields(rel: Json, extra: Json): Json {
  const [[kind, body]] = Object.entries(rel);
  return { [kind]: { ...(body as Json), ...extra } };
}

export const emit = (rel: Json, ...outputMapping: number[]) => withFields(rel, { common: { emit: { outputMapping } } });
export const read = (table: string, columns: string, extra: Json = {}): Json => ({
  read: { baseSchema: schema(columns), namedTable: { names: [table] }, ...extra },
});
export const virtual = (columns: string, ...rows: Json[][]): Json => ({
  read: { baseSchema: schema(columns), virtualTable: { expressions: rows.map((fields) => ({ fields })) } },
});
export const filter = (input: Json, condition: Json): Json => ({ filter: { input, condition } });

/** Outputs the input's fields and then the expressions; wrap it in `emit` to choose. */
export const project = (input: Json, ...expressions: Json[]): Json => ({ project: { input, expressions } });
export const fetch = (input: Json, count?: number, offset?: number): Json => ({
  fetch: {
    input,
    countExpr: count === undefined ? undefined : i64(count),
    offsetExpr: offset === undefined ? undefined : i64(offset),
  },
});
export const sortKey = (expr: Json, direction = 'ASC_NULLS_LAST'): Json => ({
  expr,
  direction: `SORT_DIRECTION_${direction}`,
});
export const sort = (input: Json, ...sorts: Json[]): Json => ({ sort: { input, sorts } });
export const cross = (left: Json, right: Json): Json => ({ cross: { left, right } });
export const join = (kind: string, left: Json, right: Json, expression: Json, extra: Json = {}): Json => ({
  join: { left, right, expression, type: `JOIN_TYPE_${kind}`, ...extra },
});
export const set = (op: string, ...inputs: Json[]): Json => ({ set: { op: `SET_OP_${op}`, inputs } });

export function measure(name: string, args: (Json | string)[] = [], { filter, ...extra }: Json = {}): Json {
  const { scalarFunction } = fnWith(name, args, { phase: 'AGGREGATION_PHASE_INITIAL_TO_RESULT', ...extra });
  return { measure: scalarFunction, filter };
}

export function aggregate(input: Json, keys: Json[], ...measures: Json[]): Json {
  const groupings = keys.length === 0 ? [] : [{ expressionReferences: keys.map((_, i) => i) }];
  return { aggregate: { input, groupingExpressions: keys, groupings, measures } };
}

/** A whole plan, as plain JSON, with a declaration for each function that it names. */
export function plan(input: Json, ...names: string[]): Json {
  const functions: string[] = [];
  const anchor = (key: string, value: unknown) => {
    if (!/functionReference$/i.test(key) || typeof value !== 'string') return value;
    if (!functions.includes(value)) functions.push(value);
    return functions.indexOf(value) + 1;
  };
  const relations: unknown = JSON.parse(JSON.stringify([{ root: { input, names } }], anchor));
  return {
    extensionUrns: [{ extensionUrnAnchor: 1, urn: 'extension:io.substrait:functions_arithmetic' }],
    extensions: functions.map((name, i) => ({
      extensionFunction: { extensionUrnReference: 1, functionAnchor: i + 1, name },
    })),
    relations,
  };
}

/** The plan as written by a producer for Substrait 0.`minorNumber`. */
export const producedBy = (producer: string, minorNumber: number, json: Json): Json => ({
  ...json,
  version: { producer, minorNumber },
});
