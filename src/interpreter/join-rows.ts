import type { Join, JoinKey } from '../ir/relations.js';
import { compareValues, type Value } from '../ir/values.js';
import { decide, equals, tooManyRows } from './evaluate.js';
import { refuseTooMany, type Scope, type Tuple } from './scope.js';

/** Tries every pair of rows. */
export function joinRows(join: Join, scope: Scope): readonly Tuple[] {
  const lefts = scope.rowsOf(join.left);
  const rights = scope.rowsOf(join.right);
  const truthOf = pairTest(join, scope);
  const noLeft = join.left.columns.map(() => null);
  const noRight = join.right.columns.map(() => null);
  const keepsPairs = join.type === 'inner' || join.type === 'left' || join.type === 'full';
  let pairCount = 0;

  const output = lefts.flatMap((left): Tuple[] => {
    const truths = rights.map((right) => truthOf(left, right));
    const pairs = rights.filter((_, i) => truths[i] === true).map((right) => [...left, ...right]);
    if (join.type === 'single' && pairs.length > 1) throw tooManyRows();
    if (keepsPairs) refuseTooMany((pairCount += pairs.length), join.columns.length);
    switch (join.type) {
      case 'inner':
        return pairs;
      case 'left':
      case 'full':
      case 'single':
        return pairs.length > 0 ? pairs : [[...left, ...noRight]];
      case 'semi':
        return pairs.length > 0 ? [left] : [];
      case 'anti':
        return pairs.length > 0 ? [] : [left];
      case 'mark':
        return [[...left, decide(true, truths, (truth) => truth)]];
    }
  });
  if (join.type !== 'full') return output;
  const unmatched = rights.filter((right) => !lefts.some((left) => truthOf(left, right) === true));
  return [...output, ...unmatched.map((right) => [...noLeft, ...right])];
}

function pairTest({ left, right, keys, condition }: Join, scope: Scope): (a: Tuple, b: Tuple) => Value {
  const columns = [...left.columns, ...right.columns];
  return (a, b) => {
    const keysMatch = decide(false, keys, (key) =>
      keyTruth(key, scope.valueOf(key.left, left.columns, a), scope.valueOf(key.right, right.columns, b)),
    );
    return keysMatch === true ? scope.valueOf(condition, columns, [...a, ...b]) : keysMatch;
  };
}

function keyTruth({ nulls }: JoinKey, a: Value, b: Value): boolean | null {
  switch (nulls) {
    case 'differ':
      return equals(a, b) === true;
    case 'match':
      return compareValues(a, b) === 0;
    case 'unknown':
      return equals(a, b);
  }
}
