import type { ScalarFunction } from '../ir/functions.js';
import { varianceOfSums } from './aggregate/moments.js';
import { byName, type ScalarOverload } from './define.js';
import { aggregateResultFunctions } from './scalar/aggregate-results.js';
import { assertionFunctions } from './scalar/assertions.js';
import { bitwiseFunctions } from './scalar/bitwise.js';
import { booleanFunctions } from './scalar/boolean.js';
import { castFunction, zonedCastFunction } from './scalar/cast.js';
import { comparisonFunctions } from './scalar/comparison.js';
import { datetimeArithmetic } from './scalar/datetime-arithmetic.js';
import { datetimeConversions } from './scalar/datetime-conversion.js';
import { datetimeRounding } from './scalar/datetime-rounding.js';
import { elementaryFunctions } from './scalar/elementary.js';
import { exactArithmetic } from './scalar/exact-arithmetic.js';
import { extractFunctions } from './scalar/extract.js';
import { floatArithmetic } from './scalar/float-arithmetic.js';
import { intervalArithmetic } from './scalar/interval-arithmetic.js';
import { letterCaseFunctions } from './scalar/letter-case.js';
import { listFunctions } from './scalar/list.js';
import { matchFunctions } from './scalar/match.js';
import { nestedValueFunctions } from './scalar/nested-values.js';
import { notNullFunction } from './scalar/not-null.js';
import { paddingFunctions } from './scalar/padding.js';
import { partitioningFunctions } from './scalar/partitioning.js';
import { powerFunctions } from './scalar/powers.js';
import { regexpFunctions } from './scalar/regexp.js';
import { roundingFunctions } from './scalar/rounding.js';
import { selectionFunctions } from './scalar/selection.js';
import { stringFunctions } from './scalar/string.js';

// One line for each family. Overloads of one name are tried in this order.
export const SCALAR_OVERLOADS: readonly ScalarOverload[] = [
  ...booleanFunctions,
  ...comparisonFunctions,
  ...exactArithmetic,
  ...floatArithmetic,
  ...bitwiseFunctions,
  ...elementaryFunctions,
  ...powerFunctions,
  ...roundingFunctions,
  ...selectionFunctions,
  ...datetimeArithmetic,
  ...intervalArithmetic,
  ...datetimeConversions,
  ...datetimeRounding,
  ...extractFunctions,
  ...matchFunctions,
  ...stringFunctions,
  ...letterCaseFunctions,
  ...paddingFunctions,
  ...regexpFunctions,
  ...listFunctions,
  ...aggregateResultFunctions,
];

/** Functions that the compiler calls, and that have no name in plans. */
const INTERNAL_SCALARS: readonly ScalarFunction[] = [
  castFunction,
  zonedCastFunction,
  ...assertionFunctions,
  ...partitioningFunctions,
  notNullFunction,
  varianceOfSums,
  ...nestedValueFunctions,
];

const SCALARS_BY_ID = new Map(
  [...SCALAR_OVERLOADS, ...INTERNAL_SCALARS].map((fn): [string, ScalarFunction] => [fn.id, fn]),
);

export function scalarById(id: string): ScalarFunction | undefined {
  return SCALARS_BY_ID.get(id);
}

const SCALARS_BY_NAME = byName(SCALAR_OVERLOADS);

export function scalarsNamed(name: string): readonly ScalarOverload[] {
  return SCALARS_BY_NAME.get(name) ?? [];
}

const TEXT_FUNCTIONS = [...matchFunctions, ...stringFunctions, ...letterCaseFunctions, ...paddingFunctions];

/** The functions whose emitters are loaded together. A cast's subject goes by its types. */
const SUBJECTS = {
  aggregate: [],
  text: TEXT_FUNCTIONS.filter(onlyReadsText),
  textBuilding: TEXT_FUNCTIONS.filter((fn) => !onlyReadsText(fn)),
  textLibrary: [],
  encoding: [],
  json: [],
  regex: regexpFunctions,
  regexLibrary: [],
  datetime: [
    ...datetimeArithmetic,
    ...intervalArithmetic,
    ...datetimeConversions,
    ...datetimeRounding,
    ...extractFunctions,
  ].filter((fn) => !hasTimePattern(fn)),
  math: [...elementaryFunctions, ...powerFunctions],
  numberText: [],
  timeText: datetimeConversions.filter(hasTimePattern),
  timeLibrary: [],
  lists: [],
  nested: [...listFunctions, ...nestedValueFunctions, ...aggregateResultFunctions],
} satisfies Record<string, readonly ScalarFunction[]>;

export type Subject = keyof typeof SUBJECTS;

const SUBJECT_BY_FUNCTION = new Map(
  Object.entries<readonly ScalarFunction[]>(SUBJECTS).flatMap(([subject, all]) =>
    all.map((fn) => [fn, subject as Subject] as const),
  ),
);

export function subjectOf(fn: ScalarFunction): Subject | undefined {
  return SUBJECT_BY_FUNCTION.get(fn);
}

/** For the library, whose overloads are tried after those of the core. */
export function addScalars(subject: Subject, overloads: readonly ScalarOverload[]): void {
  byName(overloads, SCALARS_BY_NAME);
  for (const fn of overloads) {
    SCALARS_BY_ID.set(fn.id, fn);
    SUBJECT_BY_FUNCTION.set(fn, subject);
  }
}

/** With those of the library, once it is loaded. */
export function scalarNames(): string[] {
  return [...SCALARS_BY_NAME.keys()];
}

function onlyReadsText({ name }: ScalarFunction): boolean {
  return /^(like|contains|(starts|ends)_with|strpos|count_substring|substring|left|right|\w+_length)$/.test(name);
}

function hasTimePattern({ name }: ScalarFunction): boolean {
  return /^str[fp]time/.test(name);
}
