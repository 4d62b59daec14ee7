// A plan does not tell whether Spark ran in ANSI mode. That mode raises errors where the other gives a value or null,
// so these are the meanings of the other.
import { isInteger } from '../../../../ir/types.js';
import { functionTable, type Profile } from '../../dialect/profile.js';
import { JAVA_AGGREGATES, JAVA_FUNCTIONS } from '../java-functions.js';
import { JAVA_WINDOWS } from '../java-windows.js';
import { amongFloats } from '../total-order.js';
import { CASTS } from './casts.js';
import { withTwoValuedSubqueries } from './existence.js';
import { LOSSES } from './losses.js';
import { NUMBER_FUNCTIONS } from './numbers.js';
import { TEXT_FUNCTIONS } from './text.js';

export const PROFILE: Profile = {
  title: 'Spark',
  scalars: functionTable(JAVA_FUNCTIONS, NUMBER_FUNCTIONS, TEXT_FUNCTIONS, {
    or: { name: 'or', adapt: withTwoValuedSubqueries },
  }),
  aggregates: functionTable(JAVA_AGGREGATES, { any_value: { name: 'first', options: { ignore_nulls: ['FALSE'] } } }),
  windows: functionTable(JAVA_WINDOWS),
  casts: CASTS,
  // A long IN list holds dates as the integers that Spark stores.
  commonType: ([first, ...rest], meeting) =>
    meeting === 'comparison' && first.kind === 'date' && rest.every(isInteger) ? first : undefined,
  floatIn: (input, values, limits) => (values.some(Number.isNaN) ? amongFloats(input, values, limits) : undefined),
  losses: LOSSES,
};
