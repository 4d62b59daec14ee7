import { literal } from '../../../../ir/expressions.js';
import { cast } from '../../../../kernels/coerce.js';
import { FP64 } from '../../../../kernels/parameters.js';
import type { Adapt, Meaning, Meanings } from '../../dialect/profile.js';
import { isOlderRelease } from './release.js';

const WITH_NULLS = { ignore_nulls: ['FALSE'] };

/** That of decimals is truncated, and that of times interpolated. */
const median: Adapt = ({ args, declared, enums, place }) => {
  if (args.length !== 1 || enums.length > 0) return undefined;
  if (!/^(decimal|date|time|interval_day)/.test(args[0].type.kind)) return undefined;
  const input = declared && args[0].type.kind === 'date' ? cast(args[0], declared, place) : args[0];
  return { name: 'quantile_cont', args: [input, literal(0.5, FP64)] };
};

/** Where a column is constant, later releases give NaN. */
const nullIfOlder = (name: string, option: string): Meaning => ({
  name,
  adapt: ({ options }, site) => (isOlderRelease(site) ? { options: { [option]: ['NULL'], ...options } } : undefined),
});

export const AGGREGATES: Meanings = {
  count_star: 'count',
  countif: 'count_if',
  'sum_no_overflow fsum kahan_sum sumkahan': 'sum',
  'mean favg': 'avg',
  'first arbitrary': { name: 'first', options: WITH_NULLS },
  last: { name: 'last', options: WITH_NULLS },
  'argmin min_by': 'arg_min',
  'argmax max_by': 'arg_max',
  arg_min_null: { name: 'arg_min', options: WITH_NULLS },
  arg_max_null: { name: 'arg_max', options: WITH_NULLS },
  'list array_agg': { name: 'list', options: { on_empty: ['NULL'] } },
  'group_concat listagg': 'string_agg',
  'stddev stddev_samp': { name: 'std_dev', options: { distribution: ['SAMPLE'] } },
  stddev_pop: { name: 'std_dev', options: { distribution: ['POPULATION'] } },
  var_samp: { name: 'variance', options: { distribution: ['SAMPLE'] } },
  var_pop: { name: 'variance', options: { distribution: ['POPULATION'] } },
  kurtosis_pop: { name: 'kurtosis', options: { distribution: ['POPULATION'] } },
  corr: nullIfOlder('corr', 'on_constant'),
  regr_slope: nullIfOlder('regr_slope', 'on_constant_x'),
  median: { name: 'median', adapt: median },
  'quantile quantile_cont quantile_disc approx_quantile reservoir_quantile': {
    refused: 'the extension leaves out its fraction',
  },
};
