// Small plans that between them set every field of plans and relations that is honoured or is a hint.
import * as p from '../../../support/plans.js';
import { bare, l, r, t } from '../harness.js';
import { windowCall, withTypes } from './value-samples.js';

const { field, fn, i32, i64 } = p;
const same = fn('equal', field(0), field(1));
const positive = fn('gt', field(0), i32(0));
const sorts = [p.sortKey(field(0))];
export const ANY = { '@type': 'type.example.com/example.Detail' };

const hint = { alias: 'a', stats: { rowCount: 1 } };
const reads = [
  p.withFields(t, { filter: positive, bestEffortFilter: positive, common: { direct: {}, hint } }),
  p.withFields(t, { projection: { select: { structItems: [{ field: 1 }] } } }),
  p.virtual('x:i32', [i32(1)]),
  { read: { virtualTable: { values: [{ fields: [{ i32: 1 }] }] } } },
];

const ordering = [
  p.fetch(t, 1, 1),
  { fetch: { input: t, offset: '1', count: '1' } },
  p.sort(t, ...sorts),
  { topN: { input: t, sorts, offset: i64(1), count: i64(1), mode: 'FETCH_MODE_ROWS_ONLY' } },
];

const sides = { left: l, right: r, type: 'JOIN_TYPE_INNER' };
const key = (comparison: p.Json) => ({ left: p.reference(0), right: p.reference(0), comparison });
const keys = [key({ simple: 'SIMPLE_COMPARISON_TYPE_EQ' }), key({ customFunctionReference: 'equal' })];
const keyed = [
  { ...sides, keys, residualExpression: same, postJoinFilter: same },
  { ...sides, leftKeys: [p.reference(0)], rightKeys: [p.reference(0)] },
];
const joins = [
  p.cross(l, r),
  { join: { ...sides, expression: same, postJoinFilter: same } },
  { lateralJoin: { ...sides, common: { relAnchor: 1 }, expression: same, postJoinFilter: same } },
  { nestedLoopJoin: { ...sides, expression: same } },
  ...keyed.flatMap((join) => [{ hashJoin: { ...join, buildInput: 'BUILD_INPUT_LEFT' } }, { mergeJoin: join }]),
];

const total = p.measure('sum', [field(2)], {
  filter: positive,
  sorts,
  outputType: p.type('i64?'),
  invocation: 'AGGREGATION_INVOCATION_DISTINCT',
  options: [{ name: 'overflow', preference: ['ERROR'] }],
});
const frame = { lowerBound: { unbounded: {} }, upperBound: { currentRow: {} } };
const grouping = [
  p.aggregate(t, [field(0)], total, p.measure('sum', [], { args: [field(2)] })),
  { aggregate: { input: t, groupings: [{ groupingExpressions: [field(0)] }] } },
  { window: { input: t, windowFunctions: [windowCall(frame)], partitionExpressions: [field(1)], sorts } },
  {
    expand: { input: l, fields: [{ consistentField: field(0) }, { switchingField: { duplicates: [i32(1), i32(2)] } }] },
  },
  p.emit(p.set('UNION_ALL', l, r), 0),
];

const exchanges = [
  { scatterByFields: { fields: [p.reference(0)] } },
  { singleTarget: { expression: i32(0) } },
  { multiTarget: { expression: p.lit({ list: { values: [{ i32: 0 }] } }), constrainedToCount: true } },
  { roundRobin: { exact: true } },
  { broadcast: {} },
].map((kind) => ({ exchange: { input: r, partitionCount: 1, targets: [{ partitionId: [0] }], ...kind } }));

const tableSchema = p.schema('k:i32?');
const writes = [
  {
    write: {
      namedTable: { names: ['made'] },
      tableSchema,
      input: l,
      op: 'WRITE_OP_CTAS',
      createMode: 'CREATE_MODE_REPLACE_IF_EXISTS',
      output: 'OUTPUT_MODE_MODIFIED_RECORDS',
    },
  },
  {
    update: {
      namedTable: { names: ['t'] },
      tableSchema: p.schema('a:i32?, b:string?, c:i64?'),
      condition: positive,
      transformations: [{ columnTarget: 2, transformation: i64(1) }],
    },
  },
  ...[
    { object: 'DDL_OBJECT_TABLE', tableDefaults: { fields: [{ i32: 1 }] } },
    { object: 'DDL_OBJECT_VIEW', viewDefinition: l },
  ].map((object) => ({ ddl: { namedObject: { names: ['made'] }, tableSchema, op: 'DDL_OP_CREATE', ...object } })),
];

const text = {
  fieldDelimiter: ';',
  maxLineSize: 99,
  quote: "'",
  headerLinesToSkip: 1,
  escape: '^',
  valueTreatedAsNull: '',
};
const items = [
  { uriFile: 'file:///a', partitionIndex: 1, start: 1, length: 2, parquet: {} },
  { uriFolder: 'b', arrow: {} },
  { uriPath: 'c', text },
  { uriPathGlob: '*' },
];
const files = [{ read: { baseSchema: tableSchema, localFiles: { items } } }];

const extensions = [
  { read: { baseSchema: tableSchema, extensionTable: { detail: ANY } } },
  { extensionLeaf: { detail: ANY } },
  { extensionSingle: { detail: ANY, input: l } },
  { extensionMulti: { detail: ANY, inputs: [l, r] } },
];

const root = (input: p.Json) => ({ root: { input, names: ['k'] } });
const version = { majorNumber: 1, minorNumber: 1, patchNumber: 1, gitHash: 'abc', producer: 'DuckDB' };
const counted = bare({ aggregate: { input: l, measures: [{ measure: { functionReference: 1 } }] } });
const plans = [
  { relations: [{ rel: l }, { rel: r }, root({ reference: { subtreeOrdinal: 1 } })] },
  { relations: [root(l)], version, expectedTypeUrls: [ANY['@type']] },
  p.producedBy('DuckDB', 53, { relations: [root(l)] }),
  {
    relations: [
      {
        ...root(p.filter({ detachedRelOrdinal: 0 }, { detachedExpressionOrdinal: 0 })),
        detachedRels: [l],
        detachedExpressions: [p.bool(true)],
      },
    ],
  },
  withTypes(counted, 'Uri'),
];

export const RELATION_SAMPLES: p.Json[] = [
  ...[reads, ordering, joins, grouping, exchanges, writes, files, extensions].flat().map(bare),
  ...plans,
];

const { relations: _, ...declarations } = withTypes({ relations: [] }, 'Uri');
const { typeAliases: __, ...header } = declarations;

export const EXTENDED_SAMPLES: p.Json[] = [
  {
    ...header,
    version,
    expectedTypeUrls: [ANY['@type']],
    baseSchema: tableSchema,
    referredExpr: [{ expression: { detachedExpressionOrdinal: 0 }, outputNames: ['x'] }],
    detachedExpressions: [p.exists({ detachedRelOrdinal: 0 })],
    detachedRels: [p.virtual('x:i32')],
  },
  { ...header, baseSchema: tableSchema, referredExpr: [{ measure: { functionReference: 1 }, outputNames: ['n'] }] },
];
