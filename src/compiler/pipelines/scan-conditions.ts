import type { Expression } from '../../ir/expressions.js';
import type { Guarantee, ScanFilter } from '../../ir/guarantee.js';
import { columnsRead } from '../../ir/walk-expression.js';
import type { Source, Step } from './pipeline.js';
import { Knowledge, normalized } from './possible-truths.js';
import { sourceTests } from './source-tests.js';

/** Each has a bit in a 32-bit mask. */
const MOST_PROVABLE = 31;

/** The conditions that a pipeline puts on its table's columns alone. */
export class ScanConditions implements ScanFilter {
  readonly fields: readonly number[];
  private readonly written: readonly Expression[];
  /** The same, with field positions for column ids. */
  private readonly conditions: readonly Expression[];

  constructor({ columns, fields }: Source & { kind: 'table' }, steps: readonly Step[]) {
    const { conditions } = sourceTests(columns, steps, ({ name, type }, i) => ({
      kind: 'column',
      id: fields[i],
      name,
      type,
    }));
    this.written = conditions.map(({ written }) => written);
    this.conditions = conditions.map(({ condition }) => normalized(condition));
    this.fields = [...this.conditions.reduce((ids, condition) => columnsRead(condition, ids), new Set<number>())];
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
    const index = this.written.indexOf(condition);
    return index >= 0 && index < MOST_PROVABLE ? 1 << index : 0;
  }
}
