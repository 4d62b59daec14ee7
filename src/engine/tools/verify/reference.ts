import { interpretWithPauses } from '../../../interpreter/interpret-with-pauses.js';
import { type Environment, outermost } from '../../../interpreter/interpret.js';
import type { Tuple } from '../../../interpreter/scope.js';
import { cancelled } from '../../../ir/errors.js';
import type { Query } from '../../../ir/relations.js';
import { sliceIsOver, yieldToEventLoop } from '../../../ir/time-slice.js';
import { isFloat } from '../../../ir/types.js';
import { type Difference, findDifference } from './find-difference.js';
import { Latitude, type OrderRules } from './latitude.js';

/** The interpreter's result, as a measure for others. */
export interface Reference {
  readonly rows: readonly Tuple[];
  /** Why a result may be right although it has a difference. */
  readonly doubt?: string;
  differenceOf(actual: readonly Tuple[]): Difference | undefined;
}

export async function referenceFor(
  { root, output }: Query,
  tableRows: Environment['tableRows'],
  rules: OrderRules,
  signal?: AbortSignal,
): Promise<Reference> {
  const latitude = new Latitude(root, rules);
  const pause = (): Promise<void> | undefined => {
    if (signal?.aborted) throw cancelled(signal);
    return sliceIsOver() ? yieldToEventLoop() : undefined;
  };
  const rows = await interpretWithPauses(root, { ...outermost(tableRows), observe: latitude.observe }, pause);
  const { result, rounding, doubt } = latitude;
  const columns = output.map((field, i) => ({
    ...field,
    isRounded: isFloat(field.type) && rounding.affects(root.columns[i]),
  }));
  return { rows, doubt, differenceOf: (actual) => findDifference(actual, result, columns) };
}
