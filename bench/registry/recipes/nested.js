import { columnRef, newColumn, parseType, call, literal } from '../../../dist/ir.js';
import { looseIds } from '../../../dist/ir/column-ids.js';
import { higherOrderCall } from '../../../dist/kernels/lambda-calls.js';
import {
  listElement,
  makeList,
  makeMap,
  makeStruct,
  mapValue,
  masked,
  structField,
} from '../../../dist/kernels/nested.js';
import { constant } from '../columns.js';

export const columns = {
  words: {
    type: 'list<string?>',
    sql: '[word(x, 0), word(x, 2), word(x, 4), word(x, 6)][1 : 1 + pick(x, 8, 4)]',
    hasScripts: true,
  },
  longList: { type: 'list<i64?>', sql: 'list_transform(range(40), lambda i: pick(x, i, 9999))' },
  record: { type: 'struct<a:i64?,b:string?>', sql: "{'a': pick(x, 0, 9999), 'b': word(x, 1)}" },
  lookup: { type: 'map<string,i64?>', sql: "MAP {'width': pick(x, 0, 99), 'height': pick(x, 1, 99), 'depth': 1}" },
  position: { type: 'i32', sql: 'pick(x, 0, 4)::INTEGER' },
};

const i64 = (value) => literal(value, parseType('i64'));

function withLambda(name, body, sql) {
  const build = ([list]) => {
    const element = newColumn('e', list.type.element);
    return higherOrderCall(looseIds, name, list, { parameters: [element], body: body(columnRef(element)) });
  };
  return ['list', 'longList'].map((list) => ({ args: [list], build, sql }));
}

const isLarge = (element) => call('gt', [element, i64(50n)]);
const compared = (name, operator) =>
  ['list', 'words', 'record'].map((arg) => ({
    args: [arg, arg],
    build: (args) => call(name, args),
    sql: `$0 ${operator} $1`,
  }));

export const recipes = {
  cardinality: ['list', 'words'].map((list) => ({ args: [list], sql: 'len($0)' })),
  sort: [
    ...['list', 'longList', 'words'].map((list) => ({ args: [list], sql: 'list_sort($0)' })),
    { args: ['list'], options: { direction: 'DESC_NULLS_FIRST' }, sql: "list_sort($0, 'DESC', 'NULLS FIRST')" },
  ],
  struct_field: ['a', 'b'].map((name, index) => ({
    args: ['record'],
    label: name,
    build: ([struct]) => structField(struct, index),
    sql: `($0).${name}`,
  })),
  list_element: [
    ['list', constant(1)],
    ['list', 'position'],
    ['words', 'position'],
  ].map((args) => ({ args, build: (both) => listElement(...both), sql: '($0)[$1 + 1]' })),
  map_value: [{ args: ['lookup', constant('height')], build: (both) => mapValue(...both), sql: '($0)[$1]' }],
  make_struct: [{ args: ['i64', 'string'], build: (args) => makeStruct(args, ['a', 'b']), sql: "{'a': $0, 'b': $1}" }],
  make_list: ['i64', 'string'].map((arg) => ({ args: [arg, arg, arg], build: makeList, sql: '[$0, $1, $2]' })),
  make_map: [
    {
      args: [constant('width'), 'i64', constant('height'), 'i64'],
      build: ([a, x, b, y]) => makeMap([a, b], [x, y]),
      sql: 'MAP {$0: $1, $2: $3}',
    },
  ],
  mask: [{ args: ['list'], build: ([list]) => masked(list, { kind: 'list', selection: [[1, 3]] }), sql: '($0)[2:3]' }],
  transform: withLambda('transform', (e) => call('add', [e, i64(1n)]), 'list_transform($0, lambda e: e + 1)'),
  filter: withLambda('filter', isLarge, 'list_filter($0, lambda e: e > 50)'),
  any_match: withLambda('any_match', isLarge, 'list_bool_or(list_transform($0, lambda e: e > 50))'),
  all_match: withLambda('all_match', isLarge, 'list_bool_and(list_transform($0, lambda e: e > 50))'),
  nested_equal: compared('equal', '='),
  nested_lt: compared('lt', '<'),
  cast: [
    { args: ['list'], to: 'list<fp64?>', sql: '$0::DOUBLE[]' },
    { args: ['list'], to: 'list<string?>', sql: '$0::VARCHAR[]' },
    { args: ['record'], to: 'struct<a:i32?,b:string?>', sql: '$0::STRUCT(a INTEGER, b VARCHAR)' },
  ],
};
