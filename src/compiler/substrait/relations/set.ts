import { type SetRel, SetRel_SetOp as SetOp } from '../../../gen/substrait/algebra_pb.js';
import type { Expression } from '../../../ir/expressions.js';
import { mapSteps } from '../../../ir/list-steps.js';
import type { Relation } from '../../../ir/relations.js';
import type { Steps } from '../../../ir/steps.js';
import type { DataType } from '../../../ir/types.js';
import { andThen, collectSteps, isSteps } from '../../bind/pace.js';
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
import { distinct, unionSteps } from '../../lower/unions.js';
import { bindInput, type Site } from '../context.js';
import { columnOrUntypedNull, typedAlike } from '../dialect/untyped-null.js';
import { badChoice, count, invalid, WidthError } from '../plan-errors.js';
import { implicitCast, typesAmong, unifiedType } from '../unify.js';

const OPERATIONS: Partial<Record<SetOp, (...args: Parameters<SetOperation>) => Relation | Steps<Relation>>> = {
  [SetOp.MINUS_PRIMARY]: except,
  [SetOp.MINUS_PRIMARY_ALL]: exceptAll,
  [SetOp.MINUS_MULTISET]: exceptCommon,
  [SetOp.INTERSECTION_PRIMARY]: intersectAny,
  [SetOp.INTERSECTION_MULTISET]: intersect,
  [SetOp.INTERSECTION_MULTISET_ALL]: intersectAll,
  [SetOp.UNION_ALL]: unionSteps,
  *[SetOp.UNION_DISTINCT](ids, inputs, fields, place) {
    return distinct(ids, yield* unionSteps(ids, inputs, fields, place));
  },
};

export function* bindSet(rel: SetRel, site: Site): Steps<Relation> {
  const operation = OPERATIONS[rel.op];
  if (operation === undefined) throw badChoice('set operation', rel.op, `${site.place}.op`);
  const place = `${site.place}.inputs`;
  if (rel.inputs.length < 2) {
    throw invalid('a set operation has too few inputs', place, `${rel.inputs.length}`, 'at least 2');
  }
  const inputs = yield* collectSteps(rel.inputs, (input, i) => bindInput(input, `inputs[${i}]`, site));
  const width = inputs[0].columns.length;
  const odd = inputs.findIndex(({ columns }) => columns.length !== width);
  if (odd >= 0) {
    const found = count(inputs[odd].columns.length, 'column');
    throw new WidthError('the inputs of a set operation differ in width', `${place}[${odd}]`, found, `${width}`);
  }
  const { dialect, ids, pace } = site.context;
  const byColumn = yield* collectSteps(inputs[0].columns, (_, i) =>
    andThen(
      mapSteps(inputs, (input) => columnOrUntypedNull(input.columns[i])),
      typedAlike,
    ),
  );
  const fields = yield* collectSteps(inputs[0].columns, ({ name }, i) =>
    andThen(typesAmong(byColumn[i], pace), (types) => ({
      name,
      type: unifiedType(types, `the inputs of column ${i}`, place, dialect),
    })),
  );
  const convert = (value: Expression, type: DataType): Expression =>
    dialect.profile?.casts ? implicitCast(value, type, place, site.context) : value;
  const typed = yield* mapSteps(inputs, (input, i) =>
    select(
      ids,
      input,
      byColumn.map((column, k) => convert(column[i], fields[k].type)),
    ),
  );
  const result = operation(ids, typed, fields, place);
  return isSteps(result) ? yield* result : result;
}
