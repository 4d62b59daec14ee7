import type { Relation } from '../../ir/relations.js';
import { Estimator } from './cost/estimator.js';
import { findSchemaFault } from './find-schema-fault.js';
import { sameIds } from './plan/columns.js';
import { forEachRelation } from './plan/subqueries.js';
import type { Rule, RuleContext } from './rule.js';

/** Takes one plan through rules, and records those that change it. */
export class RuleDriver {
  private readonly steps: { readonly rule: string; readonly result: Relation }[] = [];
  private readonly context: RuleContext;

  constructor(private readonly original: Relation) {
    let lastSharedId: number | undefined;
    const newSharedId = (): number => (lastSharedId = (lastSharedId ?? largestSharedId(original)) + 1);
    this.context = { estimator: new Estimator(), newSharedId };
  }

  get plan(): Relation {
    return this.steps.at(-1)?.result ?? this.original;
  }

  /** The names of the rules that changed the plan, in order. */
  get fired(): readonly string[] {
    return this.steps.map(({ rule }) => rule);
  }

  /** Applies each rule once, and tells whether any fired. */
  run(rules: readonly Rule[]): boolean {
    const before = this.plan;
    for (const rule of rules) {
      const result = rule.rewrite(this.plan, this.context);
      if (result === this.plan) continue;
      if (!sameIds(result.columns, this.original.columns)) throw brokenBy(rule.name, 'its output columns changed');
      this.steps.push({ rule: rule.name, result });
    }
    return this.plan !== before;
  }

  /** Checks every reference in the plan. Only on a fault are the earlier plans checked, to find the rule to blame. */
  verify(): void {
    if (findSchemaFault(this.plan) === undefined) return;
    const fault = findSchemaFault(this.original);
    if (fault !== undefined) throw new Error(`The optimizer was given a broken plan: ${fault}`);
    for (const { rule, result } of this.steps) {
      const introduced = findSchemaFault(result);
      if (introduced !== undefined) throw brokenBy(rule, introduced);
    }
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
