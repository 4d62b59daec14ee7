import { compareValues, type Value } from '../../ir/values.js';

/** The built-in sort of a typed array cannot be interrupted, even by ending its thread, so it gets only this many. */
const MOST_SORTED = 2 ** 15;

/** Gives the value at each rank among values that are not null. It may reorder them. */
export function ranked(values: Value[], areNumbers: boolean): (rank: number) => Value {
  if (areNumbers) return rankedNumbers(new Float64Array(values as number[]));
  values.sort(compareValues);
  return (rank) => values[rank];
}

/** A quicksort that goes only into the parts that are asked for. */
function rankedNumbers(numbers: Float64Array): (rank: number) => number {
  if (numbers.length <= MOST_SORTED) {
    numbers.sort();
    return (rank) => numbers[rank];
  }
  // The result does not depend on the pivot, and no input can be made to spoil a random one.
  const pivot = numbers[Math.floor(Math.random() * numbers.length)];
  const low = moveToFront(numbers, 0, (number) => precedes(number, pivot));
  const high = moveToFront(numbers, low, (number) => !precedes(pivot, number));
  let below: ((rank: number) => number) | undefined;
  let above: typeof below;
  return (rank) => {
    if (rank < low) return (below ??= rankedNumbers(numbers.subarray(0, low)))(rank);
    return rank < high ? pivot : (above ??= rankedNumbers(numbers.subarray(high)))(rank - high);
  };
}

/** Gives the end of those that it has moved. */
function moveToFront(numbers: Float64Array, start: number, belongs: (number: number) => boolean): number {
  let end = start;
  for (let i = start; i < numbers.length; i++) {
    const number = numbers[i];
    if (!belongs(number)) continue;
    numbers[i] = numbers[end];
    numbers[end++] = number;
  }
  return end;
}

/** As that sort has it: -0 is below 0, and NaN above all. */
function precedes(a: number, b: number): boolean {
  return a === b ? 1 / a < 1 / b : !(a > b) && !Number.isNaN(a);
}
