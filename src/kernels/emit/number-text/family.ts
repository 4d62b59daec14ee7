import { isInteger, isNumeric, isText, type DataType } from '../../../ir/types.js';
import { notationFor } from '../../../values/float-notation.js';
import { FALSE_WORDS, TRUE_WORDS } from '../../library/numbers/constants.js';
import type { Bytes, Float } from '../datum.js';
import type { Emitter, EmitterFamily } from '../emitter.js';
import { floatToDecimal } from './float-to-decimal.js';
import { parseNumber, parseTruth } from './parse.js';
import { printFloat, printNumber } from './print.js';

const isNumber = (type: DataType): boolean => isNumeric(type) || type.kind === 'bool';

const cast: Emitter = (context, [input], { args: [from], result: to }) => {
  if (input.form === 'float' && to.kind === 'decimal') return floatToDecimal(context, input.value, from, to);
  if (isText(from) && isNumber(to)) return parseNumber(context, input as Bytes, to);
  if (!isNumber(from) || !isText(to)) return undefined;
  const text = printNumber(context, input, from);
  if ('length' in to) context.bailIf(text.length.gtU(to.length));
  return text;
};

export const FAMILY: EmitterFamily = {
  emitters: [
    {
      cast,
      parse_number: (context, [text], { result }) =>
        parseNumber(context, text as Bytes, result, isInteger(result) ? 'integer' : 'decimal'),
      parse_boolean: (context, [text]) => parseTruth(context, text as Bytes, TRUE_WORDS, FALSE_WORDS),
      format_float: (context, [x], { args: [type], options }) =>
        printFloat(context, (x as Float).value, type, notationFor(type, options.notation)),
    },
  ],
};
