import type { Expression, Expression_IfThen } from '../../../gen/substrait/algebra_pb.js';
import type { Dialect } from './dialect.js';

/** The `x` of `CASE x WHEN ...`, which DataFusion writes as a first clause with no result. */
export function caseOperand({ ifs }: Expression_IfThen, dialect: Dialect): Expression | undefined {
  if (!dialect.traits.writesCaseOperand || ifs.length < 2 || ifs[0].then !== undefined) return undefined;
  dialect.note('caseOperand');
  return ifs[0].if;
}
