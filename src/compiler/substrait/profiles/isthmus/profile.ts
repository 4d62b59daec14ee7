// Isthmus has no executor. Its plans mean what Calcite, which planned them, computes.
import { functionTable, type Profile } from '../../dialect/profile.js';
import { JAVA_AGGREGATES, JAVA_FUNCTIONS } from '../java-functions.js';
import { JAVA_WINDOWS } from '../java-windows.js';
import { CASTS } from './casts.js';
import { LOSSES } from './losses.js';
import { AGGREGATES, NUMBER_FUNCTIONS } from './numbers.js';
import { TEXT_FUNCTIONS } from './text.js';
import { TIME_FUNCTIONS } from './time.js';

export const PROFILE: Profile = {
  title: 'Isthmus',
  traits: { countsElementsFromOne: true },
  scalars: functionTable(JAVA_FUNCTIONS, NUMBER_FUNCTIONS, TEXT_FUNCTIONS, TIME_FUNCTIONS),
  aggregates: functionTable(JAVA_AGGREGATES, AGGREGATES),
  windows: functionTable(JAVA_WINDOWS),
  casts: CASTS,
  losses: LOSSES,
};
