import { and, type Call, type Expression, or } from '../../ir/expressions.js';
import { call } from '../../kernels/calls.js';

/** An inequality of two floats' ranks, in standard functions. An equality keeps its ranks, which a hash join needs. */
export function inequalityOfRanks({ fn: { name }, args }: Call): Expression | undefined {
  const floats = args.flatMap((arg) =>
    arg.kind === 'call' && arg.fn.id === 'float_order' && !arg.options.negative_zero ? arg.args : [],
  );
  if (floats.length !== 2) return undefined;
  const [low, high] = name === 'lt' || name === 'gte' ? floats : floats.toReversed();
  const onlyHighIsNaN = and([call('not', [call('is_nan', [low])]), call('is_nan', [high])]);
  const isLess = or([call('lt', [low, high]), onlyHighIsNaN]);
  return name.endsWith('e') ? call('not', [isLess]) : isLess;
}
