import type { Slider } from '../../ir/functions.js';
import { compareValues, type Value } from '../../ir/values.js';

/** A tree over the distinct non-null values in ascending order. Node k has the children 2k and 2k + 1. */
interface CountTree extends Pick<Slider, 'change'> {
  readonly nodes: Int32Array;
  /** The value of the leaf that is reached by going left wherever `goesLeft` says so. */
  descend(goesLeft: (left: number) => boolean): Value;
}

/** Counts the frame's values so that `finish` can ask for the one of any rank. */
export function rankSlider(
  values: readonly Value[],
  finish: (count: number, at: (rank: number) => Value) => Value,
): Slider {
  const { nodes, change, descend } = countTree(values, (a, b) => a + b);
  const at = (rank: number): Value => descend((left) => rank < nodes[left] || ((rank -= nodes[left]), false));
  return { change, finish: () => finish(nodes[1], at) };
}

/** Gives the frame's commonest value, and of equally common ones the least. */
export function modeSlider(values: readonly Value[], convert: (value: Value) => Value): Slider {
  const { nodes, change, descend } = countTree(values, Math.max);
  return { change, finish: () => (nodes[1] === 0 ? null : convert(descend((left) => nodes[left] >= nodes[left + 1]))) };
}

function countTree(values: readonly Value[], combine: (left: number, right: number) => number): CountTree {
  const ascending = [...values.keys()]
    .filter((row) => values[row] !== null)
    .sort((a, b) => compareValues(values[a], values[b]));
  const distinct: Value[] = [];
  const ranks = new Int32Array(values.length).fill(-1);
  for (const row of ascending) {
    if (distinct.length === 0 || compareValues(distinct.at(-1)!, values[row]) !== 0)
      distinct.push(values[row] === 0 ? 0 : values[row]);
    ranks[row] = distinct.length - 1;
  }
  const leaves = 2 ** Math.ceil(Math.log2(Math.max(1, distinct.length)));
  const nodes = new Int32Array(2 * leaves);
  return {
    nodes,
    change(row, by) {
      if (ranks[row] < 0) return;
      nodes[leaves + ranks[row]] += by;
      for (let node = (leaves + ranks[row]) >> 1; node >= 1; node >>= 1)
        nodes[node] = combine(nodes[2 * node], nodes[2 * node + 1]);
    },
    descend(goesLeft) {
      let node = 1;
      while (node < leaves) node = 2 * node + (goesLeft(2 * node) ? 0 : 1);
      return distinct[node - leaves];
    },
  };
}
