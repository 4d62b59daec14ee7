import { field } from 'millrace';
import { dimension, facts, texts } from './data.js';

const SHAPES = ['uniform', 'nulls', 'skewed'];
const TOP = 100;

/**
 * Every case, with those that read the same facts side by side. A case has `tables` by name, and the same query as
 * `sql`, as `millrace` and as `arquero`. `sortedBy` lists the columns whose order is part of the answer.
 */
export function operatorCases(rows) {
  const [few, some, many] = [100, 200_000, 5_000_000].map((keys) => Math.min(keys, Math.ceil(rows / 2)));
  const on = (keys, type, shapes, operators) =>
    shapes.flatMap((shape) =>
      operators.map((operator) => {
        const { name, tables, ...query } = operator(keys, type, shape);
        return {
          name: `${name}, ${keys} ${type} keys, ${shape}`,
          tables: { facts: facts(rows, keys, type, shape), ...tables },
          ...query,
        };
      }),
    );
  const cases = [
    ...on(few, 'integer', SHAPES, [groupBy]),
    ...on(few, 'string', SHAPES, [groupBy]),
    ...on(some, 'integer', SHAPES, [groupBy, join, window]),
    ...on(some, 'integer', ['sparse'], [groupBy, join]),
    ...on(some, 'string', ['uniform'], [groupBy, join]),
    ...on(some, 'string', ['nulls', 'skewed'], [groupBy]),
    ...on(many, 'integer', SHAPES, [groupBy, sort, topK]),
    ...on(many, 'string', ['uniform'], [groupBy, topK]),
    ...['uniform', 'nulls'].flatMap((shape) => ['%river%', '%mill%wheel%'].map((text) => like(rows, text, shape))),
  ];
  // With few rows, two numbers of keys can be the same.
  return [...new Map(cases.map((one) => [one.name, one])).values()];
}

function groupBy() {
  return {
    name: 'group by',
    sql: 'SELECT key, sum(value) AS total, count(*) AS n FROM facts GROUP BY key',
    millrace: (engine) =>
      engine
        .from('facts')
        .groupBy('key')
        .aggregate({ function: 'sum', target: 'value', name: 'total' }, { function: 'count', name: 'n' }),
    // Arquero's sum of nothing but nulls is not always null.
    arquero: ({ facts }) =>
      facts.groupby('key').rollup({ total: 'd => op.valid(d.value) ? op.sum(d.value) : null', n: 'op.count()' }),
  };
}

function join(keys, type, shape) {
  return {
    name: 'join',
    tables: { dimension: dimension(keys, type, shape) },
    sql: 'SELECT id, weight FROM facts JOIN dimension USING (key)',
    millrace: (engine) => engine.from('facts').join(engine.from('dimension'), { on: 'key' }).select('id', 'weight'),
    arquero: ({ facts, dimension }) => facts.join(dimension, ['key', 'key'], [['id'], ['weight']]),
  };
}

// Null is the least value in every sort, as it is in Arquero.

function sort() {
  return {
    name: 'sort',
    sortedBy: ['key'],
    sql: 'SELECT key, value FROM facts ORDER BY key NULLS FIRST',
    millrace: (engine) =>
      engine.from('facts').select('key', 'value').orderBy({ target: 'key', nullPlacement: 'at_start' }),
    arquero: ({ facts }) => facts.select('key', 'value').orderby('key'),
  };
}

function topK() {
  return {
    name: `top ${TOP}`,
    sortedBy: ['key', 'id'],
    sql: `SELECT id, key, value FROM facts ORDER BY key DESC NULLS LAST, id LIMIT ${TOP}`,
    millrace: (engine) => engine.from('facts').selectK(TOP, field('key').desc(), 'id'),
    arquero: ({ facts }, { desc }) => facts.orderby(desc('key'), 'id').slice(0, TOP),
  };
}

function window() {
  return {
    name: 'window',
    sql: 'SELECT id, rank() OVER (PARTITION BY key ORDER BY value NULLS FIRST) AS place FROM facts',
    millrace: (engine) => engine.execute(RANK_PLAN),
    arquero: ({ facts }) =>
      facts.groupby('key').orderby('value').derive({ place: 'op.rank()' }).ungroup().unorder().select('id', 'place'),
  };
}

function like(rows, pattern, shape) {
  return {
    name: `like ${pattern}, ${shape}`,
    tables: { facts: texts(rows, shape) },
    sql: `SELECT id FROM facts WHERE text LIKE '${pattern}'`,
    millrace: (engine) => engine.from('facts').filter(field('text').like(pattern)).select('id'),
    arquero: ({ facts }, { escape }) => {
      const expression = new RegExp(pattern.split('%').filter(Boolean).join('.*'));
      return facts.filter(escape(({ text }) => text !== null && expression.test(text))).select('id');
    },
  };
}

const column = (field) => ({ selection: { directReference: { structField: { field } }, rootReference: {} } });
const INTEGER = { i32: { nullability: 'NULLABILITY_NULLABLE' } };
const READ_FACTS = {
  namedTable: { names: ['facts'] },
  baseSchema: {
    names: ['id', 'key', 'value'],
    struct: { types: [INTEGER, INTEGER, INTEGER], nullability: 'NULLABILITY_REQUIRED' },
  },
};
const RANK = {
  functionReference: 1,
  partitions: [column(1)],
  sorts: [{ expr: column(2), direction: 'SORT_DIRECTION_ASC_NULLS_FIRST' }],
  phase: 'AGGREGATION_PHASE_INITIAL_TO_RESULT',
  outputType: { i64: { nullability: 'NULLABILITY_NULLABLE' } },
};
const PROJECT_RANK = {
  common: { emit: { outputMapping: [0, 3] } },
  input: { read: READ_FACTS },
  expressions: [{ windowFunction: RANK }],
};
const RANK_PLAN = JSON.stringify({
  extensionUrns: [{ extensionUrnAnchor: 1, urn: 'extension:io.substrait:functions_arithmetic' }],
  extensions: [{ extensionFunction: { extensionUrnReference: 1, functionAnchor: 1, name: 'rank:' } }],
  relations: [{ root: { names: ['id', 'place'], input: { project: PROJECT_RANK } } }],
});
