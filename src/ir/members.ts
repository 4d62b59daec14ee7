import type { Table } from './table.js';
import { type Field, withNullable } from './types.js';

/**
 * A field of a struct column, or of a struct inside one, taken as a column of its own. It is null where a struct around
 * it is. The members of a table are numbered on from its fields.
 */
export interface Member extends Field {
  /** The position of its column. */
  readonly field: number;
  /** Its position in each struct, from the outermost. */
  readonly path: readonly number[];
}

const members = new WeakMap<readonly Field[], readonly Member[]>();
const views = new WeakMap<Table, Table>();

/** Depth first. */
export function membersOf(fields: readonly Field[]): readonly Member[] {
  const within = ({ name, type, field, path }: Member): Member[] =>
    (type.kind === 'struct' ? type.fields : []).flatMap((part, index) => {
      const member = {
        name: `${name}.${part.name || index}`,
        type: withNullable(part.type, type.nullable || part.type.nullable),
        field,
        path: [...path, index],
      };
      return [member, ...within(member)];
    });
  if (!members.has(fields)) {
    members.set(
      fields,
      fields.flatMap(({ name, type }, field) => within({ name, type, field, path: [] })),
    );
  }
  return members.get(fields)!;
}

/** Nothing for the position of one of the fields themselves. */
export function memberAt(fields: readonly Field[], position: number): Member | undefined {
  return position < fields.length ? undefined : membersOf(fields)[position - fields.length];
}

export function memberPosition(fields: readonly Field[], field: number, path: readonly number[]): number {
  const isWanted = (each: Member): boolean =>
    each.field === field && each.path.length === path.length && each.path.every((index, i) => index === path[i]);
  return fields.length + membersOf(fields).findIndex(isWanted);
}

/** A table that `readsMembers`, with its members listed among its fields. */
export function withMembers(base: Table): Table {
  const view = views.get(base) ?? {
    base,
    name: base.name,
    fields: [...base.fields, ...membersOf(base.fields).map(({ name, type }) => ({ name, type }))],
    // Preparing may change the estimate.
    get rowCount(): number | undefined {
      return base.rowCount;
    },
    isRepeatable: base.isRepeatable,
    givesGuarantees: base.givesGuarantees,
    prepare: base.prepare?.bind(base),
    statistics: base.statistics?.bind(base),
    encoding: base.encoding?.bind(base),
    scan: base.scan.bind(base),
  };
  views.set(base, view);
  return view;
}
