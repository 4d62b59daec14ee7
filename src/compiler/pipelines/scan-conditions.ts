import type { Expression } from '../../ir/expressions.js';
import type { Guarantee, ScanFilter } from '../../ir/guarantee.js';
import type { Limits } from '../../ir/limits.js';
import { endsStep } from '../../ir/list-steps.js';
import type { Steps } from '../../ir/steps.js';
import { columnsRead } from '../../ir/walk-expression.js';
import { mapCondition } from './long-lists.js';
import type { Source, Step } from './pipeline.js';
import { Knowledge, normalized } from './possible-truths.js';
import { sourceTests } from './source-tests.js';

/** Each has a bit in a 32-bit mask. */
const MOST_PROVABLE = 31;

/** The conditions that a pipeline puts on its table's columns alone. */
export class ScanConditions implements ScanFilter {
  private constructor(
    readonly fields: readonly number[],
    /** Those that have a bit, as their steps have them. */
    private readonly provable: readonly Expression[],
    /** All of them, with field positions for column ids. */
    private readonly conditions: readonly Expression[],
  ) {}

  static *of(
    { columns, fields }: Source & { kind: 'table' },
    steps: readonly Step[],
    limits: Limits,
  ): Steps<ScanConditions> {
    const tests = yield* sourceTests(columns, steps, ({ name, type }, i) => ({
      kind: 'column',
      id: fields[i],
      name,
      type,
    }));
    const read = new Set<number>();
    const normalize = (operand: Expression): Expression => {
      const normal = normalized(operand, limits);
      columnsRead(normal, read);
      return normal;
    };
    const conditions: Expression[] = [];
    for (const { condition } of tests.conditions) {
      if (endsStep(conditions.push(yield* mapCondition(condition, normalize)))) yield;
    }
    const provable = tests.conditions.slice(0, MOST_PROVABLE).map(({ written }) => written);
    return new ScanConditions([...read], provable, conditions);
  }

  excludes(guarantee: Guarantee): boolean {
    const knowledge = new Knowledge(guarantee);
    return this.conditions.some((condition) => !knowledge.truthsOf(condition).true);
  }

  /** The bits of the conditions that hold for every row under the guarantee. */
  provenBy(guarantee: Guarantee): number {
    const knowledge = new Knowledge(guarantee);
    return this.conditions.slice(0, MOST_PROVABLE).reduce((mask, condition, i) => {
      const truths = knowledge.truthsOf(condition);
      return truths.false || truths.null ? mask : mask | (1 << i);
    }, 0);
  }

  /** The bit of one of the pipeline's conjuncts; 0 if it has none. */
  bitOf(condition: Expression): number {
    const index = this.provable.indexOf(condition);
    return index >= 0 ? 1 << index : 0;
  }
}
