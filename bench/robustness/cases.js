import * as arrow from 'apache-arrow';
import { call, field } from 'millrace';

const COUNT = { function: 'count', name: 'n' };

export function tableOf(rows) {
  const id = Int32Array.from({ length: rows }, (_, i) => i);
  const value = Float64Array.from(id, (i) => Math.imul(i, 0x9e3779b1) >>> 0);
  return arrow.tableFromArrays({ id, few: id.map((i) => i % 3), value });
}

const column = (index) => ({ selection: { directReference: { structField: { field: index } }, rootReference: {} } });
const REQUIRED = { nullability: 'NULLABILITY_REQUIRED' };
const read = {
  read: {
    namedTable: { names: ['t'] },
    baseSchema: {
      names: ['id', 'few', 'value'],
      struct: { types: [{ i32: REQUIRED }, { i32: REQUIRED }, { fp64: REQUIRED }], ...REQUIRED },
    },
  },
};

/** A Substrait plan for the greatest value of one column. */
function maxOf(input, index) {
  const measure = {
    functionReference: 1,
    arguments: [{ value: column(index) }],
    phase: 'AGGREGATION_PHASE_INITIAL_TO_RESULT',
  };
  return {
    extensionUrns: [{ extensionUrnAnchor: 1, urn: 'extension:io.substrait:functions_arithmetic' }],
    extensions: ['max', 'rank'].map((name, i) => ({
      extensionFunction: { extensionUrnReference: 1, functionAnchor: i + 1, name },
    })),
    relations: [{ root: { input: { aggregate: { input, measures: [{ measure }] } }, names: ['n'] } }],
  };
}

const rank = {
  windowFunction: { functionReference: 2, sorts: [{ expr: column(2), direction: 'SORT_DIRECTION_ASC_NULLS_LAST' }] },
};

/** Queries by name, over `table`, which is also registered as `t`. */
export function queriesOver(engine, table) {
  const t = () => engine.from(table);
  const pattern = call('regexp_replace', call('repeat', field('id').cast('string'), 200), '(1|2)+', 'x');
  return {
    'cross product': maxOf({ cross: { left: read, right: read } }, 5),
    'exploding join': t()
      .select('few')
      .join(t().select('few', { other: 'id' }), { on: 'few' })
      .aggregate({ function: 'max', target: 'other', name: 'n' }).declaration,
    'large join': t().select('value').join(t().select('value'), { on: 'value' }).aggregate(COUNT).declaration,
    sort: t().orderBy('value').declaration,
    'window of one partition': maxOf({ project: { input: read, expressions: [rank] } }, 3),
    'growing group table': t().groupBy('value').aggregate(COUNT).declaration,
    median: t().aggregate({ function: 'quantile', target: 'value', name: 'n' }).declaration,
    'costly function': t().select({ text: pattern }).aggregate({ function: 'max', target: 'text', name: 'n' })
      .declaration,
  };
}
