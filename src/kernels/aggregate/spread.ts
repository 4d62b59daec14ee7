import type { Accumulator, Signature } from '../../ir/functions.js';
import type { DataType } from '../../ir/types.js';
import { converter } from '../../values/conversion.js';
import { type Fraction, ROUNDING } from '../../values/directed-rounding.js';
import { aggregate, type AggregateOverload, type CallShape } from '../define.js';
import { asFloat, FP64, numeric } from '../parameters.js';
import { coMoments, correlation, exactSpread } from './correlation.js';
import { declaredNumberOr } from './fold.js';
import { ddofOf, variance } from './moments.js';
import { rounder, squareRoot } from './rounded.js';

export const spreadAggregates: readonly AggregateOverload[] = [
  deviation('variance'),
  deviation('std_dev'),
  aggregate({
    name: 'corr',
    takes: [asFloat, asFloat],
    returns: (call) => (call.options.rounding && call.options.on_nan ? undefined : floatResult(call)),
    options: { rounding: ROUNDING, on_constant: ['NAN', 'NULL'], on_nan: ['NAN', 'NULL_IF_ONE_SIDE'] },
    compact: true,
    implement: (signature) =>
      signature.options.rounding
        ? roundedCorrelation(signature)
        : coMoments((spread) => correlation(spread, signature.options), converter(FP64, signature.result)),
  }),
];

function deviation(name: 'variance' | 'std_dev'): AggregateOverload {
  return aggregate({
    name,
    takes: [numeric],
    returns: floatResult,
    options: { distribution: ['SAMPLE', 'POPULATION'], rounding: ROUNDING },
    enums: ['distribution'],
    compact: true,
    implement: ({ args, result, options }) => {
      const ddof = ddofOf({ fn: { name }, options });
      const convert = converter(FP64, result);
      if (!options.rounding) return variance(args[0], ddof, (x) => convert(name === 'std_dev' ? Math.sqrt(x) : x));
      const round = rounder(name, result, options.rounding);
      return exactSpread(args, (count, spread) => {
        if (count <= ddof) return null;
        if (!spread) return convert(NaN);
        const exact: Fraction = [spread.xx, spread.count * BigInt(count - ddof) * spread.unit ** 2n];
        return round(name === 'std_dev' ? squareRoot(exact) : exact);
      });
    },
  });
}

function roundedCorrelation({ args, result, options }: Signature): Accumulator {
  const round = rounder('corr', result, options.rounding);
  return exactSpread(args, (count, spread) => {
    if (count === 0) return null;
    if (!spread || spread.xx * spread.yy === 0n)
      return spread && options.on_constant ? null : converter(FP64, result)(NaN);
    const [root, denominator] = squareRoot([spread.xy ** 2n, spread.xx * spread.yy]);
    return round([spread.xy < 0n ? -root : root, denominator]);
  });
}

function floatResult({ args, declared }: CallShape): DataType {
  return declaredNumberOr(args.every(({ kind }) => kind === 'fp32') ? args[0] : FP64, declared);
}
