import { OnDemand } from '../../ir/on-demand.js';
import type { Steps } from '../../ir/steps.js';

type Binders = typeof import('./rare-binders.js');

export const RARE_BINDERS = new OnDemand<Binders>(() => import('./rare-binders.js'));

/** A handler that loads the rare binders, and then is the chosen one. */
export function rare<Args extends unknown[], Result>(
  choose: (binders: Binders) => (...args: Args) => Steps<Result>,
): (...args: Args) => Steps<Result> {
  return function* (...args) {
    return yield* choose(yield* RARE_BINDERS.get())(...args);
  };
}
