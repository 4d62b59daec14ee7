import { constant } from '../columns.js';

export const columns = {
  point: { type: 'list<fp64?>', sql: 'list_transform(range(16), lambda i: (1 + pick(x, i, 9999)) / 100)' },
  grid: { type: 'list<list?<i64?>>', sql: '[[pick(x, 0, 99), pick(x, 1, 99)], [pick(x, 2, 99)], [pick(x, 3, 99), 1]]' },
  keys: { type: 'list<string?>', sql: "['a' || word(x, 0), 'b' || word(x, 2), 'c' || word(x, 4)]" },
  triple: { type: 'list<i64?>', sql: '[pick(x, 0, 99), pick(x, 1, 99), pick(x, 2, 99)]' },
  entries: {
    type: 'list<struct?<k:i64?,v:string?>>',
    sql: "[{'k': pick(x, 0, 99), 'v': word(x, 1)}, {'k': 100 + pick(x, 3, 99), 'v': word(x, 4)}]",
  },
  fraction: { type: 'fp64', sql: '(1 + 2 * pick(x, 0, 499999)) / 1000' },
  element: { type: 'i64', sql: 'pick(x, 0, 99)' },
  count: { type: 'i64', sql: 'pick(x, 0, 8)' },
  dawn: { type: 'timestamp<6>', sql: "TIMESTAMP '2024-01-01' + to_hours(pick(x, 0, 24))" },
  dusk: { type: 'timestamp<6>', sql: "TIMESTAMP '2024-01-03' + to_hours(pick(x, 0, 24))" },
};

const long = (value) => constant(BigInt(value), 'i64');
const LISTS = ['list', 'longList', 'words'];
const SOUGHT = [
  ['list', 'element'],
  ['longList', long(7)],
  ['words', constant('delta7')],
];

const each = (all, sql) => all.map((args) => ({ args, sql }));
const unary = (sql, lists = LISTS) =>
  each(
    lists.map((list) => [list]),
    sql,
  );
const binary = (sql, lists = LISTS) =>
  each(
    lists.map((list) => [list, list]),
    sql,
  );
const HOURS = constant(43_200_000_000n, 'interval_day<6>', 'INTERVAL 12 HOUR');
const series = (name) => ({
  [name]: [
    { args: ['count'], sql: `${name}($0)` },
    { args: [long(20), 'count', long(-2)], sql: `${name}($0, $1, $2)` },
  ],
  [`${name}:timestamp`]: [{ args: ['dawn', 'dusk', HOURS], sql: `${name}($0, $1, $2)` }],
});

export const recipes = {
  list_concat: binary('list_concat($0, $1)'),
  list_append: each(
    [
      ['list', 'element'],
      ['words', 'string'],
    ],
    'list_append($0, $1)',
  ),
  list_prepend: each([['element', 'list']], 'list_prepend($0, $1)'),
  flatten: unary('flatten($0)', ['grid']),
  list_repeat: each([['element', 'count']], 'repeat([$0], $1)'),
  list_resize: each([['list', 'count']], 'list_resize($0, $1)'),
  list_zip: each([['list', 'words']], 'list_zip($0, $1)'),
  array_to_string: each([['words', constant(', ')]], 'array_to_string($0, $1)'),
  positional_text: unary('$0::VARCHAR', ['fraction']),

  list_extract: each(
    [
      ['list', 'count'],
      ['words', long(-1)],
    ],
    'list_extract($0, $1)',
  ),
  list_slice: [
    { args: ['list', long(2), 'count'], sql: 'list_slice($0, $1, $2)' },
    { args: ['longList', long(1), long(30), long(3)], sql: 'list_slice($0, $1, $2, $3)' },
  ],
  list_reverse: unary('list_reverse($0)'),

  list_contains: each(SOUGHT, 'list_contains($0, $1)'),
  list_position: each(SOUGHT, 'list_position($0, $1)'),
  list_positions: each(SOUGHT, 'list_filter(range(1, len($0) + 1), lambda i: ($0)[i] = $1)'),
  list_remove: each(SOUGHT, 'list_filter($0, lambda e: e IS DISTINCT FROM $1)'),
  list_replace: each([['list', 'element', long(0)]], 'list_transform($0, lambda e: if(e = $1, $2, e))'),

  list_distinct: unary('list_distinct($0)'),
  list_intersect: binary('list_intersect($0, $1)'),
  list_except: binary('list_distinct(list_filter($0, lambda e: NOT list_contains($1, e)))', ['list', 'words']),
  list_has_all: binary('list_has_all($0, $1)'),
  list_has_any: binary('list_has_any($0, $1)'),

  list_sort: unary('list_sort($0)', [...LISTS, 'point']),
  list_min: unary('list_min($0)'),
  list_max: unary('list_max($0)'),
  list_any_value: unary('list_any_value($0)', ['list']),
  'list_sum:exact': unary('list_sum($0)', ['list', 'longList']),
  list_sum: unary('list_sum($0)', ['point']),
  list_avg: unary('list_avg($0)', ['point']),
  list_product: unary('list_product($0)', ['point']),

  list_inner_product: binary('list_inner_product($0, $1)', ['point']),
  list_distance: binary('list_distance($0, $1)', ['point']),
  list_cosine_distance: binary('list_cosine_distance($0, $1)', ['point']),
  list_add: binary('list_transform($0, lambda e, i: e + ($1)[i])', ['point']),
  list_subtract: binary('list_transform($0, lambda e, i: e - ($1)[i])', ['point']),
  list_scale: each([['point', 'fp64']], 'list_transform($0, lambda e: e * $1)'),
  list_normalize: unary('list_transform($0, lambda e: e / sqrt(list_inner_product($0, $0)))', ['point']),

  map: each([['keys', 'triple']], 'map($0, $1)'),
  map_from_entries: unary('map_from_entries($0)', ['entries']),
  map_entries: unary('map_entries($0)', ['lookup']),
  map_keys: unary('map_keys($0)', ['lookup']),
  map_values: unary('map_values($0)', ['lookup']),
  map_extract: each([['lookup', constant('height')]], 'map_extract($0, $1)'),
  map_contains: each([['lookup', constant('height')]], 'map_contains($0, $1)'),
  'cardinality:map': unary('cardinality($0)', ['lookup']),

  ...series('range'),
  ...series('generate_series'),
};
