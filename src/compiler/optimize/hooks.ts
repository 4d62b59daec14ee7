import type { Relation } from '../../ir/relations.js';

const STAGES = ['checked', 'logical', 'physical'] as const;

export type RuleStage = (typeof STAGES)[number];

/** A rewrite of a whole plan into one with the same rows, and the same output columns in the same order. */
export interface UserRule {
  readonly name: string;
  /**
   * `checked`: first of all, while the plan has its subqueries. `logical`: after predicates are pushed down.
   * `physical`: after joins have their order and keys. Default: `logical`.
   */
  readonly stage?: RuleStage;
  /** Returns `root` itself when the rule does not apply. It must not change what it is given. */
  rewrite(root: Relation): Relation;
}

export interface OptimizerHooks {
  /** The names of rules that do not run. */
  readonly disable?: readonly string[];
  /** Each runs once, in this order within its stage. */
  readonly rules?: readonly UserRule[];
}

/** A copy, so that later changes to the caller's arrays do not count. */
export function checkHooks({ disable = [], rules = [] }: OptimizerHooks, builtIn: readonly string[]): OptimizerHooks {
  const names = [...builtIn];
  for (const { name, stage = 'logical', rewrite } of rules) {
    if (typeof name !== 'string' || typeof rewrite !== 'function') {
      throw new TypeError('a rule needs a name and a rewrite function');
    }
    if (!STAGES.includes(stage)) {
      throw new RangeError(`the stage of the rule "${name}" must be one of ${STAGES.join(', ')}, not "${stage}"`);
    }
    if (names.includes(name)) throw new RangeError(`there is already a rule named "${name}"`);
    names.push(name);
  }
  const unknown = disable.find((name) => !names.includes(name));
  if (unknown !== undefined) throw new RangeError(`no rule is named "${unknown}". The rules are ${names.join(', ')}`);
  return { disable: [...disable], rules: [...rules] };
}
