import { type Expression, literal } from '../../../../ir/expressions.js';
import { type DataType, isBinary, isText, sameType } from '../../../../ir/types.js';
import { isNested } from '../../../../ir/value-bytes.js';
import { call } from '../../../../kernels/calls.js';
import { makeList, makeStruct, structField } from '../../../../kernels/nested.js';
import { STRING } from '../../../../kernels/parameters.js';
import { tryConverting } from '../../../lower/try-cast.js';
import type { CastMeaning, MeaningSite } from '../../dialect/profile.js';
import { retyped, sourcesOf } from './nested-arguments.js';
import { overElements, unlessNull } from './nested-parts.js';

/** Each part is cast as it would be alone. Any other value becomes a list of one element, and a list becomes text. */
export const nestedCast: CastMeaning = (input, type, place, site) => {
  const from = input.type;
  if (from.kind === 'list' && isText(type)) return site.cast(printed(input, place, site), type, place);
  if (!isNested(type)) return undefined;
  if (sameType(from, type) && !movesFields(from, type)) return input;
  const blank = retyped(input, type);
  if (blank) return blank;
  const castPart = (part: Expression, to: DataType): Expression =>
    site.castsToNull && to.nullable
      ? tryConverting(site.ids, part, (x) => site.cast(x, to, place))
      : site.cast(part, to, place);
  if (type.kind === 'list') {
    const convert = (element: Expression): Expression => castPart(element, type.element);
    return from.kind === 'list' ? overElements('transform', input, site, convert) : makeList([convert(input)]);
  }
  if (from.kind === 'map' && type.kind === 'map') {
    const side = (name: string, part: DataType): Expression =>
      overElements('transform', call(name, [input]), site, (element) => castPart(element, part));
    return call('map', [side('map_keys', type.key), side('map_values', type.value)], { place });
  }
  if (from.kind !== 'struct' || type.kind !== 'struct' || from.fields.length !== type.fields.length) return undefined;
  const sources = sourcesOf(from, type);
  const fields = sources.map((source, i) => castPart(structField(input, source), type.fields[i].type));
  const names = sources.map((source, i) => type.fields[i].name || from.fields[source].name);
  return unlessNull(input, makeStruct(fields, names));
};

function movesFields(from: DataType, to: DataType): boolean {
  if (from.kind === 'list' && to.kind === 'list') return movesFields(from.element, to.element);
  if (from.kind !== 'struct' || to.kind !== 'struct') return false;
  return sourcesOf(from, to).some((source, i) => source !== i || movesFields(from.fields[i].type, to.fields[i].type));
}

/** As in `[{x: 1, y: }, {x: 2, y: b}]`: a null prints as nothing. */
function printed(input: Expression, place: string, site: MeaningSite): Expression {
  const { type } = input;
  const text = (value: string): Expression => literal(value, STRING);
  const part = (value: Expression): Expression => call('coalesce', [printed(value, place, site), text('')]);
  const joined = (list: Expression, print: (element: Expression) => Expression, [open, close]: string): Expression => {
    const elements = call('array_to_string', [overElements('transform', list, site, print), text(', ')]);
    return call('concat', [text(open), elements, text(close)]);
  };
  if (type.kind === 'list') return joined(input, part, '[]');
  if (type.kind === 'map') {
    const entry = (pair: Expression): Expression =>
      call('concat', [part(structField(pair, 0)), text(': '), part(structField(pair, 1))]);
    return joined(call('map_entries', [input]), entry, '{}');
  }
  if (isBinary(type)) return call('lower', [call('hex', [input])]);
  if (type.kind !== 'struct') return site.cast(input, STRING, place);
  const fields = type.fields.flatMap(({ name }, i) => [
    text(`${i > 0 ? ', ' : ''}${name}: `),
    part(structField(input, i)),
  ]);
  return unlessNull(input, call('concat', [text('{'), ...fields, text('}')]));
}
