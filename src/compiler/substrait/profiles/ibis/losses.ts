import { SetRel_SetOp as SetOp, SortField_SortDirection as Direction } from '../../../../gen/substrait/algebra_pb.js';
import type { Loss } from '../../dialect/profile.js';

const NULLS_FIRST: readonly unknown[] = [Direction.ASC_NULLS_FIRST, Direction.DESC_NULLS_FIRST];

export const LOSSES: readonly Loss[] = [
  {
    name: 'null_order',
    message: 'Ibis writes every sort with nulls first, though its own default is nulls last. It runs with nulls first',
    relation: ({ case: kind, value }, bound) =>
      kind === 'sort' &&
      value.sorts.some(({ sortKind }) => NULLS_FIRST.includes(sortKind.value)) &&
      bound.kind === 'order_by' &&
      bound.keys.some(({ expression }) => expression.type.nullable),
  },
  {
    name: 'window_frame',
    message:
      "Ibis leaves out whether a frame counts rows or a range, and a key's null order. It runs by rows, with nulls first",
    expression: ({ case: kind, value }) => kind === 'windowFunction' && value.sorts.length > 0,
  },
  {
    name: 'window_distribution',
    message: "Ibis leaves out how='pop' over a window. It runs as for a sample",
    call: ({ written }, kind) => kind === 'windows' && (written === 'variance' || written === 'std_dev'),
  },
  {
    name: 'join_columns',
    message: 'Ibis leaves out a select or mutate that directly follows a join. It gives all columns of both sides',
    relation: ({ case: kind }) => kind === 'join',
  },
  {
    name: 'decimal_scale',
    message:
      "Ibis gives decimal arithmetic one operand's type, and casts the other to it. Both are rounded to that scale",
    call: ({ written, args }) =>
      /^(add|subtract|multiply|divide|modulus)$/.test(written) &&
      args.some(({ type }) => type.kind === 'decimal') &&
      (written === 'multiply' || args.some((arg) => arg.kind === 'call' && arg.fn.name === 'cast')),
  },
  {
    name: 'set_all',
    message: 'Ibis leaves out distinct=False of intersect and difference. It runs without repeated rows',
    relation: ({ case: kind, value }) =>
      kind === 'set' && (value.op === SetOp.MINUS_PRIMARY || value.op === SetOp.INTERSECTION_PRIMARY),
  },
];
