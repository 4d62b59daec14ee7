import type * as proto from '../../../gen/substrait/algebra_pb.js';
import { filter, type Relation } from '../../../ir/relations.js';
import type { Steps } from '../../../ir/steps.js';
import { bindCondition, handlerFor, type Handlers, scopeOf, type Selection, type Site } from '../context.js';
import { maskColumns } from '../expressions/mask.js';
import { rare } from '../load-binders.js';
import { type BaseSchema, bindBaseSchema } from './base-schema.js';
import { bindNamedTable } from './named-table.js';

/** Each gives the rows under the whole base schema. */
export const SOURCES: Handlers<proto.ReadRel['readType'], [schema: BaseSchema, site: Site], Steps<Relation>> = {
  namedTable: bindNamedTable,
  localFiles: rare(({ bindLocalFiles }) => bindLocalFiles),
  virtualTable: rare(({ bindVirtualTable }) => bindVirtualTable),
  extensionTable: rare(({ bindExtensionTable }) => bindExtensionTable),
};

/** The best-effort filter is not applied: the specification leaves that to the consumer. */
export function* bindRead(rel: proto.ReadRel, site: Site): Steps<Relation | Selection> {
  const { place, context } = site;
  const bindSource = handlerFor(SOURCES, rel.readType, 'source', place);
  const schema = yield* bindBaseSchema(rel.baseSchema, `${place}.baseSchema`, context);
  let input = yield* bindSource(rel.readType.value, schema, site);
  if (rel.filter)
    input = filter(input, yield* bindCondition(rel.filter, `${place}.filter`, scopeOf(site, input.columns)));

  if (rel.projection?.select === undefined) return input;
  const fields = maskColumns(rel.projection, input.columns, `${place}.projection`);
  return { kind: 'selection', input, fields };
}
