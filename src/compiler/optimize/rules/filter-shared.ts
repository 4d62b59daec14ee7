import { and, columnRef, type Expression, or } from '../../../ir/expressions.js';
import { type Relation, type Reuse, type With, withShared } from '../../../ir/relations.js';
import { canFail, columnsRead } from '../../../ir/walk-expression.js';
import { inputsOf } from '../../../ir/walk-relation.js';
import { substitute } from '../plan/columns.js';
import { predicatesIn, withoutRepeats } from '../plan/predicates.js';
import { type Rewriting, rewritingUp } from '../plan/rewriting.js';
import { sinkPredicates } from '../plan/sink-predicates.js';
import type { Rule } from '../rule.js';

/**
 * Keeps from a shared relation the rows that all of its readers filter out.
 *
 * Guard: in `from v, v as w where v.year = 2000`, w reads every row, so v is computed in full.
 */
export const filterShared: Rule = {
  name: 'filter_shared',
  // Inner definitions come first, since they may read the outer ones.
  rewrite: (root) => rewritingUp(root, (node) => (node.kind === 'with' ? filterDefinition(node) : node)),
};

function* filterDefinition(node: With): Rewriting {
  yield;
  const readers = readerPredicates(node);
  let predicates: Expression[] = [];
  // One OR for each column can go deeper than a single OR over them all.
  for (const id of new Set(readers[0]?.map(onlyColumn))) {
    const branches = readers.map((reader) => reader.filter((predicate) => onlyColumn(predicate) === id));
    if (branches.some((branch) => branch.length === 0)) continue;
    predicates = predicates.concat(predicatesIn(or(yield* withoutRepeats(branches.map(and)))));
  }
  return predicates.length === 0
    ? node
    : withShared(node.id, yield sinkPredicates(node.definition, predicates), node.body);
}

/** For each reader, the predicates right above it, restated over the definition. */
function readerPredicates({ id, definition, body }: With): Expression[][] {
  const defined = new Map(definition.columns.map((column) => [column.id, columnRef(column)]));
  const restate = ({ columns, sources }: Reuse, predicates: readonly Expression[]): Expression[] => {
    const substitution = new Map(columns.map((column, i) => [column.id, defined.get(sources[i])!]));
    return predicates
      .filter((predicate) => !canFail(predicate))
      .map((predicate) => substitute(predicate, substitution));
  };
  const collect = (node: Relation, above: readonly Expression[]): Expression[][] => {
    if (node.kind === 'reuse') return node.id === id ? [restate(node, above)] : [];
    return inputsOf(node).flatMap((input) =>
      collect(input, node.kind === 'filter' ? predicatesIn(node.condition) : []),
    );
  };
  return collect(body, []);
}

function onlyColumn(predicate: Expression): number | undefined {
  const ids = [...columnsRead(predicate)];
  return ids.length === 1 ? ids[0] : undefined;
}
