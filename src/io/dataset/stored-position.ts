import { memberAt, memberPosition } from '../../ir/members.js';
import type { Table } from '../../ir/table.js';
import { type Field, sameType } from '../../ir/types.js';
import { positionIn } from './dataset-columns.js';
import { realign } from './realign.js';

/** The position of the dataset's column that is the field, or that has it as a member. */
export function columnOf(fields: readonly Field[], field: number): number {
  return memberAt(fields, field)?.field ?? field;
}

/** Where a file holds a dataset's field or member with the dataset's type, or -1. */
export function storedPosition(file: Table, fields: readonly Field[], field: number): number {
  const member = memberAt(fields, field);
  const column = columnOf(fields, field);
  const at = positionIn(file.fields, fields, column);
  if (at < 0 || !sameType(file.fields[at].type, fields[column].type)) return -1;
  if (!member) return at;
  const { type, form } = file.fields[at];
  const isAlike = file.readsMembers && !realign(type, form, fields[column].type).move;
  return isAlike ? memberPosition(file.fields, at, member.path) : -1;
}
