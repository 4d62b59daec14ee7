import { create, type MessageInitShape } from '@bufbuild/protobuf';
import type { ReadRelSchema, RelSchema } from '../../gen/substrait/algebra_pb.js';
import type { ExtendedExpression } from '../../gen/substrait/extended_expression_pb.js';
import { type Plan, PlanSchema } from '../../gen/substrait/plan_pb.js';
import { INPUT_TABLE } from './expression-places.js';
import { invalid, required } from './plan-errors.js';

type Rel = MessageInitShape<typeof RelSchema>;

/** The plan that computes the message's expressions over INPUT_TABLE or, without `hasInput`, over no rows. */
export function planOfExpressions(message: ExtendedExpression, hasInput: boolean): Plan {
  const { referredExpr, detachedExpressions, detachedRels } = message;
  const { version, extensionUris, extensionUrns, extensions, advancedExtensions, expectedTypeUrls } = message;
  const names = referredExpr.flatMap(({ outputNames }, i) => {
    if (outputNames.length > 0) return outputNames;
    throw invalid('an expression has no name', `referredExpr[${i}].outputNames`, 'nothing', 'at least one');
  });
  const root = { input: computation(message, hasInput), names };
  return create(PlanSchema, {
    ...{ version, extensionUris, extensionUrns, extensions, advancedExtensions, expectedTypeUrls },
    relations: [{ relType: { case: 'root', value: root }, detachedExpressions, detachedRels }],
  });
}

function computation(message: ExtendedExpression, hasInput: boolean): Rel {
  const baseSchema = required(message.baseSchema, 'baseSchema', 'a schema');
  const readType: MessageInitShape<typeof ReadRelSchema>['readType'] = hasInput
    ? { case: 'namedTable', value: { names: [INPUT_TABLE] } }
    : { case: 'virtualTable', value: {} };
  const input: Rel = { relType: { case: 'read', value: { baseSchema, readType } } };

  const choices = message.referredExpr.map(({ exprType }) => exprType);
  for (const [i, { case: kind }] of choices.entries()) {
    const place = `referredExpr[${i}]`;
    if (kind === undefined) throw invalid('the reference is empty', place, 'nothing', 'an expression or a measure');
    if (kind !== choices[0].case) {
      throw invalid('expressions and measures cannot make one result', place, kind, choices[0].case);
    }
  }
  const measures = choices.flatMap((choice) => (choice.case === 'measure' ? [{ measure: choice.value }] : []));
  if (measures.length > 0) return { relType: { case: 'aggregate', value: { input, measures } } };

  const expressions = choices.flatMap((choice) => (choice.case === 'expression' ? [choice.value] : []));
  const width = baseSchema.struct?.types.length || baseSchema.names.length;
  const common = {
    emitKind: { case: 'emit' as const, value: { outputMapping: expressions.map((_, i) => width + i) } },
  };
  return { relType: { case: 'project', value: { common, input, expressions } } };
}
