// Structs, lists, maps and JSON. The extension writes lists and maps from DuckDB 1.3 on.
import type { Expression } from '../../../../ir/expressions.js';
import { isInteger, isText } from '../../../../ir/types.js';
import { makeStruct, mapValue, structField } from '../../../../kernels/nested.js';
import { followSteps } from '../../dialect/get-field.js';
import type { Meaning, Meanings } from '../../dialect/profile.js';
import { type CallFormula, formula } from '../formula.js';
import { concatSkippingNulls } from '../sql-functions.js';
import { sliceOfText } from './text.js';

const isList = ({ type }: Expression): boolean => type.kind === 'list';

function field(f: CallFormula, struct: Expression, key: Expression): Expression {
  return isInteger(key.type) ? structField(struct, Number(f.constant(key)) - 1) : followSteps(f.invocation);
}

const element = formula('list_extract', (f, whole, position) => {
  if (whole.type.kind === 'struct') return field(f, whole, position);
  return isText(whole.type) ? f.call('substring', whole, position, 1n) : f.call('list_extract', whole, position);
});

const slice = formula(
  'list_slice',
  (f, whole, from, to, ...[step]) => {
    // It has rules of its own for the bounds of a slice that runs backward.
    if (step && !(Number(f.constant(step)) > 0)) return f.refuse('with a step that is no positive constant');
    return isText(whole.type) && !step ? sliceOfText(f, whole, from, to) : undefined;
  },
  4,
);

/** A list of zeros gives NaN. */
const cosineDistance = formula('list_cosine_distance', (f, x, y) => {
  const distance = f.call('list_cosine_distance', x, y);
  return f.choose(
    f.call('or', f.call('is_null', x), f.call('is_null', y)),
    distance,
    f.call('coalesce', distance, NaN),
  );
});

/** Its optimizer leaves the flags in the call that it makes of a literal regular expression. */
const contains = formula(
  'contains',
  (f, whole, part, ...flags) => {
    if (!isText(whole.type)) return f.call(isList(whole) ? 'list_contains' : 'map_contains', whole, part);
    return flags.length > 0 ? f.call('contains', whole, part) : undefined;
  },
  3,
);

/** Nulls come last in either direction, unless the call says otherwise. */
const sorted = (usual: string): Meaning =>
  formula(
    'sort',
    (f, list, ...rest) => {
      if (!isList(list)) return undefined;
      const words = rest.map((word) => f.constantText(word, 'sort order').toUpperCase()).join(' ');
      const direction = /ASC|DESC/.exec(words)?.[0] ?? usual;
      return f.callWith(
        'sort',
        { options: { direction: [`${direction}_NULLS_${words.includes('FIRST') ? 'FIRST' : 'LAST'}`] } },
        list,
      );
    },
    3,
  );

const FOLDS = new Set(['sum', 'avg', 'min', 'max', 'product', 'any_value']);

const fold = formula('list_sum', (f, list, name) => {
  const aggregate = f.constantText(name, 'name').toLowerCase();
  return FOLDS.has(aggregate) ? f.call(`list_${aggregate}`, list) : f.refuse(`of ${aggregate}`);
});

export const NESTED: Meanings = {
  'struct_extract struct_extract_at': formula('get_field', field),
  struct_pack: formula('get_field', (_, ...fields) => makeStruct(fields), Infinity),
  'list_extract list_element array_extract': element,
  'list_slice array_slice': slice,
  'char_length character_length length len array_length': formula('char_length', (f, x) =>
    isList(x) ? f.call('cardinality', x) : undefined,
  ),
  contains,
  'list_has array_contains array_has': 'list_contains',
  'list_indexof array_position array_indexof': 'list_position',
  'array_has_all @>': 'list_has_all',
  '<@': formula('list_has_all', (f, part, whole) => f.call('list_has_all', whole, part)),
  'array_has_any &&': 'list_has_any',
  'list_cat array_cat array_concat': 'list_concat',
  concat: {
    name: 'concat',
    adapt: (call, site) => (call.args.some(isList) ? { name: 'list_concat' } : concatSkippingNulls(call, site)),
  },
  '||': {
    name: 'concat',
    adapt: ({ args }) => (args.some(isList) ? { name: 'list_concat', options: { null_lists: ['NULL'] } } : undefined),
  },
  array_distinct: 'list_distinct',
  'list_unique array_unique': formula('list_distinct', (f, list) =>
    f.call('cardinality', f.call('list_distinct', list)),
  ),
  'list_resize array_resize': formula(
    'list_resize',
    (f, list, length, ...filler) => f.call('list_resize', list, f.call('coalesce', length, 0n), ...filler),
    3,
  ),
  'list_sort array_sort': sorted('ASC'),
  'list_reverse_sort array_reverse_sort': sorted('DESC'),
  'list_aggr list_aggregate array_aggr array_aggregate aggregate': fold,
  'list_dot_product array_dot_product array_inner_product': 'list_inner_product',
  '<-> array_distance': 'list_distance',
  'list_cosine_distance array_cosine_distance <=>': cosineDistance,
  'list_intersect array_intersect': formula('list_intersect', (f, list, other) =>
    f.choose(f.call('is_null', other), f.call('list_slice', list, 1n, 0n), f.call('list_intersect', list, other)),
  ),
  'list_zip array_zip': formula(
    'list_zip',
    (f, ...lists) => (lists.every(isList) ? undefined : f.refuse('with a flag')),
    Infinity,
  ),
  element_at: 'map_extract',
  map_extract_value: formula('map_extract', (f, map, key) => mapValue(map, key, f.place)),
  'list_transform list_apply array_transform array_apply apply list_filter array_filter filter list_reduce array_reduce reduce':
    {
      refused: 'the extension leaves out its lambda',
    },
  json_extract_path: 'json_extract',
  '->> json_extract_path_text': 'json_extract_string',
};
