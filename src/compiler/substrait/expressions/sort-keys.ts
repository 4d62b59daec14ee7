import { type SortField, SortField_SortDirection as Direction } from '../../../gen/substrait/algebra_pb.js';
import type { SortKey } from '../../../ir/relations.js';
import type { Steps } from '../../../ir/steps.js';
import { andThen, collectSteps } from '../../bind/pace.js';
import { bindValue, type Scope } from '../context.js';
import { badChoice, unsupported } from '../plan-errors.js';

const DIRECTIONS: Partial<Record<Direction, Omit<SortKey, 'expression'>>> = {
  [Direction.ASC_NULLS_FIRST]: { descending: false, nullsFirst: true },
  [Direction.ASC_NULLS_LAST]: { descending: false, nullsFirst: false },
  [Direction.DESC_NULLS_FIRST]: { descending: true, nullsFirst: true },
  [Direction.DESC_NULLS_LAST]: { descending: true, nullsFirst: false },
  // It asks only that equal values be adjacent, which any order achieves.
  [Direction.CLUSTERED]: { descending: false, nullsFirst: false },
};

export function bindSortKeys(sorts: readonly SortField[], place: string, scope: Scope): Steps<SortKey[]> {
  return collectSteps(sorts, ({ expr, sortKind }, i) => {
    const at = `${place}[${i}]`;
    if (sortKind.case === 'comparisonFunctionReference') {
      throw unsupported('sorting by a comparison function', `${at}.comparisonFunctionReference`);
    }
    const direction = sortKind.value ?? Direction.UNSPECIFIED;
    const order = DIRECTIONS[direction];
    if (order === undefined) throw badChoice('sort direction', direction, `${at}.direction`);
    return andThen(bindValue(expr, `${at}.expr`, scope), (expression) => ({ expression, ...order }));
  });
}
