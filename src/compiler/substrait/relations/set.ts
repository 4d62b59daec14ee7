import { type SetRel, SetRel_SetOp as SetOp } from '../../../gen/substrait/algebra_pb.js';
import type { Relation } from '../../../ir/relations.js';
import type { Steps } from '../../../ir/steps.js';
import { mapSteps } from '../../bind/pace.js';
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
import { typesAmong, unifiedType } from '../unify.js';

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

export function* bindSet(rel: SetRel, site: Site): Steps<Relation> {
  const operation = OPERATIONS[rel.op];
  if (operation === undefined) throw badChoice('set operation', rel.op, `${site.place}.op`);
  const place = `${site.place}.inputs`;
  if (rel.inputs.length < 2) {
    throw invalid('a set operation has too few inputs', place, `${rel.inputs.length}`, 'at least 2');
  }
  const inputs = yield* mapSteps(rel.inputs, (input, i) => bindInput(input, `inputs[${i}]`, site));
  const width = inputs[0].columns.length;
  const odd = inputs.findIndex(({ columns }) => columns.length !== width);
  if (odd >= 0) {
    const found = count(inputs[odd].columns.length, 'column');
    throw new WidthError('the inputs of a set operation differ in width', `${place}[${odd}]`, found, `${width}`);
  }
  const { dialect, ids, pace } = site.context;
  const byColumn = yield* mapSteps(inputs[0].columns, function* (_, i) {
    return typedAlike(yield* pace.map(inputs, (input) => columnOrUntypedNull(input, i)));
  });
  const fields = yield* mapSteps(inputs[0].columns, function* ({ name }, i) {
    const types = yield* typesAmong(byColumn[i], pace);
    return { name, type: unifiedType(types, `the inputs of column ${i}`, place, dialect) };
  });
  const typed = yield* pace.map(inputs, (input, i) =>
    select(
      ids,
      input,
      byColumn.map((column) => column[i]),
    ),
  );
  return operation(ids, typed, fields, place);
}
