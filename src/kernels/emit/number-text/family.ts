import { isNumeric, isText, type DataType } from '../../../ir/types.js';
import type { Bytes } from '../datum.js';
import type { Emitter, EmitterFamily } from '../emitter.js';
import { floatToDecimal } from './float-to-decimal.js';
import { parseNumber } from './parse.js';
import { printNumber } from './print.js';

const isNumber = (type: DataType): boolean => isNumeric(type) || type.kind === 'bool';

const cast: Emitter = (context, [input], { args: [from], result: to }) => {
  if (input.form === 'float' && to.kind === 'decimal') return floatToDecimal(context, input.value, from, to);
  if (isText(from) && isNumber(to)) return parseNumber(context, input as Bytes, to);
  if (!isNumber(from) || !isText(to)) return undefined;
  const text = printNumber(context, input, from);
  if ('length' in to) context.bailIf(text.length.gtU(to.length));
  return text;
};

export const FAMILY: EmitterFamily = { emitters: [{ cast }] };
