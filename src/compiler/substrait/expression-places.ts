// What must be known of an extended expression's plan before the code that makes it is loaded.
import { MillraceError } from '../../ir/errors.js';

/** The table that the plan of an extended expression reads. */
export const INPUT_TABLE = '(input)';

const ROOT = String.raw`^relations\[0\]\.root`;
const NODE = String.raw`${ROOT}\.input\.(?:project|aggregate)`;

/** From a place in the plan to the same place in the message. */
const PLACES: readonly (readonly [RegExp, string])[] = [
  [new RegExp(String.raw`${NODE}\.expressions(\[\d+\])`), 'referredExpr$1.expression'],
  [new RegExp(String.raw`${NODE}\.measures(\[\d+\])`), 'referredExpr$1'],
  [new RegExp(String.raw`${NODE}\.input\.read\.`), ''],
  [new RegExp(`${ROOT}.*`), 'referredExpr'],
  [/^relations\[0\]\./, ''],
];

/** The error of that plan, with its place in the message. Any other comes back as it is. */
export function placedInMessage(error: unknown): unknown {
  if (!(error instanceof MillraceError)) return error;
  const { code, reason, place = '', found, expected, cause } = error;
  const match = PLACES.find(([pattern]) => pattern.test(place));
  return match ? new MillraceError(code, reason, { place: place.replace(...match), found, expected, cause }) : error;
}
