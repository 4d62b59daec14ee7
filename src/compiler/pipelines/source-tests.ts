import { type Column, columnRef, conjuncts, type Expression } from '../../ir/expressions.js';
import { endsStep, forEachSteps } from '../../ir/list-steps.js';
import type { Steps } from '../../ir/steps.js';
import { canFail } from '../../ir/walk-expression.js';
import { isPassThrough, readsOnly, sizeOf, substitute } from '../optimize/plan/columns.js';
import { mapCondition } from './long-lists.js';
import type { Probe, Step } from './pipeline.js';

const LARGEST_DEFINITION = 50;

/** What a pipeline asks of a source row, before it has any effect on a join's table. All is over the source's columns. */
export interface SourceTests {
  /** `written` is the conjunct as its step has it. */
  readonly conditions: readonly { readonly written: Expression; readonly condition: Expression }[];
  /** The probes whose keys depend on the source row alone. */
  readonly probes: readonly { readonly probe: Probe; readonly keys: readonly Expression[] }[];
  /** The same for expressions after the last step; nothing if one of them reads more, or can fail. */
  overSource(expressions: readonly Expression[]): Expression[] | undefined;
}

/** `as` gives what stands for each source column in the result. */
export function* sourceTests(
  columns: readonly Column[],
  steps: readonly Step[],
  as: (column: Column, index: number) => Expression = columnRef,
): Steps<SourceTests> {
  const meanings = new Map(columns.map((column, i) => [column.id, as(column, i)]));
  const meaningOf = (expression: Expression): Expression | undefined =>
    readsOnly(expression, meanings) ? substitute(expression, meanings) : undefined;
  const overSource: SourceTests['overSource'] = (expressions) => {
    const all = expressions.map(meaningOf);
    return all.every((each) => each !== undefined && !canFail(each)) ? (all as Expression[]) : undefined;
  };
  const conditions: SourceTests['conditions'][number][] = [];
  const probes: SourceTests['probes'][number][] = [];
  for (const step of steps) {
    if (step.kind === 'filter') {
      for (const [i, written] of conjuncts(step.condition).entries()) {
        const condition = yield* mapCondition(written, meaningOf);
        if (condition) conditions.push({ written, condition });
        if (endsStep(i)) yield;
      }
    } else if (step.kind === 'project') {
      yield* forEachSteps(step.assignments, (assignment) => {
        const meaning = isPassThrough(assignment) ? undefined : meaningOf(assignment.expression);
        if (meaning && sizeOf(meaning) <= LARGEST_DEFINITION) meanings.set(assignment.column.id, meaning);
      });
    } else if (step.kind === 'probe') {
      const keys = step.keys.map(meaningOf);
      if (keys.length > 0 && keys.every((key) => key !== undefined)) probes.push({ probe: step, keys });
      if (step.breaker.flagsMatches) break;
    }
  }
  return { conditions, probes, overSource };
}
