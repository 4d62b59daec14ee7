// Spark reads more forms of text than the engine's cast does, and gives null for the rest.
// The usual form is tried first, so that few rows are rewritten.
import { attempt, conditional, type Expression } from '../../../../ir/expressions.js';
import { type DataType, isFloat, isInteger, isText } from '../../../../ir/types.js';
import { call } from '../../../../kernels/calls.js';
import { cast } from '../../../../kernels/coerce.js';
import { tryConverting } from '../../../lower/try-cast.js';
import type { CastMeaning, MeaningSite } from '../../dialect/profile.js';
import { parsedNumber, rewritten, text, withoutFloatSuffix } from '../java-functions.js';
import { fromSessionClock } from '../session-clock.js';

type Rewrite = readonly [pattern: string, replacement: string];
type Convert = (input: Expression) => Expression;

const WITHOUT_FRACTION: readonly Rewrite[] = [[String.raw`^\s*([+-]?)(\d*)\.\d*\s*$`, '${1}0$2']];
const FIRST_DAY: readonly Rewrite[] = [
  [String.raw`^\s*([+-]?\d{4,7})\s*$`, '$1-01'],
  [String.raw`^\s*([+-]?\d{4,7}-\d\d?)\s*$`, '$1-01'],
];
const WITHOUT_TIME: Rewrite = [String.raw`^\s*([+-]?\d{4,7}-\d\d?-\d\d?)[ T].*$`, '$1'];
const WHOLE_CLOCK: readonly Rewrite[] = [
  [String.raw`(\d[ T]\d\d?)\s*$`, '$1:00'],
  [String.raw`:(\d)\b`, ':0$1'],
];
/** A time that a zone follows. */
const ZONED = String.raw`(\d[ T]\d\d?:[\d:.]+) ?[A-Za-z+-].*$`;

export const fromText: CastMeaning = (input, type, place, site) => {
  const convert = isText(input.type) ? reader(type, place, site) : undefined;
  return convert && tryConverting(site.ids, input, convert);
};

function reader(type: DataType, place: string, site: MeaningSite): Convert | undefined {
  const plain: Convert = (input) => cast(input, type, place);
  const number: Convert = (input) => parsedNumber(input, type, place);
  const orElse =
    (convert: Convert, rewrite: Convert): Convert =>
    (input) =>
      call('coalesce', [attempt(convert(input)), convert(rewrite(input))]);
  const by =
    (...rewrites: readonly Rewrite[]): Convert =>
    (input) =>
      rewrites.reduce((given, [pattern, replacement]) => rewritten(given, pattern, replacement, place), input);

  if (isInteger(type)) return orElse(number, by(...WITHOUT_FRACTION));
  if (isFloat(type)) return orElse(number, (input) => withoutFloatSuffix(input, place));
  switch (type.kind) {
    case 'bool':
    case 'decimal':
      return plain;
    case 'date':
      return orElse(plain, by(WITHOUT_TIME, ...FIRST_DAY));
    case 'timestamp':
      return (input) => orElse(plain, by(...FIRST_DAY, ...WHOLE_CLOCK))(by([ZONED, '$1'])(input));
    case 'timestamp_tz': {
      const instant: Convert = (input) => {
        const when = call('regexp_like', [input, text(ZONED)], { place });
        return conditional([{ when, then: plain(input) }], fromSessionClock(input, type, place, site));
      };
      return orElse(instant, by(...FIRST_DAY, ...WHOLE_CLOCK));
    }
    default:
      return undefined;
  }
}
