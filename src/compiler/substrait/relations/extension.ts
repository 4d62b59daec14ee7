import type { Any } from '@bufbuild/protobuf/wkt';
import type * as proto from '../../../gen/substrait/algebra_pb.js';
import type { ExtensionLeafRel } from '../../../gen/substrait/common_pb.js';
import type { Query, Relation } from '../../../ir/relations.js';
import { type Steps, wait } from '../../../ir/steps.js';
import type { Table } from '../../../ir/table.js';
import type { Field } from '../../../ir/types.js';
import { collectSteps } from '../../bind/pace.js';
import { scanAll } from '../../lower/scan-all.js';
import { bindInput, type Site } from '../context.js';
import { readsOuterRow } from '../outer-row.js';
import { required, unsupported } from '../plan-errors.js';
import { standAlone } from '../trees.js';
import type { BaseSchema } from './base-schema.js';
import { readTable } from './named-table.js';

export interface ExtensionUse {
  readonly detail: Any;
  readonly inputs: readonly Query[];
  /** The base schema of an extension table. */
  readonly fields?: readonly Field[];
  readonly place: string;
}

/** Gives an extension's rows as a table, or nothing if it has no handler. */
export type OpenExtension = (use: ExtensionUse) => Table | Promise<Table | undefined> | undefined;

export function* bindExtensionLeaf({ detail }: ExtensionLeafRel, site: Site): Steps<Relation> {
  return scanAll(site.context.ids, yield* open(detail, [], site));
}

export function* bindExtensionSingle({ detail, input }: proto.ExtensionSingleRel, site: Site): Steps<Relation> {
  return scanAll(site.context.ids, yield* open(detail, [yield* bindInput(input, 'input', site)], site));
}

export function* bindExtensionMulti({ detail, inputs }: proto.ExtensionMultiRel, site: Site): Steps<Relation> {
  const bound = yield* collectSteps(inputs, (input, i) => bindInput(input, `inputs[${i}]`, site));
  return scanAll(site.context.ids, yield* open(detail, bound, site));
}

export function* bindExtensionTable(
  message: proto.ReadRel_ExtensionTable,
  schema: BaseSchema,
  site: Site,
): Steps<Relation> {
  const table = yield* open(message.detail, [], { ...site, place: `${site.place}.extensionTable` }, schema.fields);
  return schema.names === undefined ? scanAll(site.context.ids, table) : yield* readTable(table, schema, site);
}

function* open(
  given: Any | undefined,
  relations: readonly Relation[],
  site: Site,
  fields?: readonly Field[],
): Steps<Table> {
  const place = `${site.place}.detail`;
  const detail = required(given, place, 'an Any');
  const name = `the extension "${detail.typeUrl}"`;
  if (relations.some((input) => readsOuterRow(input, site))) {
    throw unsupported(`${name} over an input that reads an outer row`, site.place);
  }
  const inputs = yield* collectSteps(relations, function* (input) {
    return {
      root: yield* standAlone(input, site),
      output: withDistinctNames(input.columns),
    };
  });
  const table = yield* wait(site.context.openExtension?.({ detail, inputs, fields, place }));
  if (table === undefined) throw unsupported(`${name}, which has no registered handler,`, place);
  return table;
}

/** Inside a plan columns go by position, but Arrow finds them by name. */
function withDistinctNames(fields: readonly Field[]): Field[] {
  const taken = new Set<string>();
  return fields.map(({ name: wanted, type }) => {
    let name = wanted;
    for (let n = 2; taken.has(name); n++) name = `${wanted}_${n}`;
    taken.add(name);
    return { name, type };
  });
}
