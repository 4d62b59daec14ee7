import type * as proto from '../../../gen/substrait/algebra_pb.js';
import { type Column, columnRef, type Expression } from '../../../ir/expressions.js';
import { type DataType, type Field, formatType } from '../../../ir/types.js';
import { type ListMask, type MapMask, type Mask, maskKey, type StructMask } from '../../../kernels/mask.js';
import { masked, ofKind } from '../../../kernels/nested.js';
import { fieldAt, invalid, required, unsupported } from '../plan-errors.js';

/** `maintain` keeps a struct of which one field is chosen, and a list of which one element is. */
type Rest = [type: DataType, maintain: boolean, place: string];

/** The fields of a row that a mask chooses, each masked in turn. */
export function maskColumns(
  mask: proto.Expression_MaskExpression,
  columns: readonly Column[],
  at: string,
): Expression[] {
  const select = required(mask.select, `${at}.select`, 'a choice of fields');
  const fields = bindItems(select, columns, mask.maintainSingularStruct, `${at}.select`);
  return fields.map(({ index, child }) => masked(columnRef(columns[index]), child));
}

export function maskStruct(mask: proto.Expression_MaskExpression, input: Expression, at: string): Expression {
  const select = required(mask.select, `${at}.select`, 'a choice of fields');
  return masked(input, bindStructSelect(select, input.type, mask.maintainSingularStruct, `${at}.select`));
}

function bindSelect(select: proto.Expression_MaskExpression_Select | undefined, ...rest: Rest): Mask | undefined {
  if (select === undefined) return undefined;
  const [type, maintain, place] = rest;
  const { type: choice } = select;
  const at = `${place}.${choice.case}`;
  switch (choice.case) {
    case 'struct':
      return bindStructSelect(choice.value, type, maintain, at);
    case 'list':
      return bindListSelect(choice.value, type, maintain, at);
    case 'map':
      return bindMapSelect(choice.value, type, maintain, at);
    case undefined:
      throw invalid('a mask is empty', place, 'nothing', 'struct, list or map');
  }
}

function bindStructSelect(
  select: proto.Expression_MaskExpression_StructSelect,
  ...[type, maintain, place]: Rest
): StructMask {
  const fields = bindItems(select, ofKind('struct', type, place).fields, maintain, place);
  return { kind: 'struct', fields, unwrap: !maintain && fields.length === 1 };
}

function bindItems(
  { structItems }: proto.Expression_MaskExpression_StructSelect,
  fields: readonly Field[],
  maintain: boolean,
  place: string,
): StructMask['fields'] {
  return structItems.map(({ field, child }, i) => {
    const at = `${place}.structItems[${i}]`;
    return { index: field, child: bindSelect(child, fieldAt(fields, field, at).type, maintain, `${at}.child`) };
  });
}

function bindListSelect(
  select: proto.Expression_MaskExpression_ListSelect,
  ...[type, maintain, place]: Rest
): ListMask {
  const child = bindSelect(select.child, ofKind('list', type, place).element, maintain, `${place}.child`);
  if (select.selection.length === 0) return { kind: 'list', child };
  const selection = select.selection.map(({ type: item }, i) => {
    if (item.case === undefined)
      throw invalid('a mask is empty', `${place}.selection[${i}]`, 'nothing', 'item or slice');
    return item.case === 'item' ? item.value.field : ([item.value.start, item.value.end] as const);
  });
  const isOneElement = selection.length === 1 && typeof selection[0] === 'number';
  return { kind: 'list', selection, unwrap: !maintain && isOneElement, child };
}

function bindMapSelect(
  { select, child }: proto.Expression_MaskExpression_MapSelect,
  ...[type, maintain, place]: Rest
): MapMask {
  const map = ofKind('map', type, place);
  // The specification has not defined the syntax of its wildcards.
  if (select.case === 'expression') throw unsupported('a map key expression', `${place}.expression`);
  const key = select.value?.mapKey;
  if (key !== undefined && maskKey(key, map) === undefined) {
    throw invalid("a mask's key does not fit the map", `${place}.key`, JSON.stringify(key), formatType(map.key));
  }
  return { kind: 'map', key, child: bindSelect(child, map.value, maintain, `${place}.child`) };
}
