import { simpleType } from '../../../ir/types.js';
import { toInteger } from '../../../ir/values.js';
import { tickOf } from '../../../values/calendar.js';
import { intervalParts } from '../../../values/conversion.js';
import { fromPicoseconds, overflow } from '../../../values/picoseconds.js';
import { within } from '../../../values/text-parser.js';
import { scalar, type ScalarOverload } from '../../define.js';
import { I64, integer } from '../../parameters.js';
import { interval, temporal } from '../../scalar/datetime-parameters.js';
import { amount } from './constructors.js';
import { inPicoseconds } from './epochs.js';
import { LENGTHS, MONTHS } from './units.js';

/** A part counts `unit`s of the months or of the rest, toward zero, and starts again after `cycle` of them. */
export interface IntervalPart {
  readonly of: 'months' | 'picoseconds';
  readonly unit: bigint;
  readonly cycle?: bigint;
}

const ofMonths = (unit: bigint, cycle?: bigint): IntervalPart => ({ of: 'months', unit, cycle });
const ofRest = (unit: bigint, cycle?: bigint): IntervalPart => ({ of: 'picoseconds', unit, cycle });

export const INTERVAL_PARTS: Readonly<Record<string, IntervalPart>> = {
  MILLENNIUM: ofMonths(MONTHS.MILLENNIUM),
  CENTURY: ofMonths(MONTHS.CENTURY),
  DECADE: ofMonths(MONTHS.DECADE),
  YEAR: ofMonths(MONTHS.YEAR),
  MONTH: ofMonths(1n, 12n),
  TOTAL_MONTHS: ofMonths(1n),
  DAY: ofRest(LENGTHS.DAY),
  HOUR: ofRest(LENGTHS.HOUR, 24n),
  MINUTE: ofRest(LENGTHS.MINUTE, 60n),
  SECOND: ofRest(LENGTHS.SECOND, 60n),
  MILLISECOND_OF_MINUTE: ofRest(LENGTHS.MILLISECOND, 60n * 10n ** 3n),
  MICROSECOND_OF_MINUTE: ofRest(LENGTHS.MICROSECOND, 60n * 10n ** 6n),
  NANOSECOND_OF_MINUTE: ofRest(LENGTHS.NANOSECOND, 60n * 10n ** 9n),
};

/** The unit of each function that makes an interval. */
export const INTERVAL_UNITS: Readonly<Record<string, string>> = Object.fromEntries(
  'YEAR QUARTER MONTH WEEK DAY HOUR MINUTE SECOND MILLISECOND MICROSECOND'
    .split(' ')
    .map((unit) => [`to_${unit.toLowerCase()}s`, unit]),
);

export const intervalFunctions: readonly ScalarOverload[] = [
  scalar({
    name: 'interval_part',
    summary: "A field of an interval, with the interval's sign; 24 hours count as a day.",
    takes: [interval],
    returns: I64,
    options: { component: Object.keys(INTERVAL_PARTS) },
    enums: ['component'],
    required: ['component'],
    canFail: false,
    implement: ({ args: [type], options }) => {
      const { of, unit, cycle } = INTERVAL_PARTS[options.component];
      return ([x]) => {
        const [months, units] = intervalParts(x, type);
        const count = (of === 'months' ? BigInt(months) : units * tickOf(type)) / unit;
        return cycle ? count % cycle : count;
      };
    },
  }),
  ...Object.entries(INTERVAL_UNITS).map(([name, unit]) => making(name, unit)),
];

function making(name: string, unit: string): ScalarOverload {
  const common = { name, summary: `An interval of so many ${unit.toLowerCase()}s.`, canFail: true };
  if (unit in MONTHS) {
    return scalar({
      ...common,
      takes: [integer],
      returns: simpleType('interval_year'),
      implement: (signature) => (args) =>
        within(toInteger(args[0]) * MONTHS[unit], signature.result) ?? overflow(name, signature, args),
    });
  }
  return scalar({
    ...common,
    takes: [unit === 'SECOND' || unit === 'MILLISECOND' ? amount : integer],
    returns: temporal('interval_day', 6),
    implement: (signature) =>
      fromPicoseconds(
        name,
        signature,
        (args) => inPicoseconds(args[0], LENGTHS[unit]) ?? overflow(name, signature, args),
      ),
  });
}
