import { MillraceError } from '../../ir/errors.js';
import type { FunctionOptions } from '../../ir/functions.js';
import { countCodePoints, nextCodePoint, sliceCodePoints } from '../../values/code-points.js';
import { type OptionTable, scalar, type ScalarOverload, total } from '../define.js';
import { integer, STRING, text } from '../parameters.js';
import { checkTextLength } from '../text/text-size.js';
import { shorterText } from './text-types.js';

export const paddingFunctions: readonly ScalarOverload[] = [
  trim('ltrim', { start: true, end: false }),
  trim('rtrim', { start: false, end: true }),
  trim('trim', { start: true, end: true }),
  pad('lpad', (missing) => missing),
  pad('rpad', () => 0),
  pad('center', (missing, { padding }) => (padding === 'LEFT' ? Math.ceil : Math.floor)(missing / 2), {
    padding: ['RIGHT', 'LEFT'],
  }),
];

function trim(name: string, sides: { readonly start: boolean; readonly end: boolean }): ScalarOverload {
  const body = (input: string, characters = ' '): string => {
    let first = sides.start ? undefined : 0;
    let last = 0;
    for (let at = 0, next; at < input.length; at = next) {
      next = nextCodePoint(input, at);
      if (characters.includes(input.slice(at, next))) continue;
      first ??= at;
      if (!sides.end) return input.slice(first);
      last = next;
    }
    return input.slice(first, last);
  };
  // Substrait's own test cases write `spaces_only`, which the catalogue lacks.
  return total(name, [text, text], shorterText, body, { optional: 1, options: { spaces_only: ['FALSE'] } });
}

/** Text that is too long loses its end. With nothing to pad with, text that is too short stays so. */
function pad(
  name: string,
  leftShare: (missing: number, options: FunctionOptions) => number,
  options?: OptionTable,
): ScalarOverload {
  return scalar({
    name,
    takes: [text, integer, text],
    optional: 1,
    returns: STRING,
    options,
    canFail: true,
    implement:
      ({ options }, limits) =>
      (args) => {
        const [input, length, filler = ' '] = args as readonly [string, number | bigint, string?];
        const period = countCodePoints(filler);
        if (name === 'center' && period !== 1) {
          throw new MillraceError('execution', `the padding of center is not one character: ${JSON.stringify(filler)}`);
        }
        const missing = Number(length) - countCodePoints(input);
        if (missing <= 0 || period === 0) return sliceCodePoints(input, 0, Number(length));
        checkTextLength(name, input.length + (missing / period) * filler.length, limits);
        const fill = (count: number): string =>
          filler.repeat(Math.floor(count / period)) + sliceCodePoints(filler, 0, count % period);
        const left = leftShare(missing, options);
        return fill(left) + input + fill(missing - left);
      },
  });
}
