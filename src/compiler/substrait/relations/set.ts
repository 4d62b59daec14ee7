import { type SetRel, SetRel_SetOp as SetOp } from '../../../gen/substrait/algebra_pb.js';
import { looseIds } from '../../../ir/column-ids.js';
import type { Relation } from '../../../ir/relations.js';
import { select } from '../../lower/select.js';
import {
  except,
  exceptAll,
  exceptCommon,
  intersect,
  intersectAll,
  intersectAny,
  type SetOperation,
} from '../../lower/set-operations.js';
import { distinct, unionAll } from '../../lower/unions.js';
import { bindInput, type Site } from '../context.js';
import { columnOrUntypedNull, typedAlike } from '../dialect/untyped-null.js';
import { badChoice, count, invalid, WidthError } from '../plan-errors.js';
import { unifiedType } from '../unify.js';

const OPERATIONS: Partial<Record<SetOp, SetOperation>> = {
  [SetOp.MINUS_PRIMARY]: except,
  [SetOp.MINUS_PRIMARY_ALL]: exceptAll,
  [SetOp.MINUS_MULTISET]: exceptCommon,
  [SetOp.INTERSECTION_PRIMARY]: intersectAny,
  [SetOp.INTERSECTION_MULTISET]: intersect,
  [SetOp.INTERSECTION_MULTISET_ALL]: intersectAll,
  [SetOp.UNION_ALL]: unionAll,
  [SetOp.UNION_DISTINCT]: (ids, inputs, fields, place) => distinct(ids, unionAll(ids, inputs, fields, place)),
};

export function bindSet(rel: SetRel, site: Site): Relation {
  const operation = OPERATIONS[rel.op];
  if (operation === undefined) throw badChoice('set operation', rel.op, `${site.place}.op`);
  const place = `${site.place}.inputs`;
  if (rel.inputs.length < 2) {
    throw invalid('a set operation has too few inputs', place, `${rel.inputs.length}`, 'at least 2');
  }
  const inputs = rel.inputs.map((input, i) => bindInput(input, `inputs[${i}]`, site));
  const width = inputs[0].columns.length;
  const odd = inputs.findIndex(({ columns }) => columns.length !== width);
  if (odd >= 0) {
    const found = count(inputs[odd].columns.length, 'column');
    throw new WidthError('the inputs of a set operation differ in width', `${place}[${odd}]`, found, `${width}`);
  }
  const byColumn = inputs[0].columns.map((_, i) => typedAlike(inputs.map((input) => columnOrUntypedNull(input, i))));
  const fields = inputs[0].columns.map(({ name }, i) => {
    const types = byColumn[i].map(({ type }) => type);
    return { name, type: unifiedType(types, `the inputs of column ${i}`, place, site.context.dialect) };
  });
  const typed = inputs.map((input, i) =>
    select(
      looseIds,
      input,
      byColumn.map((column) => column[i]),
    ),
  );
  return operation(looseIds, typed, fields, place);
}
