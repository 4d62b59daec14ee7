import type { Expression } from '../../../ir/expressions.js';
import { endsStep } from '../../../ir/list-steps.js';
import type { Relation } from '../../../ir/relations.js';
import type { Steps } from '../../../ir/steps.js';
import { childrenOf, mapChildren } from '../../../ir/walk-expression.js';
import { expressionsOf, inputsOf, mapExpressions, mapInputs } from '../../../ir/walk-relation.js';
import { mapSubquery } from './subqueries.js';

/**
 * Steps that give a relation. To recurse, they yield another `Rewriting` and get back its result. Unlike `yield*`, that
 * takes no call stack, and a pause costs the same at any depth. They have nothing to wait for.
 * Declare them at the top of a module: V8 makes a new prototype for each generator function that a closure creates.
 */
export type Rewriting<T = Relation> = Generator<Rewriting | Promise<unknown> | void, T, Relation>;

const CALLS_PER_STEP = 128;

/** Carries out the recursion, and pauses now and then of its own accord. */
export function* stepsOf(root: Rewriting): Steps<Relation> {
  const callers: Rewriting[] = [];
  let result!: Relation;
  for (let running: Rewriting | undefined = root, calls = 1; running; calls++) {
    const { done, value }: IteratorResult<unknown, Relation> = running.next(result);
    if (done) {
      result = value;
      running = callers.pop();
    } else if (value) {
      callers.push(running);
      running = value as Rewriting;
    }
    if (!value || calls % CALLS_PER_STEP === 0) yield;
  }
  return result;
}

/** `mapInputs`, where `map` may recurse. */
export function* mappingInputs(
  relation: Relation,
  map: (input: Relation, index: number) => Relation | Rewriting,
): Rewriting {
  const before = inputsOf(relation);
  let after: Relation[] | undefined;
  for (let i = 0; i < before.length; i++) {
    const mapped = map(before[i], i);
    const input = isRelation(mapped) ? mapped : yield mapped;
    if (input !== before[i]) (after ??= before.slice())[i] = input;
  }
  return after ? mapInputs(relation, inTurn(after)) : relation;
}

/** A list that is partly rewritten. */
interface Siblings<T> {
  readonly before: readonly T[];
  after: T[] | undefined;
  position: number;
}

/** `rewriteUp`, with pauses. Most rules use it, so it keeps one stack rather than start a generator for each node. */
export function* rewritingUp(root: Relation, step: (relation: Relation) => Relation | Rewriting): Rewriting {
  const above: Siblings<Relation>[] = [];
  let list: Siblings<Relation> = { before: [root], after: undefined, position: 0 };
  for (let i = 0; ; i++) {
    if (endsStep(i)) yield;
    if (list.position < list.before.length) {
      above.push(list);
      list = { before: inputsOf(list.before[list.position]), after: undefined, position: 0 };
      continue;
    }
    const { after } = list;
    if (above.length === 0) return after?.[0] ?? root;
    list = above.pop()!;
    const original = list.before[list.position];
    const node = after ? mapInputs(original, inTurn(after)) : original;
    const stepped = step(node);
    advance(list, stepped === node || isRelation(stepped) ? (stepped as Relation) : yield stepped);
  }
}

export function isRelation(result: Relation | Rewriting): result is Relation {
  return !('next' in result);
}

type ExpressionStep = (expression: Expression) => Expression | Steps<Expression>;

/** `rewriteExpressions`, with pauses. */
export function rewritingExpressions(root: Relation, step: ExpressionStep): Rewriting {
  return rewritingUp(root, (node) => {
    const expressions = expressionsOf(node);
    return expressions.every(isLeaf) ? node : rewritingOwn(node, expressions, step);
  });
}

function* rewritingOwn(node: Relation, expressions: readonly Expression[], step: ExpressionStep): Rewriting {
  const above: Siblings<Expression>[] = [];
  let list: Siblings<Expression> = { before: expressions, after: undefined, position: 0 };
  for (let i = 0; ; i++) {
    if (endsStep(i)) yield;
    if (list.position < list.before.length) {
      const next = list.before[list.position];
      if (isLeaf(next)) list.position++;
      else {
        above.push(list);
        list = { before: childrenOf(next), after: undefined, position: 0 };
      }
      continue;
    }
    const { after } = list;
    if (above.length === 0) return after ? mapExpressions(node, inTurn(after)) : node;
    list = above.pop()!;
    let parent = list.before[list.position];
    if (parent.kind === 'scalar_subquery' || parent.kind === 'any_subquery') {
      parent = withRelation(parent, yield rewritingExpressions(parent.relation, step));
    }
    if (after) parent = mapChildren(parent, inTurn(after));
    const stepped = step(parent);
    advance(list, stepped !== parent && 'next' in stepped ? yield* stepped : (stepped as Expression));
  }
}

function isLeaf({ kind }: Expression): boolean {
  return kind === 'column' || kind === 'literal';
}

function advance<T>(list: Siblings<T>, result: T): void {
  if (result !== list.before[list.position]) (list.after ??= list.before.slice())[list.position] = result;
  list.position++;
}

function inTurn<T>(items: readonly T[]): () => T {
  let next = 0;
  return () => items[next++];
}

function withRelation(subquery: Expression, relation: Relation): Expression {
  return mapSubquery(subquery, () => relation);
}
