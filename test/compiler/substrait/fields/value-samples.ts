// Small plans that between them set every field of types, literals and expressions that is honoured or is a hint.
import * as p from '../../../support/plans.js';
import { bare, l, onOneRow, r, t } from '../harness.js';

const { field, fn, i32, i64, lit, str } = p;
export const one = (expression: p.Json) => bare(onOneRow(expression));
const overT = (expression: p.Json) => bare(p.project(t, expression));
export const ofType = (type: p.Json) =>
  bare({ read: { baseSchema: { names: ['x'], struct: { types: [type] } }, virtualTable: {} } });

/** Declares the type `u8`, an alias of it, and a variation that changes no value, each with the anchor 1. */
export function withTypes(json: p.Json, by: 'Urn' | 'Uri' = 'Urn') {
  const reference = { [`extension${by}Reference`]: 2 };
  return {
    ...json,
    extensionUrns: [{ extensionUrnAnchor: 2, urn: 'extension:io.substrait:unsigned_integers' }],
    extensionUris: [{ extensionUriAnchor: 2, uri: '/unsigned_integers.yaml' }],
    extensions: [
      { extensionType: { ...reference, typeAnchor: 1, name: 'u8' } },
      { extensionTypeVariation: { ...reference, typeVariationAnchor: 1, name: 'dictionary' } },
      { extensionFunction: { ...reference, functionAnchor: 1, name: 'count' } },
    ],
    typeAliases: [{ typeAliasAnchor: 1, type: { userDefined: { typeReference: 1 } } }],
  };
}

const nullability = 'NULLABILITY_NULLABLE';
const TYPES = [
  ...'bool i8 i16 i32 i64 fp32 fp64 string binary date uuid interval_year decimal<5,2>'.split(' '),
  ...'fixedchar varchar fixedbinary time timestamp timestamp_tz interval_day interval_compound'
    .split(' ')
    .map((kind) => `${kind}<3>`),
  ...['list<i32>', 'map<i32,i32>', 'struct<i32>'],
].map(p.type);
const varied = (type: p.Json) => p.withFields(type, { nullability, typeVariationReference: 1 });

const types = [
  ...[...TYPES, { time: {} }, { userDefined: { typeReference: 1 } }].map((type) => withTypes(ofType(varied(type)))),
  ...[{ timestamp: {} }, { timestampTz: {} }].map((type) => p.producedBy('datafusion', 42, ofType(varied(type)))),
  withTypes(ofType({ userDefinedTypeReference: 1 }), 'Uri'),
  withTypes(ofType({ alias: { typeAliasReference: 1, nullability } })),
];

const sixteen = Buffer.alloc(16).toString('base64');
const instant = { precision: 3, value: '1' };
const months = { years: 1, months: 1 };
const days = { days: 1, seconds: 1, precision: 3, subseconds: '1' };
const wrapped = { '@type': 'type.googleapis.com/google.protobuf.UInt64Value', value: '1' };
const MAP = { map: { keyValues: [{ key: { string: 'k' }, value: { list: { values: [{ i32: 1 }] } } }] } };
const STRUCT = { struct: { fields: [{ i32: 1 }, { i32: 2 }] } };

const literals = [
  ...'i8 i16 i32 i64 fp32 fp64 date time timestamp timestampTz'.split(' ').map((kind) => ({ [kind]: 1 })),
  ...'string fixedChar binary fixedBinary uuid'.split(' ').map((kind) => ({ [kind]: sixteen })),
  ...'precisionTime precisionTimestamp precisionTimestampTz'.split(' ').map((kind) => ({ [kind]: instant })),
  { boolean: true, nullable: true, typeVariationReference: 1 },
  { varChar: { value: 'a', length: 2 } },
  { decimal: { value: sixteen, precision: 3, scale: 1 } },
  { intervalYearToMonth: months },
  { intervalDayToSecond: { microseconds: 1 } },
  { intervalCompound: { intervalYearToMonth: months, intervalDayToSecond: days } },
  { null: p.type('i32?') },
  { emptyList: p.type('list<i32>').list },
  { emptyMap: p.type('map<i32,i32>').map },
  { userDefined: { typeReference: 1, value: wrapped } },
  { userDefined: { typeAliasReference: 1, struct: { fields: [{ string: '1' }] } } },
  MAP,
  STRUCT,
].map((literal) => withTypes(one(lit(literal))));

const options = [{ name: 'overflow', preference: ['ERROR'] }];
const day = p.date('2020-01-01');
const calls = [
  p.fnWith('add', [i32(1), i32(2)], { outputType: p.type('i32'), options }),
  fn('extract', 'YEAR', day),
  p.fnWith('extract', [], { args: [{ enum: { specified: 'YEAR' } }, { enum: { unspecified: {} } }, day] }),
].map(one);

const rows = p.emit(p.filter(r, fn('equal', field(0), p.outer(0))), 0);
const byAnchor = p.filter(
  r,
  fn('equal', field(0), { selection: p.reference(0, { outerReference: { relReference: 5 } }) }),
);
const subqueries = [
  ...[p.scalar(rows), p.exists(rows), p.inSubquery([field(0)], rows), p.quantified(field(0), 'LT', 'ALL', rows)].map(
    overT,
  ),
  bare(p.filter(p.withFields(l, { common: { relAnchor: 5 } }), p.exists(byAnchor))),
];

const into = (literal: p.Json, reference: p.Json) => one({ selection: { expression: lit(literal), ...reference } });
const second = { structField: { field: 1 } };
const listOf = (value: p.Json) => ({ list: { values: [value, value] } });
const secondOnly = { struct: { structItems: [{ field: 1 }] } };
export const masked = (literal: p.Json, child: p.Json) =>
  into(
    { struct: { fields: [literal] } },
    { maskedReference: { select: { structItems: [{ child }] }, maintainSingularStruct: true } },
  );
export const MAP_OF_STRUCTS = { map: { keyValues: [{ key: { string: 'k' }, value: STRUCT }] } };

const references = [
  into({ struct: { fields: [{ i32: 1 }, STRUCT] } }, { directReference: { structField: { field: 1, child: second } } }),
  into(listOf(STRUCT), { directReference: { listElement: { offset: 1, child: second } } }),
  into(MAP_OF_STRUCTS, { directReference: { mapKey: { mapKey: { string: 'k' }, child: second } } }),
  masked(listOf(STRUCT), {
    list: { selection: [{ item: { field: 1 } }, { slice: { start: 1, end: 2 } }], child: secondOnly },
  }),
  masked(MAP_OF_STRUCTS, { map: { key: { mapKey: 'k' }, child: secondOnly } }),
];

const parameters = p.type('struct<i32>').struct;
const parameter = (stepsOut: number) => ({ selection: p.reference(0, { lambdaParameterReference: { stepsOut } }) });
const invoke = (callee: p.Json) => ({ lambdaInvocation: { ...callee, arguments: { fields: [i32(1)] } } });
const identity = { parameters, body: parameter(0) };
const named = (expression: p.Json) => ({
  ...one(expression),
  namedLambdas: [{ lambdaAnchor: 1, name: 'same', lambda: identity }],
});
const numbers = lit(listOf({ i32: 1 }));
const lambdas = [
  one(invoke({ lambda: { parameters, body: invoke({ lambda: { parameters, body: parameter(1) } }) } })),
  one(fn('transform', numbers, { lambda: identity })),
  named(invoke({ namedLambda: { lambdaReference: 1 } })),
  named(fn('transform', numbers, { namedLambdaReference: { lambdaReference: 1 } })),
];

export const windowCall = (details: p.Json) =>
  p.measure('sum', [field(2)], {
    options,
    outputType: p.type('i64?'),
    invocation: 'AGGREGATION_INVOCATION_ALL',
    boundsType: 'BOUNDS_TYPE_ROWS',
    ...details,
  }).measure as p.Json;
const windows = [
  { lowerBound: { preceding: { offset: '1' } }, upperBound: { following: { offset: '1' } } },
  { lowerBound: { preceding: { offsetExpr: i64(1) } }, upperBound: { following: { offsetExpr: i64(1) } } },
  { lowerBound: { unbounded: {} }, upperBound: { currentRow: {} }, arguments: [], args: [field(2)] },
].map((frame) =>
  overT({ windowFunction: windowCall({ partitions: [field(0)], sorts: [p.sortKey(field(2))], ...frame }) }),
);

const variable = (kind: string, type: string) => ({
  ...one({ executionContextVariable: { [kind]: Object.values(p.type(type))[0] } }),
  executionBehavior: { variableEvalMode: 'VARIABLE_EVALUATION_MODE_PER_PLAN' },
});
const placeholders = [
  {
    ...one({ dynamicParameter: { type: p.type('i32'), parameterReference: 1 } }),
    parameterBindings: [{ parameterAnchor: 1, value: { i32: 1 } }],
  },
  variable('currentTimestamp', 'timestamp_tz<6>'),
  variable('currentTimezone', 'string'),
  variable('currentDate', 'date'),
];

const others = [
  p.ifThen([[p.bool(true), i32(1)]], i32(2)),
  { switchExpression: { match: field(0), ifs: [{ if: { i32: 1 }, then: str('a') }], else: str('b') } },
  p.inList(field(0), i32(1)),
  { multiOrList: { value: [field(0)], options: [{ fields: [i32(1)] }] } },
  p.cast(field(1), 'i32?', 'RETURN_NULL'),
  { nested: { nullable: true, typeVariationReference: 1, struct: { fields: [field(0)] } } },
  { nested: { list: { values: [field(0)] } } },
  { nested: { map: { keyValues: [{ key: field(1), value: field(0) }] } } },
].map((expression) => withTypes(overT(expression)));

export const VALUE_SAMPLES: p.Json[] = [
  types,
  literals,
  calls,
  subqueries,
  references,
  lambdas,
  windows,
  placeholders,
  others,
].flat();
