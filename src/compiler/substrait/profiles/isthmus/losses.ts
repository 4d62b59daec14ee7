import { Expression_WindowFunction_BoundsType as Units } from '../../../../gen/substrait/algebra_pb.js';
import type { Loss } from '../../dialect/profile.js';
import { FRAMELESS } from '../window-names.js';

export const LOSSES: readonly Loss[] = [
  {
    name: 'statistic_as_avg',
    message: 'Isthmus before 0.96 writes a standard deviation or a variance as avg. It runs as an average',
    before: 89,
    call: ({ written }, kind) => kind === 'aggregates' && written === 'avg',
  },
  {
    name: 'window_exclusion',
    message: "Isthmus leaves out a frame's EXCLUDE. No row is excluded",
    expression: ({ case: kind, value }, _, nameAt) =>
      kind === 'windowFunction' && !FRAMELESS.has(nameAt(value.functionReference)),
  },
  {
    name: 'range_offset',
    message: 'Isthmus cuts the fraction off a RANGE offset. The frame runs with the whole number',
    expression: ({ case: kind, value }) =>
      kind === 'windowFunction' &&
      value.boundsType === Units.RANGE &&
      [value.lowerBound, value.upperBound].some((bound) => /^(preceding|following)$/.test(bound?.kind.case ?? '')),
  },
];
