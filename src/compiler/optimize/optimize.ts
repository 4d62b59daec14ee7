import type { CompileContext } from '../../ir/compile-context.js';
import type { Relation } from '../../ir/relations.js';
import type { Steps } from '../../ir/steps.js';
import type { OptimizerHooks } from './hooks.js';
import { RuleDriver } from './rule-driver.js';
import { aggregateEarly } from './rules/aggregate-early.js';
import { decorrelate } from './rules/decorrelate.js';
import { dropNullTests } from './rules/drop-null-tests.js';
import { estimateRows } from './rules/estimate-rows.js';
import { factorOr } from './rules/factor-or.js';
import { filterShared } from './rules/filter-shared.js';
import { foldConstants } from './rules/fold-constants.js';
import { implyFromOr } from './rules/imply-from-or.js';
import { inlineFloatCasts } from './rules/inline-float-casts.js';
import { inlineShared } from './rules/inline-shared.js';
import { markToSemi } from './rules/mark-to-semi.js';
import { mergeProjects } from './rules/merge-projects.js';
import { orToIn } from './rules/or-to-in.js';
import { orderJoins } from './rules/order-joins.js';
import { outerToInner } from './rules/outer-to-inner.js';
import { propagateConstants } from './rules/propagate-constants.js';
import { pruneColumns } from './rules/prune-columns.js';
import { pushFilters } from './rules/push-filters.js';
import { restrictGroups } from './rules/restrict-groups.js';
import { scanMembers } from './rules/scan-members.js';
import { shareRepeats } from './rules/share-repeats.js';
import { simplifyLogic } from './rules/simplify-logic.js';
import { singleToLeft } from './rules/single-to-left.js';
import { sortToSelectK } from './rules/sort-to-select-k.js';
import { splitDistinct } from './rules/split-distinct.js';
import { unwrapCasts } from './rules/unwrap-casts.js';

export interface OptimizeOptions {
  /** When false, only subqueries are removed. */
  readonly enabled: boolean;
  /** Its ids are those that the plan was bound with. */
  readonly context: CompileContext;
  readonly hooks?: OptimizerHooks;
  /** Makes statistics available for the scans in `root`. Awaited once, after the columns are pruned. */
  prepare(root: Relation): Promise<void>;
}

const SIMPLIFY = [foldConstants, unwrapCasts, factorOr, orToIn, simplifyLogic];

/** The built-in rules, in the order in which they first run. */
export const RULE_NAMES: readonly string[] = Object.freeze(
  [
    [
      ...SIMPLIFY,
      shareRepeats,
      decorrelate,
      markToSemi,
      scanMembers,
      pruneColumns,
      splitDistinct,
      singleToLeft,
      outerToInner,
    ],
    [pushFilters, dropNullTests, implyFromOr, propagateConstants, filterShared, sortToSelectK, orderJoins],
    [restrictGroups, aggregateEarly, inlineShared, mergeProjects, inlineFloatCasts, estimateRows],
  ].flatMap((rules) => rules.map(({ name }) => name)),
);

/** An equivalent plan without subqueries, with the same column ids in the same order. */
export async function optimize(root: Relation, options: OptimizeOptions): Promise<Relation> {
  return (await optimizeWithTrace(root, options)).plan;
}

/** Like `optimize`, and also gives the names of the rules that changed the plan, in order. */
export async function optimizeWithTrace(
  root: Relation,
  { enabled, prepare, hooks, context }: OptimizeOptions,
): Promise<{ plan: Relation; fired: readonly string[] }> {
  const driver = new RuleDriver(root, context, hooks);
  await context.drive<unknown>(enabled ? rewriteLogically(driver) : driver.run([decorrelate]));
  await prepare(driver.plan);
  if (enabled) await context.drive(planByCost(driver));
  await context.drive(driver.verify());
  return { plan: driver.plan, fired: driver.fired };
}

function* rewriteLogically(driver: RuleDriver): Steps<void> {
  yield* driver.runUserRules('checked');
  yield* driver.run([...SIMPLIFY, shareRepeats, decorrelate]);
  driver.refuseSubqueries();
  yield* driver.run([markToSemi, scanMembers, pruneColumns]);
  yield* driver.run([splitDistinct, singleToLeft, outerToInner, pushFilters, dropNullTests]);
  yield* driver.run([implyFromOr, propagateConstants, filterShared]);
  // A predicate that has passed a projection or entered a union may now hold constants.
  if (yield* driver.run(SIMPLIFY)) yield* driver.run([pushFilters]);
  yield* driver.runUserRules('logical');
  yield* driver.run([sortToSelectK, pruneColumns]);
}

function* planByCost(driver: RuleDriver): Steps<void> {
  yield* driver.run([orderJoins]);
  if (yield* driver.run([restrictGroups, aggregateEarly, inlineShared])) yield* driver.run([pruneColumns, orderJoins]);
  yield* driver.run([pruneColumns, mergeProjects]);
  if (yield* driver.run([inlineFloatCasts])) yield* driver.run([pruneColumns]);
  yield* driver.runUserRules('physical');
  yield* driver.run([estimateRows]);
}
