import { decimalType, isInteger, isNumeric, MAX_DECIMAL_PRECISION, simpleType } from '../../../../ir/types.js';
import { cast } from '../../../../kernels/coerce.js';
import type { Adapt, Meanings } from '../../dialect/profile.js';

const EXTRA_AVERAGE_DIGITS = 4;

const SAMPLE = { distribution: ['SAMPLE'] };
const POPULATION = { distribution: ['POPULATION'] };

/** The catalogue gives these the type of their argument, which would cut the average of integers to an integer. */
const statistic: Adapt = ({ name, args, declared, place }, site) => {
  if (declared || args.length !== 1) return undefined;
  const { type } = args[0];
  const isDecimalAverage = type.kind === 'decimal' && name === 'avg';
  const becomesFloat = name === 'median' ? isInteger(type) : isNumeric(type) && type.kind !== 'fp64';
  if (!becomesFloat) return undefined;
  site.note('sqlStatistics');
  if (!isDecimalAverage) return { args: [cast(args[0], simpleType('fp64'), place)] };
  const widened = (digits: number): number => Math.min(digits + EXTRA_AVERAGE_DIGITS, MAX_DECIMAL_PRECISION);
  return { declared: decimalType(widened(type.precision), widened(type.scale), true) };
};

export const AGGREGATES: Meanings = {
  avg: { name: 'avg', adapt: statistic },
  median: { name: 'median', adapt: statistic },
  'std_dev stddev': { name: 'std_dev', adapt: statistic },
  stddev_pop: { name: 'std_dev', options: POPULATION, adapt: statistic },
  stddev_samp: { name: 'std_dev', options: SAMPLE, adapt: statistic },
  'variance var': { name: 'variance', adapt: statistic },
  var_pop: { name: 'variance', options: POPULATION, adapt: statistic },
  var_samp: { name: 'variance', options: SAMPLE, adapt: statistic },
};
