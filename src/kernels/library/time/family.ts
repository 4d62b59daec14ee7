import type { ScalarOverload } from '../../define.js';
import { calendarFunctions } from './calendar-functions.js';
import { constructors } from './constructors.js';
import { differences } from './differences.js';
import { epochFunctions } from './epochs.js';
import { formattingFunctions } from './formatting.js';
import { intervalFunctions } from './intervals.js';
import { parsingFunctions } from './parsing.js';

export const TIME_SCALARS: readonly ScalarOverload[] = [
  ...calendarFunctions,
  ...constructors,
  ...differences,
  ...epochFunctions,
  ...formattingFunctions,
  ...intervalFunctions,
  ...parsingFunctions,
];
