import { functionTable, type Profile } from '../../dialect/profile.js';
import { AGGREGATES } from './aggregates.js';
import { duckdbCast } from './casts.js';
import { COMPARISONS, floatIn } from './comparisons.js';
import { unwrappedMicroseconds } from './interval-literals.js';
import { LOSSES } from './losses.js';
import { NESTED } from './nested.js';
import { NUMBERS } from './numbers.js';
import { PATTERNS } from './patterns.js';
import { TEXT } from './text.js';
import { TIME_ARITHMETIC } from './time-arithmetic.js';
import { TIME_CONVERSIONS } from './time-conversions.js';
import { TIME_PARTS } from './time-parts.js';

export const PROFILE: Profile = {
  title: 'DuckDB',
  traits: {
    projectReplacesInputBefore: 58,
    omitsSetIndex: true,
    writesGroupingCalls: true,
    groupingCallsNameKeys: true,
  },
  scalars: functionTable(COMPARISONS, NUMBERS, TEXT, PATTERNS, TIME_PARTS, TIME_ARITHMETIC, TIME_CONVERSIONS, NESTED),
  aggregates: functionTable(AGGREGATES),
  casts: [duckdbCast],
  floatIn,
  oldMicroseconds: unwrappedMicroseconds,
  losses: LOSSES,
};
