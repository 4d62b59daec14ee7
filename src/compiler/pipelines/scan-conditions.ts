import { conjuncts, type Expression } from '../../ir/expressions.js';
import type { Guarantee, ScanFilter } from '../../ir/guarantee.js';
import { columnsRead } from '../../ir/walk-expression.js';
import { definitionsOf, readsOnly, sizeOf, substitute } from '../optimize/plan/columns.js';
import type { Source, Step } from './pipeline.js';
import { Knowledge, normalized } from './possible-truths.js';

/** Each has a bit in a 32-bit mask. */
const MOST_PROVABLE = 31;
const LARGEST_DEFINITION = 50;

/** The conditions that a pipeline puts on its table's columns alone, before any join. */
export class ScanConditions implements ScanFilter {
  readonly fields: readonly number[];
  private readonly originals: Expression[] = [];
  /** The same, with field positions for column ids. */
  private readonly conditions: Expression[] = [];

  constructor({ columns, fields }: Source & { kind: 'table' }, steps: readonly Step[]) {
    const meanings = new Map<number, Expression>(
      columns.map(({ id, name, type }, i) => [id, { kind: 'column', id: fields[i], name, type }]),
    );
    for (const step of steps) {
      if (step.kind === 'filter') {
        const own = conjuncts(step.condition).filter((condition) => readsOnly(condition, meanings));
        this.originals.push(...own);
        this.conditions.push(...own.map((condition) => normalized(substitute(condition, meanings))));
      } else if (step.kind === 'project') {
        for (const [id, expression] of definitionsOf(step.assignments)) {
          const meaning = readsOnly(expression, meanings) ? substitute(expression, meanings) : undefined;
          if (meaning && sizeOf(meaning) <= LARGEST_DEFINITION) meanings.set(id, meaning);
        }
      } else {
        break;
      }
    }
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
    const index = this.originals.indexOf(condition);
    return index >= 0 && index < MOST_PROVABLE ? 1 << index : 0;
  }
}
