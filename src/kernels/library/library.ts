// The functions beyond Substrait's catalogue. Importing this file adds them to the registries, after the core's.
import { addLibraryAggregates, AGGREGATE_OVERLOADS } from '../aggregate-registry.js';
import { RARE_AGGREGATES } from '../aggregate/rare.js';
import type { AggregateOverload, ScalarOverload } from '../define.js';
import { addScalars, SCALAR_OVERLOADS, type Subject } from '../scalar-registry.js';
import { JSON_FUNCTIONS } from './json/family.js';
import { NESTED_SCALARS } from './nested/family.js';
import { AGGREGATE_FAMILIES } from './aggregates/family.js';
import { NUMBER_SCALARS, NUMBER_TEXT_SCALARS } from './numbers/family.js';
import { PRINTED_DIGIT_SCALARS } from './printed-digits.js';
import { TEXT_FAMILIES } from './text/family.js';
import { TIME_SCALARS } from './time/family.js';

/** Each with the subject whose family has its emitters. */
const SCALAR_FAMILIES: readonly (readonly [Subject, readonly ScalarOverload[]])[] = [
  // One line for each family.
  ['timeLibrary', TIME_SCALARS],
  ['lists', NESTED_SCALARS],
  ['math', NUMBER_SCALARS],
  ['numberText', NUMBER_TEXT_SCALARS],
  ['math', PRINTED_DIGIT_SCALARS],
  ...TEXT_FAMILIES,
  ['json', JSON_FUNCTIONS],
];

export const LIBRARY_SCALARS: readonly ScalarOverload[] = SCALAR_FAMILIES.flatMap(([, family]) => family);
export const LIBRARY_AGGREGATES: readonly AggregateOverload[] = AGGREGATE_FAMILIES;

for (const [subject, family] of SCALAR_FAMILIES) addScalars(subject, family);
addLibraryAggregates(RARE_AGGREGATES, LIBRARY_AGGREGATES);

export const ALL_SCALARS: readonly ScalarOverload[] = [...SCALAR_OVERLOADS, ...LIBRARY_SCALARS];
export const ALL_AGGREGATES: readonly AggregateOverload[] = [...AGGREGATE_OVERLOADS, ...LIBRARY_AGGREGATES];
