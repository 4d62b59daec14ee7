import { type Layout, LAYOUT_WIDTH, type Vector } from '../../ir/chunk.js';

/**
 * The positions of the rows of each group, in ascending order. `groupOf` is asked once for each distinct key, with the
 * first row that has it. Keys are compared as bytes, so no value is decoded.
 */
export function groupRows<Group>(
  keys: readonly Vector[],
  layouts: readonly Layout[],
  rowCount: number,
  groupOf: (row: number) => Group,
): Map<Group, Int32Array> {
  const columns = keys.map((vector, i) => new KeyColumn(vector, LAYOUT_WIDTH[layouts[i]]));
  const shift = Math.clz32(rowCount) - 1;
  const firstRows = new Int32Array(2 ** (32 - shift)).fill(-1);
  const mask = firstRows.length - 1;
  const ids = new Int32Array(rowCount);
  const idsByGroup = new Map<Group, number>();
  const counts: number[] = [];
  for (let row = 0; row < rowCount; row++) {
    let hash = 0;
    for (const column of columns) hash = column.hash(row, hash);
    let slot = hash >>> shift;
    while (firstRows[slot] >= 0 && !sameKey(columns, firstRows[slot], row)) slot = (slot + 1) & mask;
    if (firstRows[slot] < 0) {
      firstRows[slot] = row;
      const group = groupOf(row);
      if (!idsByGroup.has(group)) idsByGroup.set(group, counts.push(0) - 1);
      ids[row] = idsByGroup.get(group)!;
    }
    counts[(ids[row] = ids[firstRows[slot]])]++;
  }

  const sorted = new Int32Array(rowCount);
  const next = new Int32Array(counts.length);
  for (let id = 1; id < counts.length; id++) next[id] = next[id - 1] + counts[id - 1];
  for (let row = 0; row < rowCount; row++) sorted[next[ids[row]]++] = row;
  return new Map(Array.from(idsByGroup, ([group, id]) => [group, sorted.subarray(next[id] - counts[id], next[id])]));
}

function sameKey(columns: readonly KeyColumn[], a: number, b: number): boolean {
  for (const column of columns) if (!column.same(a, b)) return false;
  return true;
}

const GOLDEN_RATIO = 0x9e3779b1;

class KeyColumn {
  readonly #validity: Uint8Array | undefined;
  readonly #values: Uint8Array;
  readonly #offsets: Int32Array | undefined;
  readonly #width: number;

  constructor({ validity, values, offsets }: Vector, width: number) {
    this.#validity = validity;
    this.#values = values;
    this.#offsets = offsets;
    this.#width = width;
  }

  /** Its high bits are the well mixed ones. */
  hash(row: number, seed: number): number {
    let hash = Math.imul(seed + 1, GOLDEN_RATIO);
    if (this.#isNull(row)) return hash;
    for (let at = this.#start(row), end = this.#start(row + 1); at < end; at++) {
      hash = Math.imul(hash ^ (hash >>> 15) ^ this.#values[at], GOLDEN_RATIO);
    }
    return hash;
  }

  same(a: number, b: number): boolean {
    if (this.#isNull(a) || this.#isNull(b)) return this.#isNull(a) === this.#isNull(b);
    const left = this.#start(a);
    const right = this.#start(b);
    const length = this.#start(a + 1) - left;
    if (length !== this.#start(b + 1) - right) return false;
    for (let i = 0; i < length; i++) if (this.#values[left + i] !== this.#values[right + i]) return false;
    return true;
  }

  #isNull(row: number): boolean {
    return this.#validity !== undefined && this.#validity[row] === 0;
  }

  #start(row: number): number {
    return this.#offsets ? this.#offsets[row] : row * this.#width;
  }
}
