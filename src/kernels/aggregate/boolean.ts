import { aggregate, type AggregateOverload } from '../define.js';
import { BOOL, bool } from '../parameters.js';
import { fold } from './fold.js';

export const booleanAggregates: readonly AggregateOverload[] = [
  aggregate({ name: 'bool_and', takes: [bool], returns: BOOL, compact: true, implement: () => fold((a, b) => a && b) }),
  aggregate({ name: 'bool_or', takes: [bool], returns: BOOL, compact: true, implement: () => fold((a, b) => a || b) }),
];
