import type { CompileContext } from '../../ir/compile-context.js';
import { MillraceError } from '../../ir/errors.js';
import type { Relation } from '../../ir/relations.js';
import { type Steps, wait } from '../../ir/steps.js';
import { Estimator } from './cost/estimator.js';
import { findSchemaFault } from './find-schema-fault.js';
import type { OptimizerHooks, RuleStage } from './hooks.js';
import { sameIds } from './plan/columns.js';
import { isRelation, stepsOf } from './plan/rewriting.js';
import { forEachRelation, holdsSubqueries } from './plan/subqueries.js';
import type { Rule, RuleContext } from './rule.js';

/** Takes one plan through rules, and records those that change it. */
export class RuleDriver {
  private readonly steps: { readonly rule: string; readonly result: Relation }[] = [];
  private readonly context: RuleContext;
  private lastSharedId: number | undefined;

  constructor(
    private readonly original: Relation,
    { ids, limits }: CompileContext,
    private readonly hooks: OptimizerHooks = {},
  ) {
    const newSharedId = (): number => (this.lastSharedId = (this.lastSharedId ?? largestSharedId(this.plan)) + 1);
    this.context = { estimator: new Estimator(), ids, limits, newSharedId };
  }

  get plan(): Relation {
    return this.steps.at(-1)?.result ?? this.original;
  }

  /** The names of the rules that changed the plan, in order. */
  get fired(): readonly string[] {
    return this.steps.map(({ rule }) => rule);
  }

  /** Applies each rule once, and tells whether any fired. */
  *run(rules: readonly Rule[]): Steps<boolean> {
    const before = this.plan;
    for (const rule of rules) {
      if (this.isDisabled(rule.name)) continue;
      yield;
      const rewriting = rule.rewrite(this.plan, this.context);
      const result = isRelation(rewriting) ? rewriting : yield* stepsOf(rewriting);
      if (result === this.plan) continue;
      if (!sameIds(result.columns, this.original.columns)) throw brokenBy(rule.name, 'its output columns changed');
      this.steps.push({ rule: rule.name, result });
    }
    return this.plan !== before;
  }

  /** A user's rule is checked in full at once, since the rules after it would stumble over its fault. */
  *runUserRules(stage: RuleStage): Steps<void> {
    for (const rule of this.hooks.rules ?? []) {
      if ((rule.stage ?? 'logical') !== stage || this.isDisabled(rule.name)) continue;
      yield;
      const result = rule.rewrite(this.plan);
      if (result === this.plan) continue;
      const { findRewriteFault } = yield* wait(import('./find-rewrite-fault.js'));
      const fault = findRewriteFault(this.plan, result, stage === 'checked');
      if (fault !== undefined)
        throw new MillraceError('invalid_plan', `the rule "${rule.name}" broke the plan: ${fault}`);
      this.steps.push({ rule: rule.name, result });
      this.lastSharedId = undefined;
    }
  }

  /** Nothing after `decorrelate` can handle a subquery. */
  refuseSubqueries(): void {
    if (this.isDisabled('decorrelate') && holdsSubqueries(this.plan)) {
      throw new MillraceError('unsupported', 'the plan has subqueries, which need the disabled rule "decorrelate"');
    }
  }

  /** Checks every reference in the plan. Only on a fault are the earlier plans checked, to find the rule to blame. */
  *verify(): Steps<void> {
    yield;
    if ((yield* findSchemaFault(this.plan)) === undefined) return;
    const fault = yield* findSchemaFault(this.original);
    if (fault !== undefined) throw new Error(`The optimizer was given a broken plan: ${fault}`);
    for (const { rule, result } of this.steps) {
      const introduced = yield* findSchemaFault(result);
      if (introduced !== undefined) throw brokenBy(rule, introduced);
    }
  }

  private isDisabled(name: string): boolean {
    return this.hooks.disable?.includes(name) ?? false;
  }
}

function brokenBy(rule: string, fault: string): Error {
  return new Error(`The optimizer rule ${rule} broke the plan: ${fault}`);
}

function largestSharedId(root: Relation): number {
  let largest = 0;
  forEachRelation(root, (node) => {
    if (node.kind === 'with') largest = Math.max(largest, node.id);
  });
  return largest;
}
