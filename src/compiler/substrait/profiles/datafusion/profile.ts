import { functionTable, type Profile } from '../../dialect/profile.js';
import { AGGREGATES } from './aggregates.js';
import { numberCast } from './casts.js';
import { LOSSES } from './losses.js';
import { nestedCast } from './nested-casts.js';
import { NESTED_FUNCTIONS } from './nested.js';
import { coercedType } from './numbers-coercion.js';
import { floatIn, floatMatch } from './numbers-comparisons.js';
import { NUMBER_FUNCTIONS } from './numbers.js';
import { TEXT_FUNCTIONS } from './text.js';
import { temporalCast } from './time-casts.js';
import { TIME_FUNCTIONS } from './time.js';
import { WINDOW_FUNCTIONS } from './windows.js';

export const PROFILE: Profile = {
  title: 'DataFusion',
  traits: {
    projectReplacesInputBefore: 58,
    writesCaseOperand: true,
    writesGroupingId: true,
    writesGroupingCalls: true,
    omitsJoinCondition: true,
    numbersVariations: true,
    ordersZeros: true,
    mergesRepeatedKeys: true,
    namesTableFunctions: true,
    marksAreTwoValued: true,
  },
  scalars: functionTable(NESTED_FUNCTIONS, NUMBER_FUNCTIONS, TEXT_FUNCTIONS, TIME_FUNCTIONS),
  aggregates: functionTable(AGGREGATES),
  casts: [nestedCast, temporalCast, numberCast],
  windows: functionTable(WINDOW_FUNCTIONS),
  commonType: coercedType,
  floatIn,
  floatMatch,
  losses: LOSSES,
};
