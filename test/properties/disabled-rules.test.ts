import fc from 'fast-check';
import { expect, it } from 'vitest';
import { findRewriteFault } from '../../src/compiler/optimize/find-rewrite-fault.js';
import { optimize, RULE_NAMES } from '../../src/compiler/optimize/optimize.js';
import { planCases } from '../../src/testing/arbitraries/cases.js';
import { expectSameRows, interpretOn, unlessFailing } from '../../src/testing/oracle.js';
import { looseContext } from '../support/loose-binding.js';
import { runQuery } from '../support/run-query.js';
import { engineTable } from './support/engine-table.js';
import { runs, timeout } from './support/settings.js';

it(
  "gives the interpreter's rows without any of the rules, whose results pass the checks of a user's",
  { timeout },
  () => {
    const plans = planCases({ depth: 3, nesting: 1, maxRows: 8, tableOf: engineTable });
    const disabled = fc.subarray(RULE_NAMES.filter((name) => name !== 'decorrelate'));
    const property = fc.asyncProperty(plans, disabled, async (plan, disable) => {
      const expected = unlessFailing(() => interpretOn(plan, plan.root));
      fc.pre(expected !== undefined);
      const optimized = await optimize(plan.root, {
        context: looseContext(),
        enabled: true,
        hooks: { disable },
        prepare: () => Promise.resolve(),
      });
      expect(findRewriteFault(plan.root, optimized, false)).toBeUndefined();
      expectSameRows(await runQuery(optimized, { threads: 1, optimize: false }), expected, plan);
    });
    return fc.assert(property, runs(200));
  },
);
