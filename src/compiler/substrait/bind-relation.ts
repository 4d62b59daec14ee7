import type * as proto from '../../gen/substrait/algebra_pb.js';
import type { RelCommon } from '../../gen/substrait/common_pb.js';
import type { AdvancedExtension } from '../../gen/substrait/extensions/extensions_pb.js';
import type { ColumnIds } from '../../ir/column-ids.js';
import { columnRef } from '../../ir/expressions.js';
import { mapSteps } from '../../ir/list-steps.js';
import type { Relation } from '../../ir/relations.js';
import type { Steps } from '../../ir/steps.js';
import {
  type Context,
  handlerFor,
  type Handlers,
  refuseEnhancement,
  type Scope,
  type Selection,
  type Site,
} from './context.js';
import { noteOldEnumName } from './dialect/old-fields.js';
import { selectUntyped } from './dialect/untyped-null.js';
import { rare } from './load-binders.js';
import { fieldAt } from './plan-errors.js';
import { bindAggregate } from './relations/aggregate.js';
import { bindFilter } from './relations/filter.js';
import { bindCross, bindJoin, bindKeyedJoin, bindLateralJoin, bindNestedLoopJoin } from './relations/joins.js';
import { bindFetch, bindSort, bindTopN } from './relations/ordering.js';
import { bindProject } from './relations/project.js';
import { bindRead } from './relations/read.js';
import { bindReference } from './trees.js';
import { noSuchDetached } from './wire/attach-detached.js';

/** Each gives the relation's direct output. Emits, anchors and enhancements are alike for all. */
export const RELATIONS: Handlers<proto.Rel['relType'], [site: Site], Steps<Relation | Selection>> = {
  read: bindRead,
  filter: bindFilter,
  project: bindProject,
  fetch: bindFetch,
  sort: bindSort,
  topN: bindTopN,
  cross: bindCross,
  join: bindJoin,
  hashJoin: bindKeyedJoin,
  mergeJoin: bindKeyedJoin,
  nestedLoopJoin: bindNestedLoopJoin,
  aggregate: bindAggregate,
  expand: rare(({ bindExpand }) => bindExpand),
  set: rare(({ bindSet }) => bindSet),
  lateralJoin: bindLateralJoin,
  reference: bindReference,
  exchange: rare(({ bindExchange }) => bindExchange),
  extensionLeaf: rare(({ bindExtensionLeaf }) => bindExtensionLeaf),
  extensionSingle: rare(({ bindExtensionSingle }) => bindExtensionSingle),
  extensionMulti: rare(({ bindExtensionMulti }) => bindExtensionMulti),
  write: rare(({ bindWrite }) => bindWrite),
  update: rare(({ bindUpdate }) => bindUpdate),
  ddl: rare(({ bindDdl }) => bindDdl),
  window: rare(({ bindWindow }) => bindWindow),
  detachedRelOrdinal(ordinal, { place }) {
    throw noSuchDetached(ordinal, place);
  },
};

export function* bindRelation({ relType }: proto.Rel, at: string, context: Context, outer?: Scope): Steps<Relation> {
  const handler = handlerFor(RELATIONS, relType, 'relation', at);
  const place = `${at}.${relType.case}`;
  const { common, advancedExtension } = relType.value as { common?: RelCommon; advancedExtension?: AdvancedExtension };
  refuseEnhancement(advancedExtension, `${place}.advancedExtension`);
  refuseEnhancement(common?.advancedExtension, `${place}.common.advancedExtension`);
  const anchor = common?.relAnchor;
  const parent = context.dialect.place;
  context.dialect.place = place;
  noteOldEnumName(relType.value, context.dialect);
  context.size.enter(place);
  const direct = yield* handler(relType.value, { context, place, anchor, outer });
  context.size.leave();
  // A project's input has had its own turn.
  if (relType.case !== 'project')
    context.dialect.noteLosses(place, (loss) =>
      loss.relation?.(relType, direct.kind === 'selection' ? direct.input : direct),
    );
  const relation = yield* emit(direct, common, place, context.ids);
  if (context.pace.isDue(1 + relation.columns.length)) yield;
  context.dialect.place = parent;
  if (anchor !== undefined) context.anchored.set(anchor, relation.columns);
  return relation;
}

function* emit(
  direct: Relation | Selection,
  common: RelCommon | undefined,
  place: string,
  ids: ColumnIds,
): Steps<Relation> {
  const mapping = common?.emitKind.case === 'emit' ? common.emitKind.value.outputMapping : undefined;
  if (mapping === undefined)
    return direct.kind === 'selection' ? selectUntyped(ids, direct.input, direct.fields, direct.names) : direct;
  const { input, fields, names }: Omit<Selection, 'kind'> =
    direct.kind === 'selection' ? direct : { input: direct, fields: direct.columns.map(columnRef) };
  const chosen = yield* mapSteps(mapping, (index, i) =>
    fieldAt(fields, index, `${place}.common.emit.outputMapping[${i}]`),
  );
  return selectUntyped(ids, input, chosen, names && mapping.map((index) => names[index]));
}
